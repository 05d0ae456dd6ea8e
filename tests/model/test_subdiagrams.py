import random

import pytest

import rbd_editor as rbd
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.layout.nesting import folded, unfolded
from rbd_editor.layout.placing import laid_out
from rbd_editor.model import dependence, lenses, subdiagrams
from rbd_editor.model.blocks import Component, Group, LoadSharing, Shared, Standby, Subdiagram
from rbd_editor.model.conversion import converted
from rbd_editor.model.excerpts import extract, paste
from rbd_editor.model.named_laws import add_law, remove_law, rename_law
from rbd_editor.model.removal import remove_blocks
from rbd_editor.model.restructuring import duplicate_chain
from tests.builders import exponential, project_of, weibull
from tests.mixtures import random_project


def q_of(project, **options):
    return pytest.approx(rbd.evaluate(project, **options).unreliability[0], rel=1e-9, abs=0)


def reopened(project):
    assert from_bytes(to_bytes(project)).diagrams == project.diagrams
    return project


def test_folding_any_piece_and_unpacking_any_subdiagram_changes_no_result():
    rng, folds, unfolds = random.Random(3), 0, 0
    for _ in range(120):
        project = laid_out(random_project(rng))
        q, ids = q_of(project), [block.id for block in project.diagram().blocks]
        for _ in range(4):
            try:
                project, _ = folded(
                    project, "D0", rng.sample(ids, rng.randint(1, min(4, len(ids))))
                )
            except rbd.InputError:
                continue
            folds += 1
            assert rbd.evaluate(reopened(project)).unreliability[0] == q
            break
        while uses := [b for b in project.diagram().blocks if isinstance(b, Subdiagram)]:
            project, _ = unfolded(project, "D0", uses[0])
            unfolds += 1
            assert rbd.evaluate(reopened(project)).unreliability[0] == q
            assert laid_out(project) == project
    assert min(folds, unfolds) > 60


def test_unpacking_is_the_inverse_of_folding():
    project = laid_out(project_of("start>A>B,C>D>end"))
    inside, use = folded(project, "System", {"B", "C", "D"})
    assert [block.id for block in inside.diagram().blocks] == ["A", use]
    again, _ = unfolded(inside, "System", *inside.diagram().pick([use]))
    assert len(again.diagrams) == 1
    assert again.diagram().blocks == project.diagram().blocks
    assert set(again.diagram().links) == set(project.diagram().links)


def plant():
    life = weibull(2, 3)
    pumps = rbd.parallel(rbd.block("M", life), rbd.block("N", life))
    train = rbd.series(
        rbd.shared("Power", exponential(0.1)), rbd.common_cause(pumps, "C", 0.2, "MN")
    )
    train = rbd.subdiagram("Train", train)
    spare = rbd.standby("S", [life, life], dormant=exponential(0.01), switch=0.9)
    return rbd.series(rbd.parallel(train, train), spare, rbd.load_sharing("L", life, 1, 2))


def test_a_diagram_cannot_come_to_be_inside_itself():
    project = plant()
    assert subdiagrams.usable_in(project, "Train") == []
    copied = extract(project, project.diagram(), {"Train"})
    with pytest.raises(rbd.InputError, match='"Train" is inside itself'):
        paste(project, project.diagram("Train"), copied)
    with pytest.raises(rbd.InputError, match='is used in "System"'):
        subdiagrams.remove_diagram(project, "Train")


def test_a_paste_brings_what_it_needs_and_reuses_what_is_there():
    project = plant()
    copied = extract(project, project.diagram(), {"Train"})
    same, _ = paste(project, project.diagram(), copied)
    assert (len(same.diagrams), list(same.shared)) == (2, ["Power"])
    other = rbd.series(rbd.subdiagram("Train", rbd.shared("Power", 0.5)))
    mixed, _ = paste(other, other.diagram(), copied)
    assert list(reopened(mixed).shared) == ["Power", "Power (2)"]
    assert q_of(mixed, diagram="Train (2)") == q_of(project, diagram="Train").expected


def test_units_and_names_change_no_result():
    project = add_law(plant(), "motor", rbd.law("weibull", shape=2, scale=3))
    project = lenses.block_field("Train", ["M"], "life").put(project, "motor")
    project = lenses.block_field("Train", ["Power"], "life").put(project, "motor")
    q = rbd.evaluate(project).unreliability[0]
    for changed in (
        rename_law(project, "motor", "pump"),
        remove_law(project, "motor"),
        subdiagrams.rename_diagram(project, "Train", "泵"),
        dependence.rename_item(project, "Power", "Mains"),
        project.pinned().as_pinned(),
    ):
        assert q == q_of(reopened(changed))
    assert rbd.evaluate(rbd.with_time_unit(project, "min")).unreliability[0] == pytest.approx(q)


def test_a_new_law_reaches_the_other_members_and_a_lone_member_loses_its_cause():
    project = lenses.block_field("Train", ["M"], "duty").put(plant(), 0.5)
    train = project.diagram("Train")
    assert [block.duty for block in train.pick("MN")] == [0.5, 0.5]
    assert remove_blocks(train, {"M"}).common_causes == ()
    doubled, twins = duplicate_chain(train, {"M", "N"})
    assert [c.members for c in doubled.common_causes] == [("M", "N"), (twins["M"], twins["N"])]


@pytest.mark.parametrize("kind", [Group, Standby, LoadSharing, Shared])
def test_a_block_keeps_its_name_and_law_through_any_kind(kind):
    project = project_of("start>A>end", A={"life": weibull(2, 3), "name": "Pump"})
    there = converted(project, "System", project.diagram().blocks[0], kind)
    (block,) = reopened(there).diagram().blocks
    assert (type(block), block.label) == (kind, "Pump")
    assert converted(there, "System", block, Component).diagram() == project.diagram()


def test_the_parameters_of_every_structure_can_be_solved_for():
    life = exponential(1)
    spares = rbd.series(rbd.standby("S", [life, life]))
    assert rbd.solve(spares, "n", 0.99, block="S").value == 5
    assert rbd.solve(spares, "switch", 0.6, block="S").value == pytest.approx(0.6 * 2.718281828 - 1)
    pair = rbd.common_cause(rbd.parallel(rbd.block(n, life) for n in "AB"), "C", 0.1, "AB")
    assert rbd.sweep(pair, "C.beta", [1], block="A").reliability == pytest.approx(0.36787944)
    assert rbd.sweep(pair, "rate", [1e-9], block="A").unreliability == pytest.approx(1e-10)
    twice = rbd.series([rbd.shared("P", life)] * 2)
    assert rbd.solve(twice, "rate", 0.5, block="P").value == pytest.approx(0.69314718)
