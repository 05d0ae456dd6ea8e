"""Load sharing with any law, against closed forms, quadrature and simulation."""

import numpy as np
import pytest
from scipy import integrate

from rbd_editor.common.errors import TooComplexError
from rbd_editor.dynamic.load_sharing import load_sharing_life
from rbd_editor.laws.catalogue import LAWS, Competing
from rbd_editor.laws.fixed import Constant, Fixed
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.location_scale import Loglogistic
from rbd_editor.laws.normal_family import Lognormal, Normal
from tests.dynamic.figures import assert_same_life, chances, close, mean_life, rate, weibull
from tests.dynamic.simulation import load_sharing_lives, worst_deviation


@pytest.mark.parametrize(("shape", "scale", "n"), [(0.5, 1e-9, 3), (4, 1e12, 8)])
def test_under_a_proportional_load_the_last_unit_fails_at_the_mean_of_the_lives(shape, scale, n):
    life = load_sharing_life(Gamma(shape=shape, scale=scale), n, 1, 1)
    times = scale * np.geomspace(1e-20 if shape < 1 else 0.1, 15, 60)
    assert_same_life(life, Gamma(shape=n * shape, scale=scale / n), times, 1e-7)


@pytest.mark.parametrize(("n", "k", "exponent"), [(4, 1, 10), (5, 2, 0.3), (50, 46, 2)])
def test_the_grid_agrees_with_the_chain(n, k, exponent):
    life = load_sharing_life(Gamma(shape=1, rate=1), n, k, exponent)
    times = np.geomspace(1e-20, 15 / n, 60)
    assert_same_life(life, load_sharing_life(rate(1), n, k, exponent), times, 1e-7)


@pytest.mark.parametrize("time", [100, 1000, 2500])
def test_a_pair_against_quadrature(time):
    law = weibull(2.5)

    def survivor_lasts(first):
        return float(2 * law.density(first) * law.chances(first + 2**1.7 * (time - first))[0])

    area = integrate.quad(survivor_lasts, 0, time, epsabs=0, epsrel=1e-11)[0]
    expected = law.chances(time)[0] ** 2 + area
    assert chances(load_sharing_life(law, 2, 1, 1.7), time)[0] == close(expected, 1e-7)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (Loglogistic(mu=0, sigma=0.9), 1 / np.sinc(0.9)),
        (Loglogistic(mu=0, sigma=1), np.inf),
        (Lognormal(mu=0, sigma=4), np.exp(8)),
    ],
)
def test_heavy_tails_keep_their_mean(law, expected):
    assert mean_life(load_sharing_life(law, 2, 1, 1)) == close(expected, 1e-7)


@pytest.mark.parametrize(
    "law",
    [
        # A limited population, and a drift that sweeps all units past a limit, are out of reach.
        *(law.typical(1000) for kind, law in LAWS.items() if kind not in ("limited", "drift")),
        LAWS["drift"].typical(1000).changed(lower=None, sd_drift=0),
        weibull(0.6, 500, 300),
        weibull(2, 500, -200),
        Normal(mean=300, sd=400),
        Competing(parts=(Fixed(reliability=0.8), weibull(2))),
    ],
    ids=lambda law: law.kind,
)
def test_against_simulation(law):
    runs = 10_000 if isinstance(law, Competing) else 100_000
    with np.errstate(invalid="ignore"):
        lives = np.nan_to_num(load_sharing_lives(law, 4, 2, 1.5, runs), nan=np.inf)
    assert worst_deviation(load_sharing_life(law, 4, 2, 1.5), lives) < 4.5


def test_without_extra_load_the_units_are_independent():
    times = np.geomspace(1, 3e3, 20)
    life = load_sharing_life(weibull(2), 3, 1, 0)
    assert chances(life, times)[1] == close(weibull(2).chances(times)[1] ** 3, 1e-8)


def test_causes_that_begin_at_different_times_are_refused():
    with pytest.raises(TooComplexError, match="different times"):
        load_sharing_life(Competing(parts=(rate(1), Constant(value=2))), 3, 1, 1)
