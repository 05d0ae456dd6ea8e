"""The layout of a network, and the search for an order in which to solve it."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.engine import decomposition, ordering
from rbd_editor.engine.beam import searched_order
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.dominators import immediate_dominators
from rbd_editor.layout.geometry import boxes_of
from rbd_editor.layout.placing import tidied


def two_continents():
    graph, rng = nx.MultiGraph(nx.grid_2d_graph(8, 4)), random.Random(1)
    graph.add_edge((0, 0), (0, 1))
    for x, y in graph:
        # Across the date line, and crowded on one side of it.
        east = 170 + x * 0.01 if x < 4 else -150 + 5 * x
        graph.nodes[x, y].update(lon=east, lat=y * (0.01 if x < 4 else 5) + rng.random() / 1000)
    graph.nodes[2, 2].clear()
    return graph


@pytest.mark.parametrize(
    "graph",
    [two_continents(), nx.path_graph(2), nx.path_graph(9), nx.star_graph(12), nx.petersen_graph()],
    ids=range(5),
)
def test_nothing_overlaps(graph):
    first, *_, last = graph
    diagram = rbd.from_networkx(
        graph, first, last, node_reliability=0.9, link_reliability=0.9
    ).diagram()
    for boxes in (boxes_of(diagram), boxes_of(tidied(diagram))):
        assert len(boxes) == len(graph) + graph.number_of_edges() + 2
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes.values(), 2))


def test_east_is_right_and_north_is_up():
    places = rbd.from_networkx(two_continents(), (0, 0), (7, 3)).diagram().positions()
    assert places["(0, 0)"][0] < places["(3, 0)"][0] < places["(5, 0)"][0] < places["(7, 0)"][0]
    assert places["(7, 3)"][1] < places["(7, 0)"][1]


def test_dominators_agree_with_networkx():
    for seed in range(200):
        graph = nx.gnm_random_graph(12, 10 + seed % 25, seed=seed, directed=True)
        expected = {n: d for n, d in nx.immediate_dominators(graph, 0).items() if n}
        assert immediate_dominators({node: set(graph[node]) for node in graph}, 0) == expected


def test_the_search_finds_the_narrow_way_through_a_shuffled_ladder():
    ladder = nx.grid_2d_graph(3, 30)
    numbers = dict(zip(ladder, random.Random(0).sample(range(90), 90), strict=True))
    neighbours = {numbers[n]: {numbers[other] for other in ladder[n]} for n in ladder}
    order = searched_order(neighbours, 10)
    assert sorted(order) == list(range(90))
    assert max(ordering._widths(order, neighbours)) <= 4


def test_a_searched_order_gives_the_same_figure(monkeypatch):
    graph = nx.random_regular_graph(3, 30, seed=2).to_directed()

    def figure():
        plan = Structure(graph, 0, 29).plan()
        return plan.chances(*[np.full((28, 1), 0.5)] * 2)[0][0]

    greedy = figure()
    monkeypatch.setattr(
        decomposition,
        "pivot_order",
        lambda core: searched_order(
            {n: {o for o in core.pred[n] | core.succ[n] if o >= 0} for n in core.inner_nodes()}, 5
        ),
    )
    assert figure() == pytest.approx(greedy, rel=1e-12)
