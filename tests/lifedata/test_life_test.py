import math

import mpmath
import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.lifedata.applying import with_life
from rbd_editor.lifedata.tails import beta_quantile, binomial_tails, gamma_quantile, pair
from tests.builders import exponential, weibull


@pytest.mark.parametrize(
    ("duration", "replace", "total", "chi_squared"),
    [
        (None, False, 10 + 20 + 40 + 2 * 40, 10.6446),
        (None, True, 5 * 40, 10.6446),
        (50, False, 10 + 20 + 40 + 2 * 50, 13.3616),
        (50, True, 5 * 50, 13.3616),
    ],
)
def test_the_four_plans(duration, replace, total, chi_squared):
    result = rbd.mtbf(units=5, failure_times=[40, 10, 20], duration=duration, replace=replace)
    assert (result.total_time, result.mtbf) == (total, total / 3)
    assert result.lower == pytest.approx(2 * total / chi_squared, rel=1e-5)
    assert result.interval[1] == pytest.approx(2 * total / 1.63538, rel=1e-5)


def test_no_failure_gives_only_a_lower_limit():
    result = rbd.mtbf(units=4, duration=200, confidence=0.95)
    assert result.mtbf is None and result.rate.estimate is None
    assert result.lower == pytest.approx(800 / math.log(20))
    assert result.interval == pytest.approx((800 / math.log(40), math.inf))
    assert result.reliability(800).limit == pytest.approx(0.05)
    assert result.reliability(800).interval == pytest.approx((0.025, 1))
    assert result.unreliability(8e-16).limit * 1e18 == pytest.approx(math.log(20))


def test_the_limits_cover_as_often_as_they_say():
    lives = np.sort(np.random.default_rng(1).exponential(100, (2000, 8)))[:, :3]
    results = [rbd.mtbf(units=8, failure_times=row) for row in lives]
    assert np.mean([r.lower < 100 for r in results]) == pytest.approx(0.9, abs=0.02)
    inside = [r.interval[0] < 100 < r.interval[1] for r in results]
    assert np.mean(inside) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "Give the units"),
        ({"units": 2}, "give its duration"),
        ({"units": 1, "failure_times": [1, 2]}, "more failures"),
        ({"units": 3, "failure_times": [9], "duration": 5}, "at 9 comes after"),
        ({"units": 3, "failure_times": [0]}, "no time at all"),
        ({"units": 3, "failure_times": [-1]}, "at least 0"),
        ({"units": 3, "failure_times": [math.nan]}, "finite"),
        ({"units": 3, "failures": 2, "duration": 5}, "the time of each"),
        ({"units": 3, "failure_times": [1], "terminated": "time"}, "duration"),
        ({"units": 3, "total_time": 9, "failures": 0}, 'Leave out "units"'),
        ({"total_time": 9, "failures": 0, "replace": True}, 'Leave out "replace"'),
        ({"total_time": 9}, '"failures" is missing'),
        ({"failures": 1}, '"total_time" is missing'),
        ({"total_time": 9, "failures": 1}, "what ended the test"),
        ({"total_time": 9, "failures": 0, "terminated": "failure"}, "no failure"),
        ({"total_time": 9, "failures": 0, "confidence": 90}, "less than 1"),
    ],
)
def test_contradictions_are_refused(inputs, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.mtbf(**inputs)


@pytest.mark.parametrize("shape", [0.5, 3, 5e4, 2e6])
@pytest.mark.parametrize("level", [1e-12, 0.3, 0.999999999999])
def test_gamma_quantiles(shape, level):
    x = mpmath.mpf(gamma_quantile(shape, pair(level)))
    with mpmath.workdps(40):
        series = mpmath.hyp1f1(1, shape + 1, x, maxterms=10**6)
        below = mpmath.exp(shape * mpmath.log(x) - x - mpmath.loggamma(shape + 1)) * series
        assert (float(below), float(1 - below)) == pytest.approx(pair(level), rel=1e-8, abs=0)


@pytest.mark.parametrize(("count", "units"), [(0, 1), (2, 7), (3, 10**13), (999, 10**9)])
@pytest.mark.parametrize("level", [1e-12, 0.9, 0.999999999999])
def test_beta_quantiles_and_binomial_tails(count, units, level):
    q, r = beta_quantile(count + 1, units - count, pair(level))
    with mpmath.workdps(50):
        x = mpmath.mpf(q) if q < r else 1 - mpmath.mpf(r)
        terms = (
            mpmath.binomial(units, k) * x**k * (1 - x) ** (units - k) for k in range(count + 1)
        )
        few = mpmath.fsum(terms)
        exact = float(few), float(1 - few)
    assert exact == pytest.approx(pair(level)[::-1], rel=1e-6, abs=0)
    assert binomial_tails(count, units, (q, r)) == pytest.approx(exact, rel=1e-6, abs=0)


def test_a_new_law_spares_named_laws_and_unlike_spares():
    units = [{"life": "pump"}, {"life": exponential(2)}, {"life": weibull(2, 9)}]
    blocks = [{"id": "A", "life": "pump"}, {"id": "S", "kind": "standby", "units": units}]
    old = rbd.Project(laws={"pump": weibull(2, 9)}, diagrams=[{"blocks": blocks}])
    law = rbd.law("exponential", mean=5)
    new = with_life(old, old.diagrams[0].name, "S", law)
    assert new.laws == old.laws and new.diagrams[0].blocks[0].life == "pump"
    assert [unit.life == law for unit in new.diagrams[0].blocks[1].units] == [True, False, True]
