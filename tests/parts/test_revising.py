import random

import pytest
from pytest import approx

import rbd_editor as rbd
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.copying import copies_of
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.insertion import insert_beside
from rbd_editor.model.subdiagrams import fold, rename_diagram
from tests.parts.lists import BOARD, block, fit_of, read, saved


@pytest.fixture
def project():
    return laid_out(read(BOARD).project)


def revise(project, text):
    result = rbd.revise(project, saved(text))
    assert from_bytes(to_bytes(result.project)).diagrams == result.project.diagrams
    return result


def edited(project, diagram, id_, **values):
    new = block(project, diagram, id_).replaced(**values)
    return project.with_diagram(replace_blocks(project.diagram(diagram), [new]))


def doubled(project, name):
    top = project.diagram()
    (twin,) = copies_of([block(project, "System", name).replaced(name=name, y=200)], top)
    return project.with_diagram(insert_beside(top, name, twin)), twin.id


def test_the_same_list_changes_nothing(project):
    result = revise(project, BOARD)
    assert result.project == project and not result.lines() and not result.notes


def test_changes_are_made_and_told_and_nothing_moves(project):
    text = BOARD.replace("4,10", "1,20").replace("Control,Processor,U-1", "Supply,Fuse,X-1")
    result = revise(project, text)
    assert result.lines() == [
        "Changed: Supply / Diode: rate 1e-8 → 2e-8, quantity 4 → 1",
        "Added: Supply / Fuse",
        "Dropped: Control / Processor",
    ]
    assert [diagram.name for diagram in result.project.diagrams] == ["System", "Supply"]
    assert fit_of(result.project) == approx(1320)
    before, after = (p.diagram("Supply").positions() for p in (project, result.project))
    assert all(after[name] == before[name] for name in ("start", "Diode", "Capacitor"))
    assert after["Capacitor"] < after["Fuse"] < after["end"]


def test_redundancy_stays_and_twins_follow(project):
    project, twin = doubled(edited(project, "Supply", "Diode", k=3), "Fan")
    result = revise(project, BOARD.replace("1,1000", "2,3000").replace("4,10", "6,20"))
    after = result.project
    assert [d.links for d in after.diagrams] == [d.links for d in project.diagrams]
    diode = block(after, "Supply", "Diode")
    assert (diode.k, diode.n, diode.life.rate) == (3, 4, 2e-8)
    assert {block(after, "System", name).life.rate for name in ("Fan", twin)} == {3e-6}
    assert sum("redundancy stays as drawn" in note for note in result.notes) == 2


def test_a_redundant_assembly_is_not_recounted(project):
    project, _ = doubled(project, "Supply")
    result = revise(project, BOARD + ",Supply,,3,\n")
    assert result.project.diagrams == project.diagrams and "stays as drawn" in result.notes[0]


def test_renaming_folding_factors_and_own_laws_survive(project):
    wearing = rbd.law("weibull", shape=2, scale=5e4)
    project = edited(rbd.with_prediction(project, quality=2), "System", "Fan", life=wearing)
    project = rename_diagram(edited(project, "Supply", "Diode", name="Bridge"), "Supply", "PSU")
    project, _ = fold(project, "PSU", ["Diode"])
    text = BOARD.replace("1000", "5").replace("4,10", "4,30") + "Supply,Fuse,,1,7\n"
    result = revise(project, text)
    assert not result.dropped and block(result.project, "System", "Fan").life == wearing
    assert result.project.diagrams[-1].blocks[0].life.rate == approx(6e-8)
    assert block(result.project, "PSU", "Fuse").life.rate == approx(1.4e-8)


def test_rows_of_one_name_keep_their_blocks_and_a_part_number_carries_a_new_name():
    head = "Name,P/N,FIT\n"
    project = read(head + "R,a,1\nR,b,2\nC1-C4,c,3\n").project
    result = revise(project, head + "R,z,9\nR,b,2\nR,a,1\nC1-C6,c,3\n")
    assert result.lines() == ['Changed: C1-C4: now named "C1-C6"', "Added: R"]


def random_list(draw):
    paths = ["", "A", "A/B", "A/B/C", "D", "D/B"]
    rows = [
        (draw.choice(paths), draw.choice("xyz"), draw.randint(1, 3), draw.randint(1, 4))
        for _ in range(draw.randint(1, 8))
    ]
    copies = {top: draw.randint(1, 3) for top in "AD" if any(row[0][:1] == top for row in rows)}
    lines = [",Frame,1,1", *(f",{top},{n}," for top, n in copies.items())]
    lines += [",".join(map(str, row)) for row in rows]
    total = 1 + sum(copies.get(path[:1], 1) * n * fit for path, _, n, fit in rows)
    return "\n".join(["Assembly,Name,Qty,FIT", *lines]), total


@pytest.mark.parametrize("seed", range(10))
def test_any_run_of_revisions_gives_the_sum_of_the_last_list(seed):
    draw = random.Random(seed)
    project = read(random_list(draw)[0]).project
    for _ in range(6):
        text, total = random_list(draw)
        project = revise(laid_out(project), text).project
        result = rbd.predict(project)
        assert (fit_of(project), result.fit) == (approx(total), approx(total))
        assert result.in_series and not rbd.evaluate(project).warnings
        assert len(project.diagrams) == len(read(text).project.diagrams)


def test_a_long_list_is_drawn_in_pages_and_revised_in_them():
    text = "Name,Qty,FIT\n" + "".join(f"U{n},1,1\n" for n in range(2001))
    project = read(text).project
    assert [len(diagram.blocks) for diagram in project.diagrams] == [5, 500, 500, 500, 500, 1]
    result = rbd.revise(project, saved(text.replace("U2000,1,1", "Fan,1,50")))
    assert len(result.lines()) == 2 and fit_of(result.project) == approx(2050)
