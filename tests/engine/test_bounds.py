import itertools
import random

import networkx as nx
import numpy as np
import pytest

from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.engine import bounds, pessimistic
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.network import SINK, SOURCE, Network
from rbd_editor.engine.optimistic import optimistic_families
from rbd_editor.engine.pessimistic import pessimistic_families
from rbd_editor.engine.prune import prune
from rbd_editor.engine.routes import Routes
from rbd_editor.engine.solver import Solver
from rbd_editor.engine.steps import FIRST_BLOCK
from rbd_editor.engine.truth_table import tabulate
from tests.builders import BRIDGE, arcs_of, grid, mesh
from tests.oracles import random_graph, random_nested_graph, system_works


def structure_of(links):
    return Structure(nx.DiGraph(sorted(arcs_of(links))), "start", "end")


def unreliability(plan, q):
    q = np.full((plan.first_step - FIRST_BLOCK, 1), q)
    return plan.chances(1 - q, q)[1][0]


def nodes_of(plan):
    return sum(step.diagram.size for step in plan.steps if step.diagram)


def every_state(blocks):
    return np.array(list(itertools.product((0.0, 1.0), repeat=blocks))).T


def assert_encloses(graph, blocks, lower, upper):
    """In every state. Returns the number of states in which the two differ."""
    states = every_state(len(blocks))
    truth = [system_works(graph, set(itertools.compress(blocks, state))) for state in states.T]
    low, high = (plan.chances(states, 1 - states)[0] for plan in (lower, upper))
    assert (low <= truth).all()
    assert (truth <= high).all()
    for plan, works in ((lower, low), (upper, high)):
        inputs = [part for step in plan.steps for part in step.inputs]
        assert len(inputs) == len(set(inputs))
        table = works.reshape([2] * len(blocks))
        assert all((np.diff(table, axis=axis) >= 0).all() for axis in range(len(blocks)))
    return int((low != high).sum())


@pytest.mark.parametrize("seed", range(8))
def test_bounds_are_monotone_and_hold_in_every_state(seed):
    rng = random.Random(seed)
    inexact = 0
    for make in [random_graph] * 12 + [random_nested_graph] * 3:
        graph = make(rng, rng.randint(6, 10))
        structure = Structure(graph, "start", "end")
        plans = structure.bounds(Budget(subproblems=rng.choice([1, 30, 60])))
        inexact += bool(assert_encloses(graph, structure.blocks, *plans))
    assert inexact


def pruned_network(graph):
    number = {name: i for i, name in enumerate(sorted(graph.nodes - {"start", "end"}))}
    needs = {number[name]: need for name, need in graph.nodes("need") if name in number}
    blocks = [node for node, need in needs.items() if not need]
    network = Network.of(
        len(number),
        [[(number | {"start": SOURCE, "end": SINK})[end] for end in link] for link in graph.edges],
        {node: FIRST_BLOCK + row for row, node in enumerate(blocks)},
        {node: need for node, need in needs.items() if need and need > 1},
    )
    return network if prune(network) else None, len(blocks)


@pytest.mark.parametrize("seed", range(6))
def test_every_network_on_offer_is_a_bound_not_just_the_chosen(seed, monkeypatch):
    monkeypatch.setattr(pessimistic, "_NEAR_A_TERMINAL", 1)
    rng = random.Random(seed)
    budget, strict = Budget(), set()

    def works(networks):
        solver = Solver(blocks, budget, lambda core, _: tabulate(core, budget))
        return solver.compile(*networks).chances(states, 1 - states)[0]

    for _ in range(15):
        network, blocks = pruned_network(random_graph(rng, rng.randint(6, 12)))
        if not network or not Routes.shortest(network).arrival[SINK]:
            continue
        states = every_state(blocks)
        truth = works([network.copy()])
        sides = {1: optimistic_families(network), -1: pessimistic_families(network, budget)}
        for sign, families in sides.items():
            for family in families:
                for size in family.sizes[:7]:
                    excess = sign * (works(family.build(size)) - truth)
                    assert (excess >= 0).all()
                    strict |= {sign} if excess.any() else set()
    assert strict == {1, -1}


@pytest.mark.parametrize(
    ("links", "gap"), [(mesh(8), 2e-3), (grid(12), 1e-3)], ids=["mesh", "grid"]
)
def test_bounds_are_small_and_tight(links, gap, monkeypatch):
    monkeypatch.setattr(bounds, "MOST_NODES", 3000)
    lower, upper = structure_of(links).bounds()
    exact = structure_of(links).plan()
    assert max(nodes_of(lower), nodes_of(upper)) <= 3000 < nodes_of(exact)
    for q, most in ((0.1, gap), (0.01, 1e-8), (0.3, 0.2)):
        high, true, low = (unreliability(plan, q) for plan in (lower, exact, upper))
        assert low < true < high < low + most


def test_terminals_fed_widely_keep_the_order_of_their_smallest_cuts(monkeypatch):
    monkeypatch.setattr(bounds, "MOST_NODES", 2000)
    sides = [",".join(f"r{row}c{column}" for row in range(9)) for column in (0, 8)]
    lower, upper = structure_of(f"{mesh(9)} start>{sides[0]} {sides[1]}>end").bounds()
    assert lower is not upper
    for plan in (lower, upper):
        assert unreliability(plan, 1e-6) / unreliability(plan, 1e-7) == pytest.approx(1e9, rel=0.01)


def stages(*shapes):
    """The shapes in series, with a block between each two."""
    names = ["start", *(f"between{i}" for i in range(1, len(shapes))), "end"]
    graph = nx.DiGraph()
    for i, shape in enumerate(shapes):
        ends = {"start": names[i], "end": names[i + 1]}
        graph.add_edges_from(
            [ends.get(end, f"{i}{end}") for end in arc] for arc in sorted(arcs_of(shape))
        )
    return Structure(graph, "start", "end")


def test_wide_cores_share_the_nodes_and_small_ones_stay_exact(monkeypatch):
    monkeypatch.setattr(bounds, "MOST_NODES", 4000)
    shapes = mesh(7), BRIDGE, mesh(7), grid(11)
    structure, exact = stages(*shapes), stages(*shapes).plan()
    lower, upper = structure.bounds()
    assert max(nodes_of(lower), nodes_of(upper)) <= 4000
    assert unreliability(upper, 0.1) < unreliability(exact, 0.1) < unreliability(lower, 0.1)
    q = np.array([[0.3 if name.startswith("1") else 0] for name in structure.blocks])
    for plan in (lower, upper):
        assert plan.chances(1 - q, q)[1] == pytest.approx(exact.chances(1 - q, q)[1], rel=1e-13)
    assert structure.bounds()[0] is lower


def test_what_can_be_solved_is_its_own_bounds():
    structure = structure_of(mesh(4))
    lower, upper = structure.bounds()
    assert lower is upper
    assert unreliability(lower, 0.2) == unreliability(structure.plan(), 0.2)
    assert structure.bounds() == (structure.plan(), structure.plan())


def test_bounds_come_even_with_no_time():
    lower, upper = structure_of(mesh(6)).bounds(Budget(seconds=0))
    exact = structure_of(mesh(6)).plan()
    assert 0 < unreliability(upper, 0.1) < unreliability(exact, 0.1) < unreliability(lower, 0.1) < 1


def test_bounds_report_progress_and_can_be_cancelled():
    shares = []
    structure_of(mesh(6)).bounds(Budget(subproblems=500, on_progress=shares.append))
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] < 1
    structure, budget = structure_of(mesh(6)), Budget(subproblems=500)
    budget.on_progress = lambda share: share > 0.3 and budget.cancel()
    with pytest.raises(CancelledError):
        structure.bounds(budget)
    assert structure.bounds(Budget(subproblems=500))
