import itertools
import math
import random

import pytest

from rbd_editor.layout.geometry import Box, boxes_of
from rbd_editor.layout.net_routes import NetRouter, crosses, is_place
from rbd_editor.layout.placing import tidied
from tests.petri.nets import net_of, random_arcs


def routed(boxes, links):
    router = NetRouter()
    router.update(boxes, dict.fromkeys(links, False))
    return router


def place(x, y):
    return Box.around((x, y), (40, 40))


def bar(x, y):
    return Box.around((x, y), (8, 40))


@pytest.mark.parametrize("seed", range(8))
def test_in_a_tidy_net_nothing_overlaps_and_no_arc_passes_a_node(seed):
    chance, places = random.Random(seed), [f"p{n}" for n in range(14)]
    transitions = {f"t{n}": random_arcs(chance, places) for n in range(chance.randint(1, 12))}
    net = tidied(net_of(dict.fromkeys(places, 1), "p0" if seed % 2 else None, **transitions))
    assert tidied(net) == net
    centres = net.positions().values()
    assert min(itertools.starmap(math.dist, itertools.combinations(centres, 2))) >= 90
    router = routed(boxes_of(net), [arc.ends for arc in net.links])
    for ends, route in router.routes.items():
        assert not any(crosses(route, box) for n, box in router.boxes.items() if n not in ends)
        for box, point in zip(map(router.boxes.get, ends), (route[0], route[-1]), strict=True):
            if is_place(box):
                assert math.dist(point, (box.x, box.y)) == pytest.approx(20)
            else:
                assert min(abs(point[n % 2] - edge) for n, edge in enumerate(box)) < 1e-6


def test_tokens_flow_from_the_left_to_the_down_place():
    gates = {f"g{n}": f"p{2 * n} p{2 * n + 1} > p{n}" for n in range(1, 16)}
    net = tidied(net_of({}, "p1", **gates))
    at = net.positions()
    assert all(at[arc.source][0] < at[arc.target][0] for arc in net.links)
    for a, b in itertools.combinations(net.links, 2):
        if at[a.source][0] == at[b.source][0]:
            assert (at[a.source][1] - at[b.source][1]) * (at[a.target][1] - at[b.target][1]) >= 0


def test_an_arc_bows_round_a_node_for_as_long_as_it_is_in_the_way():
    router = routed({"p": place(0, 0), "t": bar(300, 0)}, [("p", "t")])
    straight = router.routes["p", "t"]
    assert router.update({"q": place(150, 0)}) == [("p", "t")]
    assert not crosses(router.routes["p", "t"], place(150, 0))
    router.update({"q": None})
    assert router.routes["p", "t"] == straight


def test_a_transition_faces_its_arcs_and_an_arc_back_runs_apart():
    router = routed({"p": place(0, 0), "t": bar(0, 120)}, [("p", "t"), ("t", "p")])
    assert router.boxes["t"] == Box.around((0, 120), (40, 8))
    assert math.dist(router.routes["p", "t"][-1], router.routes["t", "p"][0]) > 10
    router.update({"p": place(-120, 120)})
    assert router.boxes["t"] == bar(0, 120)
