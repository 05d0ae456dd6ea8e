"""The drift law against 100-digit arithmetic, and against units followed one by one."""

import mpmath as mp
import numpy as np
import pytest

import rbd_editor as rbd
from rbd_editor.laws.drift import Drift
from rbd_editor.model.time_unit import with_time_unit
from tests.builders import single

BASE = {"initial_mean": 10, "initial_sd": 0.5, "period": 100}
LAWS = {
    "up": Drift(**BASE, lower=7, upper=13, mean_drift=1, sd_drift=0.125),
    "down, one limit": Drift(**BASE, lower=6, mean_drift=-2, sd_drift=0.5, power=0.5),
    "spread alone": Drift(**BASE, lower=8, upper=14, sd_drift=1),
    "both close": Drift(**BASE, lower=8, upper=13, mean_drift=0.5, sd_drift=1, power=2),
    "through the middle": Drift(**BASE, lower=9.75, upper=14, mean_drift=1),
    "starts outside": Drift(**BASE, lower=11, upper=14, mean_drift=1),
    "away from its limit": Drift(**BASE, upper=11, mean_drift=-1),
    "tight": Drift(**BASE | {"initial_sd": 2**-4}, lower=9, upper=11, mean_drift=0.125),
}
each_law = pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)


def reliability(law, t):
    def scores(limit):
        for tau in (0, (t / law.period) ** law.power):
            mean = law.initial_mean + law.mean_drift * mp.mpf(tau)
            yield (limit - mean) / (law.initial_sd + law.sd_drift * tau)

    high = mp.inf if law.upper is None else min(scores(law.upper))
    low = -mp.inf if law.lower is None else max(scores(law.lower))
    return max(mp.ncdf(high) - mp.ncdf(low), 0)


@each_law
def test_figures_are_precise_in_both_tails(law):
    with mp.workdps(200):
        for t in map(mp.mpf, (1e-6, 1, 50, 250, 700, 1500, 1e5, 1e9, 1e20)):
            r, step = reliability(law, t), t * mp.mpf(10) ** -40
            assert law.chances(float(t)) == pytest.approx((r, 1 - r), rel=1e-9, abs=1e-300)
            if r > 1e-100:
                hazard = float(mp.log(r / reliability(law, t + step)) / step)
                assert law.hazard(float(t)) == pytest.approx(hazard, rel=1e-8, abs=1e-130)


@each_law
def test_it_is_the_share_of_units_that_never_left_the_limits(law):
    times, rank = np.linspace(0, 800, 81), np.random.default_rng(2).normal(size=(20_000, 1))
    mean, sd = law.spread_at(times)
    values = mean + sd * rank
    within = (values > (law.lower or -np.inf)) & (values < (law.upper or np.inf))
    r = law.chances(times)[0]
    assert r == pytest.approx(np.logical_and.accumulate(within, axis=1).mean(axis=0), abs=0.012)
    assert (np.diff(r) <= 0).all()


@each_law
def test_quantiles_invert_it(law):
    first, last = law.chances([0, np.inf])[1]
    shares = first + (last - first) * np.array([1e-3, 0.3, 0.9, 0.999])
    if first < last:
        assert law.chances(law.quantile(shares))[1] == pytest.approx(shares, rel=1e-9)
    assert law.quantile([first / 2]) == 0
    assert last == 1 or law.quantile([(1 + last) / 2]) == np.inf


def test_many_laws_are_inverted_at_once():
    columns = np.array([law.parameters() for law in LAWS.values()]).T
    with np.errstate(all="ignore"):
        times = Drift.time_at(np.full(len(LAWS), 2.0), tuple(columns))
    assert times.tolist() == [law.time_reaching(np.array(2.0)) for law in LAWS.values()]


def test_the_mean_life_is_the_integral_or_absent():
    law = LAWS["up"]
    with mp.workdps(20):
        expected = mp.quad(lambda t: reliability(law, t), [0, 200, 400, 800, 2400])
    assert rbd.life(single({"life": law})).mttf == pytest.approx(float(expected), rel=1e-7)
    # 1e-57 of these never fail. The mean life of the rest is that of 100·(64 − 8z)/(32 + 2z).
    nearly_all = Drift(
        initial_mean=0, initial_sd=8, upper=64, mean_drift=32, sd_drift=2, period=100
    )
    mean = mp.quad(lambda z: 100 * (64 - 8 * z) / (32 + 2 * z) * mp.npdf(z), [-10, -3, 0, 3, 8])
    assert rbd.life(single({"life": nearly_all})).mttf == pytest.approx(float(mean), rel=1e-7)
    # R falls as 1/t.
    assert rbd.life(single({"life": LAWS["spread alone"]})).mttf is None


def test_another_time_unit_changes_only_the_period():
    project = single({"life": LAWS["down, one limit"]}, mission_time=240)
    in_days = with_time_unit(project, "d")
    assert rbd.evaluate(in_days).reliability == pytest.approx(rbd.evaluate(project).reliability)


@pytest.mark.parametrize(("limits", "why"), [({}, "or both"), ({"lower": 2, "upper": 2}, "below")])
def test_it_needs_limits_in_order(limits, why):
    with pytest.raises(rbd.InputError, match=why):
        rbd.law("drift", **BASE, **limits)


def test_a_drift_away_from_its_limit_is_decided_when_new_by_both_methods():
    life = rbd.law("drift", initial_mean=0, initial_sd=1, upper=1, mean_drift=-1, period=100)
    project = rbd.series(rbd.block("A", life, repair=rbd.law("exponential", mean=1)))
    within = float(mp.ncdf(1))
    assert rbd.availability(project).steady == pytest.approx(within)
    assert rbd.simulate(project, runs=4000).mission_availability.value == pytest.approx(
        within, abs=0.02
    )
