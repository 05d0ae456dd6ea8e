"""The 95% intervals hold the true value that often, also when little or nothing fails."""

import math

import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.dynamic.simulation.intervals import Spread, chance_limits
from tests.builders import exponential, fixed, project_of

SIZES = {
    "fixed": stats.uniform(1, 1e-9),
    "exponential": stats.expon(),
    "lognormal": stats.lognorm(1),
}


@pytest.mark.parametrize("count", [0, 1, 7, 49, 50])
def test_a_chance_has_the_exact_binomial_interval(count):
    expected = stats.binomtest(count, 50).proportion_ci(method="exact")
    assert chance_limits(count, 50)[1:] == pytest.approx(tuple(expected))
    assert Spread.of((np.arange(50) < count) + 0.0).limits(1)[1:] == pytest.approx(tuple(expected))


def test_spreads_add_up_without_cancelling():
    values = 1e9 + np.random.default_rng(0).random(1000)
    whole = Spread.of(values[:10]) + Spread.of(values[10:])
    assert whole.squares == pytest.approx(1000 * values.var(), rel=1e-5)
    assert (whole.least, whole.most, whole.nonzero) == (values.min(), values.max(), 1000)


@pytest.mark.parametrize("sizes", SIZES)
@pytest.mark.parametrize("expected", [0.3, 2, 4, 10, 60])
def test_coverage_of_rare_outages(sizes, expected):
    generator, runs = np.random.default_rng(1), 200
    values = SIZES[sizes].rvs((2000, runs), generator) * (
        generator.random((2000, runs)) < expected / runs
    )
    spread, true = Spread.of(values), SIZES[sizes].mean() * expected / runs
    _, low, high = spread.limits(spread.worst(1000))
    assert max(np.mean(true < low), np.mean(true > high)) < 0.03


def test_with_many_outages_it_is_the_usual_interval():
    values = np.random.default_rng(2).exponential(size=100_000)
    spread = Spread.of(values)
    _, low, high = spread.limits(spread.worst(1000))
    assert high - low == pytest.approx(2 * 1.96 * stats.sem(values), rel=0.03)


@pytest.mark.parametrize("rate", [2e-5, 3e-4, 2e-2])
def test_coverage_of_whole_simulations(rate):
    repair, time = 0.2, 100
    block = {
        "kind": "component",
        "life": exponential(rate),
        "repair": exponential(repair),
        "maintenance": {"repair_cost": 4},
    }
    project = project_of("start>A>end", block, {"downtime_cost": 3})
    both = rate + repair
    downtime = rate / both * (time + math.expm1(-both * time) / both)
    failures = rate * (time - downtime)
    truths = {
        "reliability": math.exp(-rate * time),
        "mission_availability": 1 - downtime / time,
        "failures": failures,
        "cost": 4 * failures + 3 * downtime,
    }
    results = [rbd.simulate(project, time, runs=100, seed=seed) for seed in range(150)]
    for name, true in truths.items():
        held = [getattr(r, name).low <= true <= getattr(r, name).high for r in results]
        assert np.mean(held) > 0.92, name


def test_when_nothing_failed_a_run_may_still_be_as_bad_as_can_be():
    """One run in a thousand has lost A, and then fails as often as B does."""
    often = {"kind": "component", "life": exponential(1), "repair": exponential(1)}
    project = project_of("start>A,B>end", A=fixed(0.999), B=often)
    result = rbd.simulate(project, 100, runs=200, seed=1)
    assert (result.failures.value, result.failures.low) == (0, 0)
    assert result.failures.high > 0.001 * 50
    assert result.mission_availability.low == pytest.approx(0.025 ** (1 / 200))
    assert result.reliability.low == pytest.approx(0.025 ** (1 / 200))
