import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import rbd_editor as rbd
from rbd_editor.design.replacement import replacement
from rbd_editor.laws.catalogue import LAWS
from tests.builders import exponential, fixed, project_of, weibull

BATHTUB = [weibull(0.5, 5e4), exponential(1e-4), weibull(5, 1000)]
TWO_DIPS = [{"kind": "lognormal", "mu": 5, "sigma": 0.9}, weibull(12, 400)]


def test_the_textbook_case():
    assert replacement(weibull(2.5, 1000), 1, 5).age == pytest.approx(493.05, abs=0.005)


@pytest.mark.parametrize("failure_cost", [3, 40])
@pytest.mark.parametrize(
    ("law", "causes"),
    [
        (weibull(1.8, 900), [stats.weibull_min(1.8, scale=900)]),
        (weibull(3, 200) | {"location": 500}, [stats.weibull_min(3, 500, 200)]),
        ({"kind": "normal", "mean": 800, "sd": 250}, [stats.norm(800, 250)]),
        ({"kind": "gamma", "shape": 6, "scale": 100}, [stats.gamma(6, scale=100)]),
        ({"kind": "lognormal", "mu": 6, "sigma": 0.3}, [stats.lognorm(0.3, scale=math.exp(6))]),
        ({"kind": "loglogistic", "mu": 6, "sigma": 0.1}, [stats.fisk(10, scale=math.exp(6))]),
        (
            {"kind": "competing", "parts": BATHTUB},
            [stats.weibull_min(*p) for p in ((0.5, 0, 5e4), (1, 0, 1e4), (5, 0, 1000))],
        ),
        (
            {"kind": "competing", "parts": TWO_DIPS},
            [stats.lognorm(0.9, scale=math.exp(5)), stats.weibull_min(12, scale=400)],
        ),
    ],
)
def test_against_a_search_of_scipy_s_laws(law, causes, failure_cost):
    def r(t):
        return np.prod([cause.sf(t) for cause in causes], axis=0)

    ages = np.linspace(0, 6000**0.5, 200_001) ** 2
    lived = integrate.cumulative_simpson(r(ages), x=ages)
    costs = (r(ages[1:]) + failure_cost * (1 - r(ages[1:]))) / lived
    result = replacement(law, 1, failure_cost)
    assert result.age == pytest.approx(ages[1:][costs.argmin()], rel=1e-4)
    assert result.cost == pytest.approx(costs.min(), rel=1e-8)
    assert result.run_to_failure_cost == pytest.approx(failure_cost / lived[-1], rel=1e-6)
    assert result.costs == pytest.approx(np.interp(result.ages, ages[1:], costs), rel=1e-6)


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
@pytest.mark.parametrize("ratio", [2, 1e3, 1e30])
def test_rayleigh_at_any_scale(scale, ratio):
    def slope(log_x):
        x = math.exp(log_x)
        return (x * math.sqrt(math.pi) * math.erf(x) + math.expm1(-x * x)) * (ratio - 1) - 1

    age = scale * math.exp(optimize.brentq(slope, -50, 3, xtol=1e-14))
    assert replacement(weibull(2, scale), 1, ratio).age == pytest.approx(age, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("law", "failure_cost"),
    [
        (exponential(1e-3), 1e30),
        (weibull(0.6, 100), 50),
        (weibull(4, 100), 1),
        ({"kind": "lognormal", "mu": 3, "sigma": 1.5}, 5),
        ({"kind": "loglogistic", "mu": 3, "sigma": 1.2}, 5),
        # With a gamma law of shape 2, it pays only if a failure costs over twice as much.
        ({"kind": "gamma", "shape": 2, "scale": 10}, 1.99),
    ],
)
def test_where_it_never_pays(law, failure_cost):
    result = replacement(law, 1, failure_cost)
    assert (result.age, result.saving) == (None, 0)
    assert result.cost == pytest.approx(failure_cost / (rbd.life(rbd.series(law)).mttf or math.inf))


def test_the_best_age_may_be_at_a_jump():
    sudden = replacement({"kind": "constant", "value": 100}, 1, 5)
    assert 100 - 1e-9 < sudden.age < 100 and sudden.cost == pytest.approx(0.01)
    assert replacement(exponential(0.1) | {"location": 100}, 1, 5).age == 100


@pytest.mark.parametrize("kind", sorted(LAWS.keys() - {"fixed", "stress_strength"}))
def test_no_point_of_the_curve_beats_the_answer(kind):
    result = replacement(LAWS[kind].typical(1000), 1, 8)
    assert result.costs.min() >= result.cost * (1 - 1e-9)


def test_a_block_ages_by_its_duty_and_has_a_plan():
    block = {"life": weibull(2.5, 1000), "duty": 0.5, "maintenance": {"every": 600}}
    result = replacement(project_of("start>A>B>end", A=block), 1, 5, block="A")
    r = stats.weibull_min(2.5, scale=2000).sf
    assert result.age == pytest.approx(2 * 493.05, abs=0.01)
    assert result.present_cost == pytest.approx((5 - 4 * r(600)) / integrate.quad(r, 0, 600)[0])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((fixed(0.9), 1, 5), "does not fail with time"),
        ((exponential(1e-200), 1, 5), "too long"),
        ((weibull(2, 1), 0, 5), "preventive_cost"),
        ((project_of("start>A>B>end"), 1, 5), "A, B"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(rbd.InputError, match=words):
        replacement(*arguments)
