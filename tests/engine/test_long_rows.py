"""Many times at once take other paths than a few, and must give the same figures."""

import random

import numpy as np
import pytest

from rbd_editor.engine import plan as plan_module
from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.compiler import Method, Structure
from tests.oracles import random_graph, random_nested_graph

TIMES = 2500


@pytest.mark.parametrize("make", [random_graph, random_nested_graph])
@pytest.mark.parametrize("numbers_a_call", [500, 10**6])
def test_many_times_agree_with_a_few(make, numbers_a_call, monkeypatch):
    monkeypatch.setattr(plan_module, "_NUMBERS_A_CALL", numbers_a_call)
    rng, generator = random.Random(1), np.random.default_rng(1)
    few = np.arange(TIMES - 1, 0, -199)
    for _ in range(40):
        structure = Structure(make(rng, rng.randint(1, 10)), "start", "end")
        plan = structure.plan(rng.choice(list(Method)))
        shape = len(structure.blocks), TIMES
        small = generator.choice([0.5, 0.25, 2.0**-20, 2.0**-45, 0], shape)
        q = np.where(generator.random(shape) < 0.7, small, 1 - small)
        arguments = np.array([1 - q, q, generator.choice([0.0, 1.0, 3.0], shape)])

        def figures(r, q, f, plan=plan):
            with np.errstate(divide="ignore"):
                logs = plan.chances(np.log(r), np.log(q), LOGARITHMIC)
            return np.array([*plan.chances(r, q), *np.exp(logs), plan.density(r, q, f)])

        np.testing.assert_allclose(
            figures(*arguments)[:, few], figures(*arguments[..., few]), rtol=1e-11, atol=0
        )
