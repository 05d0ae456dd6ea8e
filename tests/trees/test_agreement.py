"""Trees, block diagrams and brute force agree on random systems."""

import random

import pytest

import rbd_editor as rbd
from rbd_editor.analysis.converting import failure_logic
from tests.builders import project_from_graph
from tests.mixtures import Table, small_projects
from tests.oracles import random_graph, system_works
from tests.trees.forest import ANY, random_trees


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def sets(found):
    assert found.count == len(found.sets)
    return set(map(frozenset, found.sets))


def check_against(table, project):
    result, ranks = rbd.evaluate(project), rbd.importance(project)
    assert result.unreliability[0] == close(table.total(False))
    assert result.reliability[0] == close(table.total(True))
    assert result.density[0] == close(table.density())
    birnbaum = dict(zip(ranks.blocks, ranks.birnbaum, strict=True))
    assert birnbaum == close({name: table.birnbaum(name) for name in table.rates})
    assert sets(rbd.cut_sets(project)) == table.cut_sets()
    assert sets(rbd.path_sets(project)) == table.path_sets()


@pytest.mark.parametrize("scale", [1, 1e-7])
def test_a_diagram_and_its_tree(scale):
    for project in small_projects(random.Random(1), 15, scale, most=7):
        trees = project
        for diagram in project.diagrams:
            trees = rbd.to_fault_tree(trees, diagram.name)
        table = Table(project)
        check_against(table, trees)
        check_against(table, rbd.to_fault_tree(project))
        check_against(table, rbd.to_fault_tree(project, "D1"))


@pytest.mark.parametrize("scale", [1, 1e-7])
def test_a_tree_and_its_diagram(scale):
    for project in random_trees(random.Random(2), 25, scale=scale):
        table = Table(project)
        check_against(table, project)
        for name, beside in (("T", None), ("U", None), ("T", "New")):
            converted = rbd.to_block_diagram(project, name, beside=beside).changed()
            result = rbd.evaluate(converted, diagram=beside)
            assert result.unreliability[0] == close(table.total(False))
            assert result.density[0] == close(table.density())


@pytest.mark.parametrize("decisions", [0, 10_000])
def test_each_way_of_writing_a_core(monkeypatch, decisions):
    monkeypatch.setattr(failure_logic, "_MOST_CUT_SETS", 0)
    monkeypatch.setattr(failure_logic, "_MOST_DECISIONS", decisions)
    rng = random.Random(3)
    graphs = [random_graph(rng, rng.randint(5, 9)) for _ in range(60)]
    for graph in (graph for graph in graphs if system_works(graph, set(graph))):
        project = project_from_graph(graph, 0.7)
        tree = rbd.to_fault_tree(project)
        for other in (tree, rbd.to_block_diagram(tree)) if decisions else (tree,):
            assert rbd.chances(other)[1] == close(rbd.chances(project)[1])
            assert sets(rbd.cut_sets(other)) == sets(rbd.cut_sets(project))


@pytest.mark.parametrize("scale", [1, 1e-5])
def test_trees_with_not_and_xor(scale):
    for project in random_trees(random.Random(4), 40, ANY, scale):
        table, result, ranks = Table(project), rbd.evaluate(project), rbd.importance(project)
        q = table.total(False)
        assert (result.unreliability[0], result.reliability[0]) == close((q, table.total(True)))
        assert rbd.evaluate(project, method="truth-table").unreliability[0] == close(q)
        if result.coherent:
            assert result.density[0] == close(table.density())
        for row, name in enumerate(ranks.blocks if q else ()):
            failed, working = table.q_given(name, False), table.q_given(name, True)
            assert ranks.raw[row] == close(failed / q)
            assert 1 / ranks.rrw[row] == close(working / q)
            assert ranks.birnbaum[row] == pytest.approx(failed - working, rel=1e-9, abs=1e-14)
