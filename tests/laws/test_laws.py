"""Each law against its textbook formula in 400-digit arithmetic."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.laws.base import chances_of
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.laws.stack import LawStack
from rbd_editor.laws.weibull_family import Weibull
from tests.builders import exponential, fixed, single, weibull

mp.mp.dps = 400


def upper_normal(z):
    return mp.erfc(z / mp.sqrt(2)) / 2


CASES = [
    (exponential(2e-3), lambda t: mp.exp(-mp.mpf(2e-3) * t)),
    ({"kind": "exponential", "mean": 500, "location": -20}, lambda t: mp.exp(-(t + 20) / 500)),
    (weibull(0.5, 1000), lambda t: mp.exp(-mp.sqrt(t / 1000))),
    (
        {"kind": "weibull", "shape": 3, "characteristic_life": 1000, "location": 200},
        lambda t: mp.exp(-((max(t - 200, 0) / 800) ** 3)),
    ),
    ({"kind": "rayleigh", "scale": 700}, lambda t: mp.exp(-(t**2) / (2 * 700**2))),
    ({"kind": "normal", "mean": 1000, "sd": 120}, lambda t: upper_normal((t - 1000) / 120)),
    (
        {"kind": "truncated_normal", "mean": 600, "sd": 500},
        lambda t: upper_normal((t - 600) / 500) / upper_normal(mp.mpf(-600) / 500),
    ),
    (
        {"kind": "truncated_normal", "mean": -3000, "sd": 500},
        lambda t: upper_normal((t + 3000) / 500) / upper_normal(mp.mpf(6)),
    ),
    (
        {"kind": "lognormal", "mu": 6.5, "sigma": 1.5},
        lambda t: upper_normal((mp.log(t) - 6.5) / 1.5),
    ),
    (
        {"kind": "gamma", "shape": 2.5, "scale": 40},
        lambda t: mp.gammainc(2.5, t / 40, regularized=True),
    ),
    ({"kind": "gamma", "shape": 0.5, "rate": 0.125}, lambda t: mp.erfc(mp.sqrt(t / 8))),
    (
        {"kind": "logistic", "location": 1000, "scale": 50},
        lambda t: 1 / (1 + mp.exp((t - 1000) / 50)),
    ),
    (
        {"kind": "loglogistic", "mu": 6.5, "sigma": 0.25},
        lambda t: 1 / (1 + mp.exp((mp.log(t) - 6.5) * 4)),
    ),
    (
        {"kind": "extreme_value", "location": 12000, "scale": 3000},
        lambda t: mp.exp(-mp.exp((t - 12000) / 3000)),
    ),
    (
        {"kind": "limited", "share": 1 - 2**-45, "shape": 1.5, "scale": 2000},
        lambda t: 1 - (1 - mp.mpf(2) ** -45) * (1 - mp.exp(-((t / 2000) ** 1.5))),
    ),
    (
        {"kind": "drift", "initial_mean": 10, "initial_sd": 0.125, "upper": 12}
        | {"mean_drift": 1, "period": 500, "power": 0.5},
        lambda t: upper_normal((mp.sqrt(t / 500) - 2) * 8),
    ),
    (
        {"kind": "competing", "parts": [weibull(0.5, 1000), weibull(2, 4000)]},
        lambda t: mp.exp(-mp.sqrt(t / 1000) - (t / 4000) ** 2),
    ),
]
TIMES = [1e-9, 1e-3, 30, 300, 900, 1300, 5000, 40_000]
IDS = [law["kind"] for law, _ in CASES]


def close(values, rel=1e-10):
    return pytest.approx([float(value) for value in values], rel=rel, abs=1e-305)


def assert_follows(project, reliability):
    times, step = [mp.mpf(t) for t in TIMES], mp.mpf(10) ** -40
    r = [reliability(t) for t in times]
    later = [reliability(t + step) for t in times]
    hazard = [mp.log(now / then) / step for now, then in zip(r, later, strict=True)]
    result = rbd.evaluate(project, TIMES)
    assert result.reliability == close(r)
    assert result.unreliability == close(1 - value for value in r)
    assert result.cumulative_hazard == close(-mp.log(value) for value in r)
    assert result.hazard == close(hazard, 1e-9)
    assert result.density == close(h * value for h, value in zip(hazard, r, strict=True))


@pytest.mark.parametrize(("law", "reliability"), CASES, ids=IDS)
def test_all_figures_are_precise_in_both_tails(law, reliability):
    assert_follows(single(law), reliability)


@pytest.mark.parametrize(("k", "n"), [(1, 2), (2, 3), (7, 7), (18, 20), (3, 60)])
def test_a_group_is_the_binomial_tail(k, n):
    def reliability(t):
        r = mp.exp(-((t / 2 / 1000) ** 2))
        return sum(mp.binomial(n, j) * r**j * (1 - r) ** (n - j) for j in range(k, n + 1))

    block = {"kind": "group", "n": n, "k": k, "life": weibull(2, 1000), "duty": 0.5}
    assert_follows(single(block), reliability)


@pytest.mark.parametrize("law", [law for law, _ in CASES], ids=IDS)
def test_quantiles_and_samples_follow_the_law(law):
    law = rbd.law(**law)
    chances = np.array([1e-4, 0.1, 0.5, 0.99, 1 - 1e-12])
    assert law.chances(law.quantile(chances))[1] == close(chances, 1e-8)
    sample = law.sample(np.random.default_rng(1), 400)
    assert stats.kstest(sample, lambda t: law.chances(t)[1]).pvalue > 0.01


@pytest.mark.parametrize("repeats", [1, 2500, 6000])
def test_a_stack_equals_its_laws_one_by_one(repeats):
    laws = [kind.typical(life) for kind in LAWS.values() for life in (100, 400, 900)]
    times = np.tile([0.0, 50, 700], repeats)
    stack, ages = LawStack(laws), np.tile(times, (len(laws), 1))
    for figure in ("cumulative_hazard", "hazard"):
        one_by_one = [getattr(law, figure)(times) for law in laws]
        np.testing.assert_allclose(getattr(stack, figure)(ages), one_by_one, rtol=1e-12)


def test_a_fixed_reliability_means_the_decimal_that_was_typed():
    result = rbd.evaluate(single(fixed(0.999999999999)))
    assert (result.reliability[0], result.unreliability[0]) == (0.999999999999, 1e-12)


def test_a_constant_life_ends_at_its_value():
    result = rbd.evaluate(single({"kind": "constant", "value": 5}), [0, 4.999, 5])
    assert result.reliability.tolist() == [1, 1, 0]


NORMAL = {"kind": "normal", "mean": 300, "sd": 40}


@pytest.mark.parametrize(
    ("stress", "strength", "failure"),
    [
        (NORMAL, {"kind": "normal", "mean": 800, "sd": 30}, upper_normal(mp.mpf(10))),
        (exponential(1), exponential(1e-15), 1e-15 / (1 + 1e-15)),
        (weibull(3, 1), weibull(3, 1e4), 1 / (1 + 1e12)),
        (NORMAL, {"kind": "constant", "value": 780}, upper_normal(mp.mpf(12))),
        ({"kind": "constant", "value": 20}, NORMAL, upper_normal(mp.mpf(7))),
        ({"kind": "constant", "value": 20}, {"kind": "constant", "value": 20}, 1),
        ({"kind": "competing", "parts": [exponential(1), exponential(2)]}, exponential(1), 0.25),
        (
            {"kind": "competing", "parts": [NORMAL | {"mean": -30}]},
            NORMAL | {"mean": 0, "sd": 30},
            upper_normal(0.6),
        ),
    ],
)
def test_stress_and_strength(stress, strength, failure):
    law = {"kind": "stress_strength", "stress": stress, "strength": strength}
    assert rbd.evaluate(single(law), [0, 1e6]).unreliability == close([failure] * 2, 1e-9)


@pytest.mark.parametrize("end", [1e-6, 900, 1e5])
def test_a_long_stack_of_weibull_laws_agrees_with_the_formula(end):
    shapes, scales = np.linspace(0.3, 8, 50), np.geomspace(1000, 9e5, 50)
    laws = [
        Weibull(shape=b, scale=a) for b, a in zip(shapes.tolist(), scales.tolist(), strict=True)
    ]
    times = np.linspace(0, end, 200)
    r, q = chances_of(LawStack(laws).cumulative_hazard(np.broadcast_to(times, (50, 200))))
    expected = (times / scales[:, None]) ** shapes[:, None]
    np.testing.assert_allclose(r, np.exp(-expected), rtol=1e-11, atol=1e-300)
    np.testing.assert_allclose(q, -np.expm1(-expected), rtol=1e-13)
