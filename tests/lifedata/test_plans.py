import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.lifedata.sequential import SequentialPlan


def at_most(c, n, p):
    return sum(math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(c + 1))


def poisson(c, mean):
    return sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(c + 1))


@pytest.mark.parametrize(
    ("reliability", "confidence", "failures", "units"),
    [
        (0.9, 0.9, 0, 22),
        (0.95, 0.95, 0, 59),
        (0.95, 0.95, 1, 93),
        (0.99, 0.95, 0, 299),
        (0.1, 0.99, 0, 2),
        (0.5, 0.5, 1, 3),
        (0.999999999, 0.9, 0, 2302585092),
    ],
)
def test_success_runs(reliability, confidence, failures, units):
    found = rbd.demonstration(reliability=reliability, confidence=confidence, failures=failures)
    assert found.units == units and found.confidence >= confidence - 1e-12


@pytest.mark.parametrize("failures", [0, 3])
def test_a_test_that_is_just_passed_shows_the_mtbf(failures):
    plan = rbd.demonstration(mtbf=500, failures=failures, confidence=0.8, units=4)
    assert poisson(failures, 4 * plan.test_time / 500) == pytest.approx(0.2)
    whole = rbd.demonstration(mtbf=500, failures=failures, confidence=0.8, test_time=100)
    assert whole.units == math.ceil(plan.total_time / 100) and whole.confidence > 0.8


@pytest.mark.parametrize("failures", [0, 2])
def test_a_known_shape_trades_time_for_units(failures):
    target = {"reliability": 0.95, "time": 100, "shape": 2.5, "failures": failures}
    time = rbd.demonstration(**target, units=8).test_time
    assert at_most(failures, 8, 1 - 0.95 ** ((time / 100) ** 2.5)) == pytest.approx(0.1)
    assert rbd.demonstration(**target, test_time=time * 1.0001).units == 8
    assert rbd.demonstration(**target, test_time=time * 0.9999).units == 9


def test_sampling_plans_are_the_least_by_brute_force():
    dice = random.Random(2)
    for _ in range(25):
        good = dice.randrange(0, 75)
        shares = good / 100, dice.randint(good + 25, 100) / 100
        alpha, beta = dice.choice([0.05, 0.1, 0.25]), dice.choice([0.01, 0.1, 0.25])
        p0, p1, a, b = (Fraction(str(x)) for x in (*shares, alpha, beta))
        plan = rbd.acceptance("attributes", *shares, producer_risk=alpha, consumer_risk=beta).plan

        def keeps(n, c, p0=p0, p1=p1, a=a, b=b):
            return at_most(c, n, p1) <= b and 1 - at_most(c, n, p0) <= a

        assert keeps(plan.units, plan.failures)
        assert not any(keeps(n, c) for n in range(plan.units) for c in range(n))


@pytest.mark.parametrize(
    ("ratio", "to_reject"),
    [(1.5, (67, 54, 52, 41)), (2, (23, 19, 18, 15)), (3, (10, 8, 8, 6)), (5, (5, 4, 4, 3))],
)
def test_fixed_time_tests_match_the_published_counts(ratio, to_reject):
    """The table has 55 for 54, which keeps both risks too."""
    risks = itertools.product((0.05, 0.1), repeat=2)
    for (alpha, beta), count in zip(risks, to_reject, strict=True):
        found = rbd.acceptance("fixed", ratio, 1, producer_risk=alpha, consumer_risk=beta)
        assert found.plan.failures + 1 == count and found.keeps_risks
        assert poisson(count - 1, found.plan.total_time) == pytest.approx(beta)
        assert 1 - poisson(count - 1, found.plan.total_time / ratio) <= alpha


@pytest.mark.parametrize(
    ("ratio", "time", "failures", "risks"),
    [(1.5, 45, 36, (12.0, 9.9)), (2, 18.8, 13, (9.6, 10.6)), (3, 4.3, 2, (17.5, 19.7))],
    ids=["IX-D", "XII-D", "XVII-D"],
)
def test_the_true_risks_of_handbook_fixed_time_plans(ratio, time, failures, risks):
    found = rbd.acceptance("fixed", ratio, 1, total_time=time, failures=failures)
    assert (100 * found.producer_risk, 100 * found.consumer_risk) == pytest.approx(risks, abs=0.06)
    assert not found.keeps_risks


@pytest.mark.parametrize(
    ("ratio", "accept", "reject", "risks"),
    [
        (
            2,
            (2.8, 4.18, 5.58, 6.96, 8.34, 9.74, 9.74, 9.74),
            (0.7, 2.08, 3.46, 4.86, 6.24, 7.62, 9.74),
            (22.3, 22.5),
        ),
        (
            3,
            (3.75, 5.4, 7.05, 8.7, 10.35, 10.35, 10.35),
            (0.57, 2.22, 3.87, 5.52, 7.17, 10.35),
            (11.1, 10.9),
        ),
        (3, (2.67, 4.32, 4.5), (0.36, 4.5), (18.2, 19.2)),
        (2, (1.72, 3.1, 4.5), (4.5,), (29.3, 29.9)),
    ],
    ids=["IV-D", "V-D", "VI-D", "VIII-D"],
)
def test_the_true_risks_of_handbook_sequential_plans(ratio, accept, reject, risks):
    plan = SequentialPlan(accept, (-math.inf,) * (len(accept) + 1 - len(reject)) + reject)
    found = 100 * plan.chances(ratio)[1], 100 * plan.chances(1)[0]
    assert found == pytest.approx(risks, abs=0.1)


@pytest.mark.parametrize(("wald", "mtbf"), [(False, 700), (False, 250), (True, 400)])
def test_the_sequential_test_against_simulation(wald, mtbf):
    plan = rbd.acceptance("sequential", 700, 250, consumer_risk=0.2, wald=wald).plan
    runs = np.random.default_rng(3).exponential(mtbf, (20_000, len(plan.accept))).cumsum(axis=1)
    verdicts = [plan.verdict(run, math.inf) for run in runs.tolist()]
    (accepted,), (rejected,), (time,) = plan.outcomes([mtbf])
    assert accepted + rejected == pytest.approx(1, abs=1e-12)
    assert np.mean([v.decision == "accept" for v in verdicts]) == pytest.approx(accepted, abs=0.01)
    assert np.mean([v.time for v in verdicts]) == pytest.approx(time, rel=0.02)


@pytest.mark.parametrize(
    ("ratio", "alpha", "beta"), [(2, 0.1, 0.1), (2, 0.01, 0.4), (10, 0.1, 0.1), (50, 1e-12, 1e-9)]
)
def test_exact_lines_keep_the_risks_with_little_to_spare(ratio, alpha, beta):
    found = rbd.acceptance("sequential", ratio, 1, producer_risk=alpha, consumer_risk=beta)
    assert 0.99 < found.producer_risk / alpha < 1 and 0.99 < found.consumer_risk / beta < 1


def test_walds_lines_miss_their_risks():
    found = rbd.acceptance("sequential", 2, 1, wald=True, failure_times=[1], elapsed=2)
    assert (found.plan.accept[0], found.plan.accept[-1]) == pytest.approx((4.4, 20.6), abs=0.01)
    assert not found.keeps_risks
    assert (found.verdict.decision, round(found.verdict.time, 2)) == ("continue", 5.78)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: rbd.demonstration(), "one target"),
        (lambda: rbd.demonstration(mtbf=1, reliability=0.5), "one target"),
        (lambda: rbd.demonstration(mtbf=1, shape=2), "constant"),
        (lambda: rbd.demonstration(mtbf=1, units=2, test_time=1), "follows from"),
        (lambda: rbd.demonstration(reliability=0.9, units=2), "Without a Weibull"),
        (lambda: rbd.demonstration(reliability=0.9, shape=2), '"time" is missing'),
        (lambda: rbd.demonstration(reliability=0.9, shape=9, time=1, test_time=1e-9), "1e15"),
        (lambda: rbd.acceptance("fixed", 1, 2), "must be greater"),
        (lambda: rbd.acceptance("attributes", 0.1, 0.1), "must be less"),
        (lambda: rbd.acceptance("attributes", 0.1, 0.100001), "too close"),
        (lambda: rbd.acceptance("attributes", 0, 1, units=2, failures=2), "more units"),
        (lambda: rbd.acceptance("sequential", 1.01, 1), "over 1000 failures"),
        (lambda: rbd.acceptance("sequential", 2, 1, failure_times=[3], elapsed=2), "after"),
        (lambda: rbd.acceptance("fixed", 2, 1, units=3), "another kind"),
        (lambda: rbd.acceptance("fixed", 2, 1, failures=3), '"total_time" is missing'),
    ],
)
def test_refusals(ask, words):
    with pytest.raises(rbd.InputError, match=words):
        ask()
