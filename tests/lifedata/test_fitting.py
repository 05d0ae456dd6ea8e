"""Estimates, against closed forms and scipy.stats."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import rbd_editor as rbd
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.lifedata.families import FAMILIES
from rbd_editor.lifedata.regression import regress
from tests.life_oracles import FROZEN, log_likelihood, mixed_sample

MIXED = mixed_sample(np.random.default_rng(1))
LATE = rbd.life_data(50 + 100 * np.random.default_rng(2).weibull(1.8, 40))


def assert_is_maximum(found):
    def height(**changes):
        return log_likelihood(found.data, found.law.kind, found.parameters | changes)

    assert found.log_likelihood == pytest.approx(height(), rel=1e-9)
    for name in found.free:
        value = found.parameters[name]
        assert max(height(**{name: value * (1 + e)}) for e in (-1e-5, 1e-5)) < height()


@pytest.mark.parametrize("law", FROZEN)
def test_the_likelihood_is_greatest_at_the_fit(law):
    free = rbd.fit(MIXED, law)
    assert_is_maximum(free)
    for name, value in free.parameters.items():
        held = rbd.fit(MIXED, law, fixed={name: 1.2 * value})
        assert held.law.value_of(name) == 1.2 * value
        assert held.bounds[name] == (1.2 * value, 1.2 * value)
        assert_is_maximum(held)


def test_closed_forms():
    data = rbd.life_data([0, 10, 30, 50], "FFFS", count=[1, 2, 1, 3])
    assert rbd.fit(data, "exponential").law.rate == pytest.approx(4 / 200)
    assert rbd.fit(data, "exponential", fixed={"mean": 40}).log_likelihood == pytest.approx(
        -4 * math.log(40) - 5
    )
    late = rbd.fit(rbd.life_data([5, 10, 30, 50], "SFFS"), "exponential2")
    assert late.parameters == pytest.approx({"rate": 2 / 60, "location": 10})
    assert rbd.fit([1, 2, 6], "normal").parameters == pytest.approx(
        {"mean": 3, "sd": math.sqrt(14 / 3)}
    )
    assert rbd.fit([1, 2, 6], "rayleigh").law.scale == pytest.approx(math.sqrt(41 / 6))


@pytest.mark.parametrize("fixed", [{}, {"shape": 2}, {"scale": 90}, {"location": 20}])
def test_three_parameter_weibull(fixed):
    found = rbd.fit(LATE, "weibull3", fixed=fixed)
    assert 0 < found.law.location < LATE.lower.min()
    assert_is_maximum(found)


def test_a_location_is_never_below_zero():
    times = 100 - 10 * np.random.default_rng(0).exponential(size=30)
    found = rbd.fit(times, "weibull3")
    assert found.parameters == pytest.approx(rbd.fit(times).parameters | {"location": 0})
    assert "no failure-free period" in found.warnings[0]


@pytest.mark.parametrize("method", ["mle", "rry", "rrx"])
@pytest.mark.parametrize("law", FAMILIES)
def test_the_unit_of_time_changes_nothing(law, method):
    def figures(factor):
        data = rbd.life_data(LATE.lower * factor, LATE.lower < 170)
        found = rbd.fit(data, law, method)
        lives = found.b_life([20, 60])
        ends = (lives.low, lives.high) if method == "mle" else ()
        height = found.log_likelihood + data.failures * math.log(factor)
        return [*np.ravel([lives.value, *ends]) / factor, height]

    assert figures(1e-11) == pytest.approx(figures(1e10), rel=1e-5)


def test_counts_are_repeated_rows():
    merged = rbd.life_data([3, 5, 5, 9], "FFSF", count=[2, 3, 4, 1])
    apart = rbd.life_data([9, 5, 5, 5, 5, 5, 5, 5, 3, 3], "FSSSSFFFFF")
    for method in ("mle", "rry"):
        a, b = (rbd.fit(data, "weibull", method) for data in (merged, apart))
        assert a.parameters == pytest.approx(b.parameters)
        assert (a.aicc, a.anderson_darling) == pytest.approx((b.aicc, b.anderson_darling))


@pytest.mark.parametrize("law", ["weibull", "lognormal", "gamma", "logistic"])
def test_one_failure_among_a_billion_survivors(law):
    data = rbd.life_data([40, 100], "FS", count=[1, 10**9])
    assert rbd.fit(data, law).unreliability(100).value == pytest.approx([1e-9], rel=0.1)


@pytest.mark.parametrize("law", ["weibull", "normal", "gamma"])
def test_a_thin_interval_is_a_known_time(law):
    times = np.array([3.0, 5, 6, 11])
    thin = rbd.fit(rbd.life_data(times, time_upper=times * (1 + 1e-13)), law)
    assert thin.parameters == pytest.approx(rbd.fit(times, law).parameters)


def test_times_far_from_zero():
    near = rbd.life_data([1, 2, 4, 7], time_upper=[2, 4, 5, 9])
    far = rbd.life_data(near.lower + 1e12, time_upper=near.upper + 1e12)
    assert rbd.fit(far, "normal").law.sd == pytest.approx(rbd.fit(near, "normal").law.sd)


@pytest.mark.parametrize(
    ("data", "law", "words"),
    [
        (rbd.life_data([9, 5, 7], "FSS"), "weibull", 'one failure.*Fix "shape"'),
        (rbd.life_data([5, 5, 5]), "lognormal", 'at one time.*Fix "sigma"'),
        (rbd.life_data([5, 5, 5]), "exponential2", "without a location"),
        (rbd.life_data([0, 5], time_upper=[5, 9]), "gamma", "could have come at one time"),
        (rbd.life_data([5, 9], "LL"), "exponential", "no unit is known to have worked"),
        (rbd.life_data([1, 1, 9, 9], "LSLS", count=[3, 1, 1, 3]), "weibull", "no maximum"),
        (rbd.life_data([5, 9], "SS"), "weibull", 'no failure.*fix "shape"'),
        (rbd.life_data([0, 5, 9]), "weibull", "no failure at time 0"),
        (rbd.life_data([1, 1.1, 2, 9, 70, 400]), "weibull3", "keeps rising"),
    ],
)
def test_data_without_a_fit_say_why(data, law, words):
    with pytest.raises(rbd.NoFitError, match=words):
        rbd.fit(data, law)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"law": "wiebull"}, 'mean "weibull"'),
        ({"method": "lsq"}, "mle, rry, rrx"),
        ({"bounds": "fischer"}, 'mean "fisher"'),
        ({"confidence": 90}, "between 0 and 1"),
        ({"fixed": {"shpae": 2}}, 'mean "shape"'),
        ({"fixed": {"shape": 0}}, "above 0"),
        ({"fixed": {"shape": math.nan}}, "finite"),
        ({"fixed": {"location": 3}}, "before the first failure"),
        ({"law": "exponential", "fixed": {"rate": 1, "mean": 1}}, "not both"),
        ({"mode": "wear"}, "no failure has the mode"),
    ],
)
def test_wrong_options(options, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.fit([3, 5, 9], **options)


def test_weibayes():
    data = rbd.life_data([100, 200], "SS", count=[3, 1])
    found = rbd.fit(data, "weibull", fixed={"shape": 2}, confidence=0.95)
    scale = math.sqrt(70_000 / -math.log(0.05))
    assert found.bounds["scale"] == pytest.approx((scale, math.inf))
    assert (found.bounds_method, found.aicc, found.reliability(50).high) == ("weibayes", None, 1)
    assert "no estimate" in found.warnings[0]
    assert np.mean([law.scale < scale for law in found.draws(2000)]) == pytest.approx(
        0.05, abs=0.015
    )
    for law, fixed in (("lognormal", {"sigma": 0.5}), ("gamma", {"shape": 3})):
        bound = rbd.fit(data, law, fixed=fixed)
        assert log_likelihood(data, law, bound.parameters) == pytest.approx(math.log(0.1))


def test_ranking():
    times = np.random.default_rng(3).lognormal(2, 1.2, 300)
    ranking = rbd.rank_laws(times)
    assert ranking.best.law.kind == "lognormal"
    assert {fit.family.name for fit in ranking.fits} | {*ranking.refused} == {*FAMILIES}
    assert [fit.aicc for fit in ranking.fits] == sorted(fit.aicc for fit in ranking.fits)
    assert ranking.best.aicc == pytest.approx(4 - 2 * ranking.best.log_likelihood + 12 / 297)
    alone = rbd.rank_laws([7])
    assert (alone.best.aicc, len(alone.fits)) == (None, 2)
    assert "too few" in alone.warnings[0]
    with pytest.raises(CancelledError):
        rbd.rank_laws(times, budget=Budget(cancelled=True))


def test_anderson_darling_is_the_usual_one_for_complete_data():
    found = rbd.fit(LATE, "normal")
    q = stats.norm.cdf(np.sort(LATE.lower), found.law.mean, found.law.sd)
    expected = -40 - np.mean((2 * np.arange(40) + 1) * np.log(q * (1 - q[::-1])))
    assert found.anderson_darling == pytest.approx(expected)


def test_modes_compete():
    data = rbd.life_data([2, 3, 5, 10, 20], "FFFFS", mode=["seal", "gear", "seal", "seal", None])
    modes = rbd.fit_modes(data, "exponential")
    assert {name: fit.law.rate for name, fit in modes.fits.items()} == pytest.approx(
        {"seal": 3 / 40, "gear": 1 / 40}
    )
    assert modes.law.chances(10)[0] == pytest.approx(math.exp(-1))
    assert rbd.fit(data, "exponential", mode="gear").law == modes.fits["gear"].law
    mixed = rbd.fit_modes(data, {"seal": "weibull", "gear": "exponential"})
    assert [part.kind for part in mixed.draws(1)[0].parts] == ["weibull", "exponential"]


def test_covariates_agree_with_least_squares():
    generator = np.random.default_rng(4)
    x = generator.uniform(30, 31, 25)
    y = 2 * x - 55 + generator.normal(0, 0.3, 25)
    found = regress(rbd.life_data(np.exp(y)), FAMILIES["lognormal"], x)
    line, unscaled = np.polyfit(x, y, 1, cov="unscaled")
    assert found.coefficients == pytest.approx(line[::-1])
    assert found.covariance[:2, :2] == pytest.approx(found.sigma**2 * unscaled[::-1, ::-1], 1e-5)
    assert found.covariance[2, 2] == pytest.approx(1 / 50, 1e-5)


RANKS = (np.arange(1, 41) - 0.3) / 40.4


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        ("exponential", {"rate": 0.02}),
        ("exponential2", {"rate": 0.02, "location": 30}),
        ("weibull3", {"shape": 1.7, "scale": 80, "location": 30}),
        ("rayleigh", {"scale": 7}),
        ("gamma", {"shape": 2.5, "scale": 9}),
        ("loglogistic", {"mu": 3, "sigma": 0.4}),
        ("extreme_value", {"location": 90, "scale": 8}),
    ],
)
@pytest.mark.parametrize("method", ["rry", "rrx"])
def test_rank_regression_finds_the_law_of_points_in_line(law, parameters, method):
    frozen, arguments = FROZEN[law.rstrip("23")](**parameters)
    found = rbd.fit(frozen.ppf(RANKS, *arguments), law, method)
    assert found.parameters == pytest.approx(parameters, rel=1e-5)
    assert found.correlation == pytest.approx(1)


def test_rank_regression_is_least_squares():
    x, y = np.log(np.sort(LATE.lower)), np.log(-np.log1p(-RANKS))
    assert rbd.fit(LATE, "weibull", "rry").law.shape == pytest.approx(np.polyfit(x, y, 1)[0])
    assert rbd.fit(LATE, "weibull", "rrx").law.shape == pytest.approx(1 / np.polyfit(y, x, 1)[0])
    best = optimize.minimize_scalar(lambda b: np.sum((y - b * (x - math.log(150))) ** 2)).x
    assert rbd.fit(LATE, "weibull", "rry", {"scale": 150}).law.shape == pytest.approx(best)


def test_a_line_that_the_suspensions_contradict_is_flagged():
    data = rbd.life_data([10, 11, 12, 13, 500], "FFFFS", count=[1, 1, 1, 1, 50])
    assert "speak against this line" in rbd.fit(data, "weibull", "rrx").warnings[-1]
    assert not rbd.fit(LATE, "lognormal", "rrx").warnings
