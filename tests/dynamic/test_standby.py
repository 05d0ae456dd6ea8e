"""Standby with any law, against closed forms, quadrature and simulation."""

import numpy as np
import pytest
from scipy import integrate, special

from rbd_editor.common.errors import TooComplexError
from rbd_editor.dynamic import effort
from rbd_editor.dynamic.spare import Spare
from rbd_editor.dynamic.standby import Unit, standby_life
from rbd_editor.dynamic.unlike_spares import unlike_spares
from rbd_editor.laws.catalogue import LAWS, Competing
from rbd_editor.laws.fixed import Constant, Fixed
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.location_scale import Loglogistic
from rbd_editor.laws.normal_family import Lognormal, Normal
from tests.dynamic.figures import assert_same_life, chances, close, mean_life, rate, weibull
from tests.dynamic.simulation import standby_lives, worst_deviation


def cold(*lives):
    return standby_life(tuple(map(Unit, lives)), 1, 1.0)


@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_gamma_lives_add_up_to_a_gamma_life(scale):
    life = cold(*(Gamma(shape=shape, scale=scale) for shape in (0.3, 1.5, 2.2)))
    times = scale * np.geomspace(1e-30, 500, 200)
    assert_same_life(life, Gamma(shape=4, scale=scale), times, 1e-8)


def test_narrow_normal_lives_add_up_to_a_normal_life():
    life = cold(Normal(mean=1000, sd=3), Normal(mean=5000, sd=4))
    assert_same_life(life, Normal(mean=6000, sd=5), np.linspace(5900, 6100, 50), 1e-7)


@pytest.mark.parametrize(
    ("laws", "expected"),
    [
        ([weibull(0.25, 10, 300)] * 3, 3 * (300 + 10 * 24)),
        ([weibull(50)] * 2, 2000 * special.gamma(1.02)),
        ([weibull(2, 1e-9), weibull(0.5, 1e12)], 2e12),
        ([Loglogistic(mu=0, sigma=0.9)] * 2, 2 / np.sinc(0.9)),
        ([Lognormal(mu=0, sigma=3)] * 2, 2 * np.exp(4.5)),
        ([Constant(value=0.1), rate(1), Constant(value=0.2)], 1.3),
        ([Competing(parts=(rate(1), Constant(value=2)))] * 3, -3 * np.expm1(-2)),
    ],
)
def test_mean_lives_of_cold_units_add_up(laws, expected):
    assert mean_life(cold(*laws)) == close(expected, 1e-8)


def test_a_tail_too_heavy_for_a_mean_stays_so():
    assert mean_life(cold(*[Loglogistic(mu=3, sigma=1)] * 2)) == np.inf


def test_small_unreliability_just_after_the_locations():
    life = cold(weibull(0.5, 1, 256), weibull(0.5, 1, 512))
    assert chances(life, [767, 768, 768 + 2.0**-36])[1] == close([0, 0, np.pi / 4 * 2**-36], 1e-5)


@pytest.mark.parametrize("time", [100, 1000, 4000])
def test_a_warm_spare_against_quadrature(time):
    life, dormant = weibull(1.5), weibull(0.8, 3000)

    def taken_over(call):
        age = 1000 * (call / 3000) ** (0.8 / 1.5)
        return float(life.density(call) * life.chances(age + time - call)[0])

    area = integrate.quad(taken_over, 0, time, epsabs=0, epsrel=1e-11)[0]
    block = standby_life((Unit(life), Unit(life, dormant)), 1, 0.9)
    assert chances(block, time)[0] == close(life.chances(time)[0] + 0.9 * area, 1e-8)


def test_fixed_chances_do_not_depend_on_time():
    life = standby_life((Unit(Fixed(unreliability=1e-9)),) * 2, 1, 1 - 2**-30)
    expected = 1e-9 * (2**-30 + (1 - 2**-30) * 1e-9)
    assert chances(life, [0, 1, 1e300])[1] == close([expected] * 3, 1e-12)
    assert not life.hazard(np.array([0, 1, 1e300])).any()


def test_hazard_at_time_zero():
    pairs = [cold(weibull(shape, 1), weibull(shape, 1)) for shape in (0.4, 0.5, 0.6)]
    assert [life.hazard(np.zeros(1))[0] for life in pairs] == close([np.inf, np.pi / 4, 0], 1e-7)


def as_gamma(law):
    """The same law, in a form that is not taken for a constant rate."""
    return law and Gamma(shape=1, rate=law.rate)


@pytest.mark.parametrize(("k", "rates"), [(1, (1, 2, 3)), (3, (1, 2, 1, 4, 4)), (2, (1, 2, 3, 4))])
def test_integration_agrees_with_the_chain(k, rates):
    units = tuple(Unit(rate(value), rate(value / 5)) for value in rates)
    disguised = tuple(Unit(*map(as_gamma, unit)) for unit in units)
    times = np.geomspace(1e-7, 5, 40)
    assert_same_life(standby_life(disguised, k, 0.99), standby_life(units, k, 0.99), times, 1e-7)


def test_histories_agree_with_independent_positions():
    unit = Unit(weibull(1.5), weibull(1.2, 4000))
    with np.errstate(all="ignore"):
        life = unlike_spares([Spare(unit.life, None), *[Spare(*unit)] * 3], (0, 0), 1.0)
    assert_same_life(life, standby_life((unit,) * 5, 2, 1.0), np.geomspace(1, 6e3, 40), 1e-7)


EARLY = Normal(mean=500, sd=400)
WORN = Competing(parts=(rate(1e-3), Constant(value=900)))
BLOCKS = {
    "like cold": ([Unit(weibull(2))] * 9, 4),
    "unlike hot": ([Unit(law, law) for law in (weibull(2), EARLY, WORN)], 1),
    "hot with a location": ([Unit(weibull(2, 500, 300), weibull(2, 500, 300))] * 4, 2),
    "warm with a location": ([Unit(weibull(0.7, 500, 300), weibull(2, 900, 400))] * 3, 1),
    "shelf life": ([Unit(weibull(2), Constant(value=1200))] * 3, 1),
    "warm bathtub": ([Unit(Competing.typical(1000), rate(3e-4))] * 2, 1),
    "warm and failed at 0": ([Unit(EARLY, rate(3e-4))] * 4, 2),
    "unlike, failed at 0": ([Unit(EARLY), Unit(EARLY), Unit(EARLY, EARLY), Unit(EARLY)], 2),
    "three unlike spares": (
        [Unit(weibull(2, scale), weibull(2, 3000)) for scale in (900, 500, 1500, 700, 1100, 400)],
        3,
    ),
    **{kind: ([Unit(law.typical(1000))] * 3, 2) for kind, law in LAWS.items()},
}


@pytest.mark.parametrize("name", BLOCKS)
def test_against_simulation(name):
    units, k = BLOCKS[name]
    life = standby_life(tuple(units), k, 0.9)
    runs = 20_000 if isinstance(units[0].life, Competing) else 200_000
    assert worst_deviation(life, standby_lives(units, k, 0.9, runs)) < 4.5


def test_hot_units_with_a_perfect_switch_are_a_vote():
    laws = weibull(0.5), weibull(3, 800, 100), EARLY
    times = np.geomspace(1e-3, 3e3, 30)
    a, b, c = (law.chances(times)[1] for law in laws)
    life = standby_life(tuple(Unit(law, law) for law in laws), 2, 1.0)
    assert chances(life, times)[1] == close(a * b + a * c + b * c - 2 * a * b * c, 1e-8)


def test_a_time_gives_the_same_figure_in_any_company_and_h_rises():
    life = cold(weibull(1.5), weibull(0.7))
    times = np.concatenate([[0], np.geomspace(1e-300, 1e305, 5000)])
    together = life.cumulative_hazard(times)
    assert (together[1:] >= together[:-1]).all()
    assert list(together[::50]) == [life.cumulative_hazard(t[None])[0] for t in times[::50]]


@pytest.mark.parametrize(
    ("units", "k", "reason"),
    [
        ([Unit(weibull(2, 100 + place)) for place in range(6)], 2, "at most 3 spares"),
        ([Unit(weibull(2, 100, place)) for place in range(4)], 2, "location"),
        ([Unit(Constant(value=5), rate(1))] * 2, 1, "cold or hot"),
    ],
)
def test_what_is_out_of_reach_is_refused(units, k, reason):
    with pytest.raises(TooComplexError, match=reason):
        standby_life(tuple(units), k, 1.0)


def test_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr(effort, "_ALLOWANCE", 1e4)
    with pytest.raises(TooComplexError, match="accurately"):
        cold(weibull(2.345), weibull(2))
