"""Importance and minimal sets against their definitions, by brute force."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.engine.compiler import Structure
from tests.builders import BRIDGE, bridges, mesh, project_from_graph, project_of, vote
from tests.oracles import brute_force, random_graph, random_nested_graph, system_works


def random_projects(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        graph = rng.choice([random_graph, random_nested_graph])(rng, rng.randint(1, 7))
        if Structure(graph, "start", "end").connected:
            project = project_from_graph(graph).replaced(
                method=rng.choice(["auto", "auto", "decomposition"])
            )
            q = {
                b.id: rng.choice([0.5, 0.25, 0.125, 2.0**-20, 2.0**-40])
                for b in project.diagram().equipment()
            }
            blocks = tuple(
                block.replaced(life=rbd.law("fixed", unreliability=q[block.id]))
                if block.id in q
                else block
                for block in project.diagram().blocks
            )
            yield graph, q, project.with_diagram(project.diagram().replaced(blocks=blocks))


@pytest.mark.parametrize("seed", range(8))
def test_importance(seed):
    for graph, q, project in random_projects(seed, 15):
        reliability, birnbaum = brute_force(graph, q)
        structural = brute_force(graph, dict.fromkeys(q, 0.5))[1]
        result, system = rbd.importance(project), 1 - reliability
        for row, block in enumerate(result.blocks if system else ()):
            own = Fraction(q[block])
            working = system - own * birnbaum[block]
            failed = working + birnbaum[block]
            expected = {
                "birnbaum": birnbaum[block],
                "criticality": birnbaum[block] * own / system,
                "diagnostic": own * failed / system,
                "raw": failed / system,
                "rrw": system / working if working else math.inf,
                "structural": structural[block],
            }
            for name, value in expected.items():
                assert getattr(result, name)[row] == pytest.approx(float(value), rel=1e-9, abs=0), (
                    name
                )


def test_ratios_do_not_exist_where_the_system_cannot_fail():
    result = rbd.importance(project_of("start>A>end", 1))
    assert result.birnbaum[0] == 1
    assert np.isnan([result.criticality, result.raw, result.rrw]).all()


@pytest.mark.parametrize("seed", range(8))
def test_minimal_sets(seed):
    for graph, q, project in random_projects(seed, 25):
        subsets = [
            frozenset(c) for size in range(len(q) + 1) for c in itertools.combinations(q, size)
        ]
        paths = {s for s in subsets if system_works(graph, s)}
        cuts = {s for s in subsets if frozenset(q) - s not in paths}
        for find, sets in ((rbd.cut_sets, cuts), (rbd.path_sets, paths)):
            minimal = {s for s in sets if not any(s - {block} in sets for block in s)}
            for order in (None, 1, 2, 3):
                result = find(project, max_order=order)
                expected = {s for s in minimal if len(s) <= (order or 99)}
                assert result.count == len(result.sets) == len(expected)
                assert set(map(frozenset, result.sets)) == expected
                assert set(result.alone) == {block for s in minimal if len(s) == 1 for block in s}
                assert all(
                    a >= b * (1 - 1e-12) for a, b in itertools.pairwise(result.probabilities)
                )
            assert not minimal or sum(find(project).shares) == pytest.approx(1)


def test_the_bridge():
    result = rbd.cut_sets(project_of(BRIDGE, 0.9, A=0.5), limit=2)
    assert (result.count, result.sets) == (4, (("A", "B"), ("D", "E")))
    assert result.probabilities == pytest.approx([0.05, 0.01])
    assert result.shares == pytest.approx([0.05 / 0.066, 0.01 / 0.066])


def test_sets_are_counted_without_being_listed():
    chain = project_of(bridges(300))
    assert rbd.path_sets(chain, limit=3).count == 4**300
    assert rbd.path_sets(chain, limit=0, max_order=601).count == 2**300 * 301
    assert rbd.cut_sets(chain, max_order=2).count == 600
    wide = project_of(f"start>{','.join(f'u{i}' for i in range(120))}>V>end", V=vote(60))
    assert rbd.cut_sets(wide, limit=1).count == math.comb(120, 61)


def test_a_limit_and_bad_arguments():
    with pytest.raises(rbd.TooComplexError, match="minimal sets"):
        rbd.cut_sets(project_of(mesh(11)))
    with pytest.raises(rbd.InputError, match="order must be a whole number"):
        rbd.cut_sets(project_of(BRIDGE), max_order=0)
