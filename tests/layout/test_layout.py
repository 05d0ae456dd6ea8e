import itertools
import random

import pytest

import rbd_editor as rbd
from rbd_editor.layout.arranging import aligned, distributed
from rbd_editor.layout.geometry import Box, boxes_of
from rbd_editor.layout.placing import tidied, with_all_placed
from rbd_editor.layout.router import Router
from rbd_editor.model.edits import move
from tests.builders import BRIDGE, bridges, grid, mesh, project_from_graph, project_of
from tests.oracles import random_graph, random_nested_graph


def routes_of(diagram):
    router = Router()
    router.update(boxes_of(diagram), {link.ends: link.two_way for link in diagram.links})
    return router.routes


def runs(route):
    return [Box.spanning(a, b) for a, b in itertools.pairwise(route)]


def assert_readable(diagram):
    boxes = boxes_of(diagram)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes.values(), 2))
    for ends, route in routes_of(diagram).items():
        for run in runs(route):
            assert run.left == run.right or run.top == run.bottom
            assert not any(map(run.overlaps, boxes.values())), ends


def crossings(diagram):
    """Of links that have nothing to do with each other, and so may not even touch."""
    routes = routes_of(diagram)
    return [
        (a, b)
        for a, b in itertools.combinations(routes, 2)
        if not set(a) & set(b)
        and not ((a[0], b[1]) in routes and (b[0], a[1]) in routes)
        and any(x.grown(1).overlaps(y) for x in runs(routes[a]) for y in runs(routes[b]))
    ]


def random_series_parallel(rng, size):
    if size == 1:
        return 0.9
    cut = rng.randint(1, size - 1)
    parts = random_series_parallel(rng, cut), random_series_parallel(rng, size - cut)
    return rng.choice([rbd.series, rbd.parallel])(*parts)


@pytest.mark.parametrize("seed", range(25))
def test_series_parallel_diagrams_have_no_crossing(seed):
    rng = random.Random(seed)
    diagram = tidied(random_series_parallel(rng, rng.randint(2, 22)).diagram())
    assert_readable(diagram)
    assert crossings(diagram) == []
    assert diagram.start.y == diagram.end.y
    assert tidied(diagram) == diagram


@pytest.mark.parametrize("make", [random_graph, random_nested_graph])
@pytest.mark.parametrize("seed", range(25))
def test_links_go_round_blocks_on_any_graph(make, seed):
    rng = random.Random(seed)
    assert_readable(tidied(project_from_graph(make(rng, rng.randint(3, 14))).diagram()))


def test_stacks_are_centred():
    at = tidied(project_of("start>A>B,C,D>E>end").diagram()).positions()
    assert [at[name][1] for name in "ABCDE"] == [0, -80, 0, 80, 0]
    assert at["A"][0] < at["B"][0] == at["C"][0] == at["D"][0] < at["E"][0]


@pytest.mark.parametrize("links", [BRIDGE, "start>A>J>D>end start>B>K>E>end J=C=K"])
def test_a_bridge_looks_like_a_bridge(links):
    diagram = tidied(project_of(links).diagram())
    (ax, ay), (bx, by), (cx, cy), (dx, dy), (ex, ey) = map(diagram.positions().get, "ABCDE")
    assert ax == bx < cx < dx == ex
    assert (ay, cy, by) == (dy, 0, ey) == (-by, 0, -ay)
    assert crossings(diagram) == []


@pytest.mark.parametrize(
    "links", [grid(5), mesh(4), bridges(3), "start>A A=C=E A>D>end start>B>E>end"]
)
def test_planar_families_are_drawn_without_crossings(links):
    diagram = tidied(project_of(links).diagram())
    assert_readable(diagram)
    assert len(crossings(diagram)) == 0


def test_a_fan_shares_one_bus():
    routes = routes_of(tidied(project_of("start>A,B>C,D,E,F>end").diagram()))
    assert (
        len({route[1][0] for (a, _), route in routes.items() if a in "AB" and len(route) > 2}) == 1
    )


def test_crossed_links_never_run_on_top_of_each_other():
    places = {
        "start": (0, 0),
        "A": (140, -40),
        "B": (140, 40),
        "C": (320, -40),
        "D": (320, 40),
        "end": (460, 0),
    }
    routes = routes_of(move(project_of("start>A>D>end start>B>C>end").diagram(), places))
    for a, b in itertools.product(runs(routes["A", "D"]), runs(routes["B", "C"])):
        width, height = (min(a[i + 2], b[i + 2]) - max(a[i], b[i]) for i in (0, 1))
        assert min(width, height) < 0 or width == height == 0


def test_a_link_makes_way_for_a_block_and_returns():
    router = Router()
    boxes = {"A": Box(0, 0, 120, 60), "B": Box(600, 0, 720, 60)}
    router.update(boxes, {("A", "B"): False})
    straight, obstacle = router.routes["A", "B"], Box(300, 0, 420, 60)
    router.update({"X": obstacle})
    assert not any(map(obstacle.overlaps, runs(router.routes["A", "B"])))
    router.update({"X": None})
    assert router.routes["A", "B"] == straight


def test_places_in_the_file_are_kept_and_the_rest_is_fitted_in():
    diagram = move(project_of("start>A>B>C>end").diagram(), {"A": (7, 3), "C": (187, 3)})
    placed = with_all_placed(diagram)
    assert placed.positions().items() >= diagram.positions().items()
    assert_readable(placed)


def test_align_and_distribute():
    diagram = move(
        project_of("start>A>B>C>end").diagram(), {"A": (0, 0), "B": (150, 30), "C": (600, 90)}
    )
    assert {y for _, y in aligned(diagram, "ABC", "bottom").positions().values()} == {90}
    assert distributed(diagram, "ABC", 0).positions()["B"] == (300, 30)
