import networkx as nx
import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.steps import StepKind
from tests.builders import BRIDGE, bridges, mesh, pairs, project_of, vote


def reliability(links, life=0.9, **blocks):
    return rbd.evaluate(project_of(links, life, **blocks)).reliability[0]


def names(count, prefix="b"):
    return [f"{prefix}{i}" for i in range(count)]


def test_ten_thousand_blocks_in_a_row_one_way_or_both():
    for link in ">=":
        row = link.join(["start", *names(10_000), "end"])
        assert reliability(row, 0.9999) == pytest.approx(0.9999**10_000, rel=1e-11)


def test_ten_thousand_blocks_side_by_side():
    assert reliability(f"start>{','.join(names(10_000))}>end", 1e-4) == pytest.approx(
        1 - 0.9999**10_000
    )


def test_ten_thousand_blocks_nested_to_full_depth():
    graph, expected = nx.DiGraph([("start", "s0")]), 0.0
    for i in range(5000):
        graph.add_edges_from([(f"s{i}", f"p{i}"), (f"p{i}", "end"), (f"s{i}", f"s{i + 1}")])
        expected = 0.5 * (1 - 0.5 * (1 - expected))
    structure = Structure(graph, "start", "end")
    half = np.full((len(structure.blocks), 1), 0.5)
    assert structure.plan().chances(half, half)[0][0] == pytest.approx(expected)


def test_pairs_and_bridges_in_series():
    assert reliability(pairs(1000)) == pytest.approx(0.99**1000, rel=1e-11)
    assert reliability(bridges(400)) == pytest.approx(0.97848**400, rel=1e-11)


def test_equal_cores_are_compiled_once():
    cores = [s for s in System(project_of(bridges(20))).plan.steps if s.diagram]
    assert len(cores) == 20
    assert len({step.diagram for step in cores}) == 1


def test_a_wide_vote():
    links = f"start>{','.join(names(300))}>V>end"
    assert reliability(links, 0.5, V=vote(160)) == pytest.approx(stats.binom.sf(159, 300, 0.5))


def test_a_frontier_wider_than_a_machine_word():
    own, both = ",".join(names(40, "a")), ",".join(names(40, "b"))
    links = f"start>P,S P>{own}>V>end P,S>{both}>V"
    expected = 0.9 * stats.binom.sf(34, 80, 0.9) + 0.1 * 0.9 * stats.binom.sf(34, 40, 0.9)
    assert reliability(links, V=vote(35)) == pytest.approx(expected, rel=1e-12)


def test_a_mesh_against_its_truth_table():
    project = project_of(mesh(4), 0.7)
    table = rbd.evaluate(project, method="truth-table").reliability
    assert rbd.evaluate(project).reliability == pytest.approx(table, rel=1e-13)


def test_the_steps_are_recorded():
    system = System(project_of(BRIDGE.replace("start>A,B", "start>F,G>H>A,B")))
    kinds = [step.kind for step in system.plan.steps]
    assert kinds == [StepKind.PARALLEL, StepKind.SERIES, StepKind.DECOMPOSITION, StepKind.SERIES]


def test_budgets_and_cancelling():
    project = project_of(mesh(12))
    with pytest.raises(rbd.TooComplexError, match="interlinked"):
        _ = System(project, budget=Budget(subproblems=5000)).plan
    budget = Budget()
    budget.on_progress = lambda share: budget.cancel()
    with pytest.raises(CancelledError):
        _ = System(project, budget=budget).plan
    with pytest.raises(rbd.TooComplexError, match="at most 22"):
        rbd.evaluate(project, method="truth-table")
