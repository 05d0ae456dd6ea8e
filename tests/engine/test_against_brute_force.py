import math
import random

import numpy as np
import pytest

from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.compiler import Method, Structure
from tests.oracles import brute_force, random_graph, random_nested_graph


def close(expected):
    return pytest.approx([float(value) for value in expected], rel=1e-11, abs=0)


@pytest.mark.parametrize("make", [random_graph, random_nested_graph])
@pytest.mark.parametrize("seed", range(12))
def test_every_method_gives_exact_chances_and_slopes(make, seed):
    rng = random.Random(seed)
    for _ in range(12):
        graph = make(rng, rng.randint(1, 8))
        structure = Structure(graph, "start", "end")
        # Powers of two, so that 1 − q is exact; far apart, so that any cancellation shows.
        choices = [0.5, 0.25, 2.0**-40, 2.0**-20, 1 - 2.0**-30]
        chances = {block: rng.choice(choices) for block in structure.blocks}
        rates = {block: rng.choice([0, 1, 3]) for block in structure.blocks}
        reliability, birnbaum = brute_force(graph, chances)
        q, f = (np.array(list(d.values()), dtype=float)[:, None] for d in (chances, rates))
        assert structure.connected == (reliability > 0)
        assert all(birnbaum.get(block, 0) == 0 for block in structure.unused)
        for method in Method:
            plan = structure.plan(method)
            assert np.ravel(plan.chances(1 - q, q)) == close([reliability, 1 - reliability])
            assert plan.birnbaum(1 - q, q).ravel() == close(birnbaum.values())
            density = sum(birnbaum[block] * rates[block] for block in rates)
            assert plan.density(1 - q, q, f) == close([density])
            logs = np.log1p(-q), np.log(q), LOGARITHMIC
            assert [math.exp(plan.chances(*logs)[0][0])] == close([reliability])
            assert np.exp(plan.birnbaum(*logs)).ravel() == close(birnbaum.values())


@pytest.mark.parametrize("make", [random_graph, random_nested_graph])
@pytest.mark.parametrize("seed", range(8))
def test_methods_agree_on_graphs_too_large_for_brute_force(make, seed):
    rng = random.Random(seed)
    for _ in range(25):
        structure = Structure(make(rng, rng.randint(9, 17)), "start", "end")
        q = np.random.default_rng(seed).random((len(structure.blocks), 2))
        table = np.ravel(structure.plan(Method.TRUTH_TABLE).chances(1 - q, q))
        for method in (Method.AUTO, Method.DECOMPOSITION):
            assert np.ravel(structure.plan(method).chances(1 - q, q)) == close(table)
