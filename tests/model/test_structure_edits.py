import random

import pytest

import rbd_editor as rbd
from rbd_editor.engine.compiler import Structure
from rbd_editor.model import insertion, restructuring
from rbd_editor.model.blocks import Component
from rbd_editor.model.project import blank_project
from rbd_editor.model.removal import remove_blocks
from tests.builders import BRIDGE, arcs, arcs_of, fixed, project_from_graph, project_of, vote
from tests.oracles import random_graph, random_nested_graph

NEW = Component(id="N", life=fixed(0.5))


def reliability(project, diagram=None, **options):
    return rbd.evaluate(project.with_diagram(diagram or project.diagram()), **options).reliability[
        0
    ]


@pytest.mark.parametrize(
    ("before", "removed", "after"),
    [
        ("start>A>B>C>end", "B", "start>A>C>end"),
        ("start>A,B>end", "B", "start>A>end"),
        ("start>A>B>end start>C>end", "B", "start>A,C>end"),
        ("start>A,B>C>D,E>end", "C", "start>A,B>D,E>end"),
        ("start>A>B,C>D>end", "BC", "start>A>D>end"),
        ("start>A>B,C>end", "AB", "start>C>end"),
        ("start>A>end", "A", "start>end"),
        ("start>A A=B=C C>end", "B", "start>A A=C C>end"),
        (BRIDGE, "C", "start>A>D>end start>B>E>end"),
        ("start>A>J>D>end start>B>K>E>end J=C=K", "C", "start>A>J>D>end start>B>K>E>end"),
    ],
)
def test_deleting_closes_only_the_gaps_that_would_cut(before, removed, after):
    assert arcs(remove_blocks(project_of(before).diagram(), set(removed))) == arcs_of(after)


def test_deleting_keeps_the_count_of_a_vote():
    spare = project_of("start>A,B,C>V>end", V=vote(2))
    assert reliability(spare, remove_blocks(spare.diagram(), {"C"})) == pytest.approx(0.81)
    merged = project_of("start>A,B>X>V>end start>C>V", V=vote(2))
    assert reliability(merged, remove_blocks(merged.diagram(), {"X"})) == pytest.approx(0.99 * 0.9)


@pytest.mark.parametrize("seed", range(5))
def test_deleting_never_cuts_the_way_through(seed):
    rng = random.Random(seed)
    for _ in range(40):
        graph = rng.choice([random_graph, random_nested_graph])(rng, rng.randint(2, 8))
        project = project_from_graph(graph)
        if not Structure(graph, "start", "end").connected:
            continue
        blocks = [block.id for block in project.diagram().equipment()]
        doomed = rng.sample(blocks, rng.randint(1, len(blocks)))
        assert reliability(project, remove_blocks(project.diagram(), doomed).changed()) > 0


@pytest.mark.parametrize("seed", range(3))
def test_series_and_twins_mean_what_they_say_on_any_graph(seed):
    rng = random.Random(seed)
    for _ in range(40):
        graph = random_graph(rng, rng.randint(2, 7))
        if not Structure(graph, "start", "end").connected:
            continue
        project = project_from_graph(graph)
        diagram = project.diagram()
        chosen = rng.choice(diagram.equipment()).id
        up, down = (reliability(project, **{state: [chosen]}) for state in ("working", "failed"))
        in_series = restructuring.add_in_series(diagram, {chosen}, NEW)
        assert reliability(project, in_series) == pytest.approx(0.45 * up + 0.55 * down)
        twinned, _ = restructuring.duplicate_each(diagram, {chosen})
        assert reliability(project, twinned) == pytest.approx(0.99 * up + 0.01 * down)


def test_the_first_block_is_linked_at_both_ends():
    assert arcs(insertion.insert_before_end(blank_project().diagram(), NEW)) == arcs_of(
        "start>N>end"
    )


@pytest.mark.parametrize(
    ("edit", "before", "after"),
    [
        (restructuring.add_in_series, "start>A,B>C>end", "start>A,B>N>C>end"),
        (restructuring.add_in_series, "start>A>B>C>end", "start>A>B>N>C>end"),
        (restructuring.add_in_parallel, "start>A>B>C>end", "start>A>B>C>end start>N>C"),
        (restructuring.add_in_parallel, "start>A,B>C>end", "start>A,B,N>C>end"),
    ],
)
def test_series_and_parallel_with_several_blocks(edit, before, after):
    assert arcs(edit(project_of(before).diagram(), {"A", "B"}, NEW)) == arcs_of(after)


def test_a_selection_in_two_pieces_is_refused():
    with pytest.raises(rbd.InputError, match="one piece"):
        restructuring.add_in_parallel(project_of("start>A>B>C>end").diagram(), {"A", "C"}, NEW)


def test_high_and_low_level_redundancy():
    project = project_of("start>A>B>C>end", 0.7)
    chain, _ = restructuring.duplicate_chain(project.diagram(), set("ABC"))
    each, _ = restructuring.duplicate_each(project.diagram(), set("ABC"))
    assert reliability(project, chain) == pytest.approx(1 - (1 - 0.7**3) ** 2)
    assert reliability(project, each) == pytest.approx(0.91**3)


@pytest.mark.parametrize(
    ("links", "chosen"),
    [("start>A,B,C>end", "ABC"), ("start>A,B,C>end", "B"), ("start>A>end", "A")],
)
def test_turning_into_two_of_three(links, chosen):
    project = project_of(links)
    diagram, holder = restructuring.make_k_of_n(project.diagram(), set(chosen))
    assert diagram.by_id()[holder].k == 2
    assert reliability(project, diagram) == pytest.approx(0.972)


def test_one_branch_of_several_blocks_stands_for_its_group():
    project = project_of("start>A>X>end start>B,C>end", X=1)
    diagram, _ = restructuring.make_k_of_n(project.diagram(), {"A", "X"})
    assert reliability(project, diagram) == pytest.approx(0.972)
