"""A run's system is down just when a search of its diagram says so."""

import random

import networkx as nx
import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.analysis import simulation_model
from rbd_editor.analysis.structures import forget_structures
from rbd_editor.analysis.system import System
from rbd_editor.dynamic.simulation import gates
from tests.builders import exponential, grid, mesh, project_from_graph, project_of
from tests.oracles import random_graph, system_works
from tests.repairable_mixtures import constant, random_law
from tests.simulated import assert_curve_near, assert_near

UNIT = {"kind": "component", "life": exponential(1), "repair": exponential(2)}


def graph_of(project):
    graph = nx.DiGraph(list(project.diagram().arcs()))
    for block in project.diagram().blocks:
        if block.kind == "junction":
            graph.add_node(block.id, need=block.k)
    return graph


def check_timeline(project, time):
    timeline, graph = rbd.simulate(project, time, runs=5).timeline, graph_of(project)
    edges = np.unique(np.concatenate([[0, time], *(x.ravel() for x in timeline.blocks.values())]))
    for moment in (edges[1:] + edges[:-1]) / 2:
        up = {name for name, x in timeline.blocks.items() if not (x <= moment).sum() % 2}
        assert system_works(graph, up) == (not (timeline.system <= moment).sum() % 2)
    assert (np.diff(timeline.system.ravel()) > 0).all()
    return timeline


def kinds_of_gate(project):
    steps = simulation_model.simulated(System(project), 1, None).model.steps
    return {type(gate) for gate, _ in steps}


@pytest.mark.parametrize("followed", [False, True])
@pytest.mark.parametrize("ties", [False, True])
def test_random_graphs(followed, ties, monkeypatch):
    if followed:
        monkeypatch.setattr(simulation_model, "_MOST_SUBPROBLEMS", 1)
        monkeypatch.setattr(gates, "_CHUNK", 1)
    rng, kinds = random.Random(4), set()
    for _ in range(25):
        graph = random_graph(rng, rng.randint(3, 9))
        if not system_works(graph, set(graph)):
            continue
        project = project_from_graph(graph, UNIT)
        if ties:
            data = project.model_dump(by_alias=True, exclude_unset=True)
            for block in (b for b in data["diagrams"][0]["blocks"] if "life" in b):
                block.update({key: constant(rng.randint(1, 4) / 10) for key in ("life", "repair")})
            project = rbd.Project.model_validate(data)
        check_timeline(project, 5.05)
        kinds |= kinds_of_gate(project)
    forget_structures()
    assert (gates.Reach if followed else gates.Decision) in kinds


def test_a_core_too_large_for_a_table():
    project = project_of(grid(5), UNIT)
    assert len(check_timeline(project, 4).system) > 2
    assert gates.Decision in kinds_of_gate(project)


def test_a_mesh_that_no_exact_method_solves():
    project = project_of(mesh(14), UNIT)
    assert len(check_timeline(project, 1).system) > 0
    assert gates.Reach in kinds_of_gate(project)


@pytest.mark.parametrize(
    "keys", [{"n": 40, "k": 3, "rule": "consecutive_failed"}, {"n": 300, "k": 200}]
)
def test_large_groups(keys):
    project = project_of("start>A>end", {**UNIT, "kind": "group", **keys})
    found = rbd.simulate(project, 2, runs=1500)
    assert_curve_near(found.availability_curve, rbd.availability(project, found.times).availability)


@pytest.mark.parametrize(("forced", "expected"), [("failed", 0), ("working", 1)])
def test_forced_blocks(forced, expected):
    result = rbd.simulate(project_of("start>A>end", UNIT), 5, runs=9, **{forced: ["A"]})
    assert result.mission_availability.value == result.reliability.value == expected
    assert result.unit_failures.value == 0


@pytest.mark.parametrize("crews", [None, 15])
def test_unlike_blocks_that_are_drawn_together_keep_their_own_laws(crews):
    rng = random.Random(1)

    def block(number):
        plan = {"every": rng.uniform(1, 2), "duration": random_law(rng, 0.2)} if number % 2 else {}
        plan |= {"delay": constant(0.3)} if number % 3 == 0 else {}
        laws = {"life": random_law(rng, 2), "repair": random_law(rng, 0.5)}
        return {"kind": "component", "duty": rng.choice([1, 0.7]), "maintenance": plan, **laws}

    blocks = {f"b{number}": block(number) for number in range(16)}
    project = project_of(f"start>{','.join(blocks)}>end", **blocks)
    found = rbd.simulate(project, 4, runs=1500, crews=crews).blocks
    for name, keys in blocks.items():
        alone = rbd.simulate(project_of("start>A>end", keys), 4, runs=30_000).blocks["A"]
        for figure in ("downtime", "failures", "replacements"):
            assert_near(getattr(found[name], figure), getattr(alone, figure).value)


def test_a_small_share_of_a_group_that_is_sure_to_have_failed():
    pair = project_of("start>A,B>end", {"kind": "group", "n": 2, "k": 1, "life": exponential(100)})
    project = rbd.common_cause(pair, "C", 0.002, ["A", "B"])
    # The cause has the hazard 0.002 · (100·t − ln 2).
    assert_near(
        rbd.simulate(project, 10).blocks["C"].failures, -np.expm1(-0.002 * (1000 - np.log(2)))
    )
