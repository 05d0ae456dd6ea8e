import random

import networkx as nx
import pytest

from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine import bounds, compiler, forecast
from rbd_editor.engine.compiler import Method, Structure
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.forecast import fewest_subproblems
from rbd_editor.engine.frontier import Frontier
from rbd_editor.engine.ordering import pivot_order
from tests.builders import arcs_of, grid, mesh
from tests.engine.test_bounds import pruned_network, stages
from tests.oracles import random_graph


@pytest.fixture
def decomposed(monkeypatch):
    """The number of blocks of each core that is tried whole."""
    sizes = []

    def counted(core, budget, deadline):
        sizes.append(len(core.part))
        return decompose(core, budget, deadline)

    for module in (compiler, bounds):
        monkeypatch.setattr(module, "decompose", counted)
    return sizes


def test_a_refusal_is_remembered_until_the_budget_grows(decomposed):
    structure = stages(mesh(6))
    for budget, tries in (
        (Budget(subproblems=200), 1),
        (Budget(subproblems=200), 1),
        (Budget(seconds=1, subproblems=100), 1),
        (Budget(subproblems=300), 2),
        (Budget(seconds=99, subproblems=200), 3),
    ):
        with pytest.raises(TooComplexError, match="interlinked"):
            structure.plan(budget=budget)
        assert len(decomposed) == tries
    with pytest.raises(TooComplexError, match="at most 22"):
        structure.plan(Method.TRUTH_TABLE, Budget(subproblems=200))
    assert structure.plan()


def test_a_cancellation_is_not_remembered():
    structure = stages(mesh(5))
    with pytest.raises(CancelledError):
        structure.plan(budget=Budget(cancelled=True))
    assert structure.plan()


def test_a_core_that_was_solved_is_not_solved_again(decomposed):
    structure, budget = stages(mesh(4), mesh(7)), Budget(subproblems=2000)
    with pytest.raises(TooComplexError):
        structure.plan(budget=budget)
    small, _ = decomposed
    structure.bounds(budget)
    structure.plan()
    assert decomposed.count(small) == 1


def test_a_hopeless_mesh_is_refused_near_its_corner():
    shares = []
    # Time enough that the forecast is never cut short.
    with pytest.raises(TooComplexError):
        stages(mesh(24)).plan(budget=Budget(seconds=1000, on_progress=shares.append))
    assert shares[-1] * 24**2 < 80


def test_the_forecast_never_passes_the_true_number_of_subproblems(monkeypatch):
    monkeypatch.setattr(forecast, "_SAMPLE", 500)
    rng = random.Random(0)
    graphs = [
        nx.DiGraph(sorted(arcs_of(links)))
        for links in (mesh(9), grid(14), f"{grid(12)} r0c1>r11c9 r1c0>r9c11")
    ]
    graphs += [random_graph(rng, 30) for _ in range(10)]
    for network, _ in map(pruned_network, graphs):
        if network:
            order, frontier = pivot_order(network), Frontier(network)
            for node, fewest in zip(order, fewest_subproblems(network, order), strict=False):
                frontier.decide(node)
                assert fewest <= 1.1 * len(frontier)


def test_a_frontier_of_many_slots_is_refused_for_its_memory():
    graph = nx.DiGraph(nx.gnp_random_graph(100, 0.3, seed=1))
    graph.add_edges_from([("start", 0), ("start", 1), (2, "end"), (3, "end")])
    shares = []
    with pytest.raises(TooComplexError):
        budget = Budget(subproblems=150_000, on_progress=shares.append)
        Structure(graph, "start", "end").plan(budget=budget)
    # By its number of subproblems alone it would go on to 10,000, which takes 14 pivots or more.
    assert len(shares) < 14
