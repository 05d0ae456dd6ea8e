"""Units with constant failure rates, against closed forms in high precision."""

import mpmath
import numpy as np
import pytest

from rbd_editor.dynamic.chain import ChainLife
from rbd_editor.dynamic.load_sharing import load_sharing_life
from rbd_editor.dynamic.standby import Unit, standby_life
from rbd_editor.laws.gamma import Gamma
from tests.dynamic.figures import assert_same_life, chances, close, mean_life, rate


def cold(*rates):
    return standby_life(tuple(Unit(rate(value)) for value in rates), 1, 1.0)


def hazards_of_sum(rates, time):
    """H and the hazard of a sum of exponential lives with distinct rates."""
    with mpmath.workdps(400):
        rates = [mpmath.mpf(value) for value in rates]
        terms = [
            mpmath.exp(-a * time) * mpmath.fprod(b / (b - a) for b in rates if b != a)
            for a in rates
        ]
        return float(-mpmath.log(sum(terms))), float(mpmath.fdot(terms, rates) / sum(terms))


def test_a_tiny_unreliability_keeps_its_digits():
    assert chances(cold(1e-8, 1e-8, 1e-8), 10)[1] == close(1.666666541667e-22, 1e-12)


@pytest.mark.parametrize(
    "rates", [(1e-9, 10, 1e-4, 3), (1e-3, 1e-3 + 1e-15, 1e-3 - 1e-12), (10, 1e-9, 1.000001e-9)]
)
def test_stiff_and_nearly_equal_rates(rates):
    times = np.concatenate([np.geomspace(1e-12, 1e30, 43), [1e300]])
    cumulative, hazard = zip(*(hazards_of_sum(rates, time) for time in times), strict=True)
    assert cold(*rates).cumulative_hazard(times) == close(cumulative, 1e-13)
    assert cold(*rates).hazard(times) == close(hazard, 1e-13)


def test_fifty_like_units_have_a_gamma_life_far_into_the_tail():
    times = np.concatenate([np.geomspace(1, 1e14, 60), [1e290]])
    assert_same_life(cold(*[1e-3] * 50), Gamma(shape=50, rate=1e-3), times, 1e-11)


def test_unlike_warm_spares_with_two_running():
    spares = [Unit(rate(value), rate(2e-4)) for value in (2e-3, 1.5e-3, 3e-3)]
    life = standby_life((Unit(rate(1e-3)), *spares), 2, 0.95)
    assert chances(life, 400)[0] == close(0.8001455785655, 1e-12)


def test_a_chain_too_large_to_keep_is_tabulated():
    lives = [rate(1e-3 * (1 + place)) for place in range(8)]
    life = standby_life(tuple(Unit(law, law) for law in lives), 1, 1.0)
    times = np.geomspace(1e-3, 3e3, 20)
    expected = np.prod([law.chances(times)[1] for law in lives], axis=0)
    assert not isinstance(life, ChainLife)
    assert chances(life, times)[1] == close(expected, 1e-10)


def test_a_spare_that_never_fails_leaves_only_the_switch():
    life = standby_life((Unit(rate(1e-3)), Unit(rate(0))), 1, 0.9)
    assert chances(life, [0, 1e3, 1e300])[0] == close([1, 0.9 + 0.1 / np.e, 0.9], 1e-14)
    assert mean_life(life) == np.inf


def test_load_sharing():
    assert chances(load_sharing_life(rate(1e-3), 3, 1, 2), 400)[0] == close(0.7078402619422, 1e-12)
    expected = sum(1e3 / left * (left / 50) ** 10 for left in range(1, 51))
    assert mean_life(load_sharing_life(rate(1e-3), 50, 1, 10)) == close(expected, 1e-10)


def test_a_chain_with_a_cycle_is_rejected():
    with pytest.raises(ValueError, match="returns"):
        ChainLife(np.array([[0, 1.0], [1, 0]]), np.ones(2))
