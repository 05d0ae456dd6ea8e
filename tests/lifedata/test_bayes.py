import mpmath
import numpy as np
import pytest

import rbd_editor as rbd


def on_a_grid(x, weights, level):
    """The mean and a quantile of prior times likelihood."""
    share = (np.cumsum(weights) - weights / 2) / weights.sum()
    return np.average(x, weights=weights), np.interp(level, share, x)


def test_a_rate_against_bayes_rule():
    found = rbd.bayes("rate", prior_failures=2.5, prior_time=300, failures=2, total_time=900).rate
    x = np.linspace(0, 0.05, 100_001)
    weights = x**1.5 * np.exp(-300 * x) * (900 * x) ** 2 * np.exp(-900 * x)
    assert (found.estimate, found.limit) == pytest.approx(on_a_grid(x, weights, 0.9), rel=1e-5)
    assert found.interval == pytest.approx(on_a_grid(x, weights, [0.05, 0.95])[1], rel=1e-5)


def test_a_reliability_against_bayes_rule():
    found = rbd.bayes("reliability", prior_failures=1.5, prior_successes=9, failures=1, units=20)
    r, x = found.reliability, np.linspace(0, 1, 100_001)
    weights = x**8 * (1 - x) ** 0.5 * x**19 * (1 - x)
    assert (r.estimate, r.limit) == pytest.approx(on_a_grid(x, weights, 0.1), rel=1e-5)
    assert r.interval == pytest.approx(on_a_grid(x, weights, [0.05, 0.95])[1], rel=1e-5)
    assert found.unreliability.limit == pytest.approx(1 - r.limit)


@pytest.mark.parametrize("mean", [1e-12, 3])
@pytest.mark.parametrize("factor", [1.05, 3, 5.5])
def test_a_gamma_prior_has_its_mean_and_percentile(mean, factor):
    prior = rbd.bayes("rate", mean=mean, worst=factor * mean, total_time=1).prior
    assert prior.failures / prior.time / mean == pytest.approx(1)
    below = mpmath.gammainc(prior.failures, 0, factor * mean * prior.time, regularized=True)
    assert below == pytest.approx(0.95) and prior.failures > 0.09


@pytest.mark.parametrize(("mean", "worst"), [(0.9, 0.75), (0.2, 0.05)])
def test_a_beta_prior_has_its_mean_and_percentile(mean, worst):
    prior = rbd.bayes("reliability", mean=mean, worst=worst, certainty=0.9, units=1).prior
    assert prior.successes / (prior.successes + prior.failures) == pytest.approx(mean)
    below = mpmath.betainc(prior.successes, prior.failures, 0, worst, regularized=True)
    assert below == pytest.approx(0.1)


def test_a_tiny_chance_of_failure_behaves_as_a_rate():
    q = rbd.bayes("reliability", mean=0.999999999999, worst=0.999999999997, units=10**12)
    rate = rbd.bayes("rate", mean=1e-12, worst=3e-12, total_time=1e12)
    assert q.unreliability.limit / rate.rate.limit == pytest.approx(1)


def test_jeffreys_prior_and_a_prior_that_the_test_belies():
    assert rbd.bayes("rate", total_time=100).rate.limit == pytest.approx(2.70554 / 200, rel=1e-5)
    hopeful = {"mean": 1e-9, "worst": 2e-9, "total_time": 1000}
    assert rbd.bayes("rate", **hopeful, failures=3).warnings
    assert not rbd.bayes("rate", **hopeful, failures=0).warnings


@pytest.mark.parametrize(
    ("figure", "inputs", "words"),
    [
        ("rate", {}, '"total_time" is missing'),
        ("rate", {"units": 3}, "belongs to a reliability"),
        ("rate", {"mean": 1, "worst": 1}, "greater than its mean"),
        ("rate", {"mean": 1, "worst": 7}, "No prior"),
        ("rate", {"mean": 1, "worst": 1.0001}, "too close"),
        ("rate", {"mean": 1, "worst": 2, "prior_time": 1}, "Leave out"),
        ("reliability", {"mean": 0.9, "worst": 0.95}, "less than its mean"),
        ("reliability", {"units": 1, "failures": 2}, "more failures than trials"),
    ],
)
def test_refusals(figure, inputs, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.bayes(figure, **inputs)
