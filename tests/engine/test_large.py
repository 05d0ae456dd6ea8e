import random

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.engine import compiler
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.steps import StepKind
from tests.builders import BRIDGE, bridges, mesh, pairs, project_of, vote
from tests.oracles import random_graph, random_nested_graph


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


def random_stages(rng):
    """A few random shapes, repeated in series, with a stray link or two, in any order."""
    makers = rng.choices([random_graph, random_nested_graph], [1, 3], k=2)
    shapes = [make(rng, rng.randint(1, 6)) for make in makers]
    needs, links, outputs = {}, [], ["start"]
    for stage, shape in enumerate(rng.choices(shapes, k=rng.randint(1, 5))):
        inner = shape.subgraph(set(shape) - {"start", "end"})
        needs |= {f"{stage}{name}": need for name, need in inner.nodes("need")}
        links += [(f"{stage}{a}", f"{stage}{b}") for a, b in inner.edges]
        links += [(a, f"{stage}{b}") for a in outputs for b in shape["start"] if b in inner]
        outputs = [f"{stage}{name}" for name in shape.pred["end"] if name in inner]
    links += [(name, "end") for name in outputs]
    nodes = ["start", *sorted(needs), "end"]
    links += [tuple(rng.choices(nodes, k=2)) for _ in range(rng.choice([0, 0, 1, 2]))]
    graph = nx.DiGraph()
    graph.add_nodes_from((n, {"need": needs.get(n)}) for n in rng.sample(nodes, len(nodes)))
    graph.add_edges_from(sorted(links))
    return graph


@pytest.mark.parametrize("seed", range(6))
def test_stages_found_on_arrays_change_no_result(seed, monkeypatch):
    rng = random.Random(seed)
    for _ in range(60):
        graph = random_stages(rng)
        results = []
        for large in (0, 10**9):
            monkeypatch.setattr(compiler, "LARGE", large)
            structure = Structure(graph, "start", "end")
            q = np.random.default_rng(seed).random((len(structure.blocks), 1)) ** [1, 20]
            plan = structure.plan()
            inputs = [part for step in plan.steps for part in step.inputs]
            assert len(inputs) == len(set(inputs))
            numbers = np.vstack([*plan.chances(1 - q, q), plan.birnbaum(1 - q, q)])
            results.append(((structure.connected, structure.unused), numbers))
        assert results[0][0] == results[1][0]
        np.testing.assert_allclose(results[0][1], results[1][1], rtol=1e-11)


def test_a_link_from_the_start_may_skip_a_stage_that_has_a_vote():
    row = ">".join(names(compiler.LARGE))
    links = f"start>A,V,b0 A>V>b0 {row}>end"
    assert reliability(links, V=vote(2)) == pytest.approx(0.9**compiler.LARGE, rel=1e-12, abs=0)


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
