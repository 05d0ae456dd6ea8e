import math

import numpy as np
import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.lifedata.stress_strength import Spread, spread_of
from rbd_editor.present.stress_strength import densities_plot


def test_normal_laws():
    found = rbd.stress_strength(
        *(rbd.law("normal", mean=m, sd=s) for m, s in ((300, 40), (450, 30)))
    )
    assert (found.safety_margin, found.safety_factor, found.loading_roughness) == (3, 1.5, 0.8)
    assert (found.unreliability, found.reliability_index) == pytest.approx((1.349898e-3, 3))


@pytest.mark.parametrize(
    ("law", "same"),
    [
        (rbd.law("weibull", shape=0.3, scale=1e-9), stats.weibull_min(0.3, scale=1e-9)),
        (rbd.law("weibull", shape=40, scale=5, location=900), stats.weibull_min(40, 900, 5)),
        (rbd.law("lognormal", mu=20, sigma=3), stats.lognorm(3, scale=math.exp(20))),
        (rbd.law("gamma", shape=0.2, scale=7), stats.gamma(0.2, scale=7)),
        (rbd.law("extreme_value", location=1, scale=9), stats.gumbel_l(1, 9)),
        (rbd.law("logistic", location=1, scale=9), stats.logistic(1, 9)),
        (rbd.law("truncated_normal", mean=1, sd=2), stats.truncnorm(-0.5, np.inf, 1, 2)),
        (rbd.law("loglogistic", mu=0, sigma=0.49), stats.fisk(1 / 0.49)),
        (rbd.law("loglogistic", mu=0, sigma=0.05), stats.fisk(20)),
    ],
)
def test_means_and_deviations(law, same):
    found = spread_of(law)
    assert (found.mean / same.mean(), found.sd / same.std()) == pytest.approx((1, 1), rel=1e-8)


def test_figures_that_do_not_exist():
    heavy, exact = rbd.law("loglogistic", mu=0, sigma=0.5), rbd.law("constant", value=4)
    assert spread_of(rbd.law("loglogistic", mu=0, sigma=1)) == Spread(None, None)
    found = rbd.stress_strength(heavy, exact)
    assert (found.safety_margin, found.safety_factor) == (None, pytest.approx(8 / math.pi))
    assert rbd.stress_strength(exact, exact).safety_margin is None
    with pytest.raises(rbd.InputError, match="distributions"):
        rbd.stress_strength(exact, rbd.law("fixed", reliability=0.5))


def test_the_plot_holds_both_laws_however_narrow():
    stress, strength = rbd.law("normal", mean=-5, sd=1e-3), rbd.law("weibull", shape=3, scale=900)
    plot = densities_plot(rbd.law("stress_strength", stress=stress, strength=strength))
    for line in plot.lines:
        assert line.y[line.y > 1e-4 * line.y.max()].size > 100
    assert plot.lines[0].y.max() == pytest.approx(398.94, rel=1e-3)
