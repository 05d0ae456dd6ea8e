"""Accelerated tests, against closed forms and a likelihood written with scipy.stats."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import rbd_editor as rbd
from rbd_editor.lifedata.accelerated.model import LAWS

K = 8.617333262e-5
NAN = math.nan
# stress, time, status, count, time_upper
ROWS = [
    (60, 3000, "S", 6, NAN),
    (85, 1400, "F", 1, NAN),
    (85, 2250, "F", 2, NAN),
    (85, 2500, "I", 1, 3000),
    (85, 3000, "S", 4, NAN),
    (105, 500, "L", 1, NAN),
    (105, 760, "F", 1, NAN),
    (105, 1000, "I", 3, 1500),
    (105, 1900, "F", 1, NAN),
    (125, 190, "F", 1, NAN),
    (125, 330, "F", 1, NAN),
    (125, 470, "F", 2, NAN),
    (125, 700, "S", 1, NAN),
]
STRESS, TIME, STATUS, COUNT, UPPER = (np.array(column) for column in zip(*ROWS, strict=True))
TERM = 1 / (K * (STRESS + 273.15)) - 1 / (K * 313.15)
SCIPY = {
    "weibull": lambda life, s: stats.weibull_min(1 / s, scale=life),
    "exponential": lambda life, s: stats.expon(scale=life),
    "rayleigh": lambda life, s: stats.weibull_min(2, scale=life),
    "lognormal": lambda life, s: stats.lognorm(s, scale=life),
    "loglogistic": lambda life, s: stats.fisk(1 / s, scale=life),
    "normal": lambda life, s: stats.norm(life, s * life),
    "logistic": lambda life, s: stats.logistic(life, s * life),
    "extreme_value": lambda life, s: stats.gumbel_l(life, s * life),
}


def data(unit=1.0, stress=STRESS):
    return rbd.life_data(TIME * unit, STATUS, time_upper=UPPER * unit, count=COUNT, stress=stress)


def height(law, log_life, energy, sigma):
    """With the life at 40 °C."""
    f = SCIPY[law](np.exp(log_life + energy * TERM), sigma)
    chances = f.pdf(TIME), f.sf(TIME), f.cdf(TIME), f.cdf(np.fmax(UPPER, TIME)) - f.cdf(TIME)
    return np.log(np.select([letter == STATUS for letter in "FSLI"], chances)) @ COUNT


def information(law, point):
    def at(p):
        return height(law, p[0], p[1], math.exp(p[2]))

    steps = np.diag([1e-3, 1e-4, 1e-3])
    return -np.array(
        [
            [
                (at(point + a + b) - at(point + a - b) - at(point - a + b) + at(point - a - b))
                / (4 * a.sum() * b.sum())
                for a in steps
            ]
            for b in steps
        ]
    )


@pytest.mark.parametrize("law", LAWS)
def test_the_fit_is_the_peak_and_the_bounds_are_its_curvature(law):
    fit = rbd.alt(data(), law, "arrhenius", 40)
    point = np.array([math.log(fit.life(40).value[0]), fit.activation_energy, math.log(fit.sigma)])
    assert fit.log_likelihood == pytest.approx(height(law, *point[:2], fit.sigma), abs=1e-9)
    size = 3 if fit.fits_shape else 2
    covariance = np.linalg.inv(information(law, point)[:size, :size])
    for step in np.pad(1e-3 * np.linalg.cholesky(covariance).T, ((0, 0), (0, 3 - size))):
        up, down = (height(law, *p[:2], math.exp(p[2])) for p in (point + step, point - step))
        assert up == pytest.approx(down, abs=1e-8) and up < fit.log_likelihood
    margins = stats.norm.ppf(0.95) * np.sqrt(covariance.diagonal())
    for bounds, value, margin in zip(
        (np.log(fit.bounds["life"]), fit.bounds["activation_energy"]), point, margins, strict=False
    ):
        assert np.subtract(bounds, value) == pytest.approx([-margin, margin], rel=2e-3)
    r = SCIPY[law](math.exp(point[0]), fit.sigma).sf(20000)
    assert fit.law.chances(20000.0)[0] == pytest.approx(r, rel=1e-9)
    assert fit.at_use.b_life(10).low[0] > 0


@pytest.mark.parametrize("law", ["weibull", "normal"])
def test_likelihood_ratio_bounds_are_on_the_profile(law):
    fit = rbd.alt(data(), law, "arrhenius", 40, bounds="likelihood_ratio")
    life, energy = math.log(fit.life(40).value[0]), fit.activation_energy
    low, high = math.log(fit.bounds["life"][0]), fit.bounds["activation_energy"][1]
    for fall, start in (
        (lambda p: -height(law, low, p[0], p[1]), energy + (life - low) / TERM.mean()),
        (lambda p: -height(law, p[0], high, p[1]), life - (high - energy) * TERM.mean()),
    ):
        least = optimize.minimize(fall, [start, fit.sigma], method="Nelder-Mead", tol=1e-4).fun
        assert 2 * (fit.log_likelihood + least) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=5e-3)


def test_two_exponential_levels_have_a_closed_form():
    rows = rbd.life_data([100, 300, 400, 10, 30], "FFSFF", stress=[2, 2, 2, 4, 4])
    fit = rbd.alt(rows, "exponential", "inverse_power", 1)
    assert fit.exponent == pytest.approx(math.log2(400 / 20))
    assert fit.law.rate == pytest.approx(1 / 8000)
    assert fit.acceleration_factor([1, 4]).value == pytest.approx([1, 400])
    assert fit.slope_bounds[1] - fit.exponent == pytest.approx(stats.norm.ppf(0.95) / math.log(2))
    assert fit.staged.line.slope == pytest.approx(fit.exponent)


def test_complete_lognormal_data_are_a_regression_and_its_tests():
    stress = np.repeat([10, 20, 40], [4, 5, 6])
    logs = np.random.default_rng(1).normal(9 - 2 * np.log(stress), stress / 40)
    fit = rbd.alt(rbd.life_data(np.exp(logs), stress=stress), "lognormal", "inverse_power", 5)
    line = stats.linregress(-np.log(stress), logs)
    groups, counts = [logs[stress == s] for s in (10, 20, 40)], np.array([4, 5, 6])
    variances = np.array([group.var() for group in groups])
    within, about_line = variances @ counts / 15, np.var(logs + line.slope * np.log(stress))
    assert (fit.exponent, fit.shape) == pytest.approx((line.slope, math.sqrt(about_line)))
    assert fit.common_shape.statistic == pytest.approx(counts @ np.log(within / variances))
    assert fit.common_shape.p_value == pytest.approx(math.exp(-fit.common_shape.statistic / 2))
    assert fit.linearity.statistic == pytest.approx(15 * math.log(about_line / within))
    means = stats.linregress(-np.log([10, 20, 40]), [group.mean() for group in groups])
    assert fit.staged.line.slope == pytest.approx(means.slope)
    assert fit.staged.sigma == pytest.approx(np.sqrt(variances) @ counts / 15)


def test_the_staged_fit_refits_each_scale_with_the_pooled_shape():
    times = {1: np.array([50, 90, 140, 210]), 2: np.array([11, 14, 23])}
    rows = rbd.life_data(np.concatenate([*times.values()]), stress=[1] * 4 + [2] * 3)
    shapes = [stats.weibull_min.fit(t, floc=0)[0] for t in times.values()]
    shape = np.average(shapes, weights=[4, 3])
    scales = [np.mean(t**shape) ** (1 / shape) for t in times.values()]
    staged = rbd.alt(rows, "weibull", "inverse_power", 1).staged
    expected = shape, math.log2(scales[0] / scales[1])
    assert (1 / staged.sigma, staged.line.slope) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "logistic"])
def test_units_of_time_and_stress_change_nothing(law):
    def figures(relation, use, unit=1.0, stress=STRESS, **options):
        fit = rbd.alt(data(unit, stress), law, relation, use, **options)
        lives = np.divide(fit.bounds["life"], unit)
        return pytest.approx([fit.slope, fit.shape, *fit.slope_bounds, *lives], rel=1e-6)

    usual = figures("arrhenius", 40).expected
    assert usual == figures("arrhenius", 313.15, 1e-12, STRESS + 273.15, stress_unit="K")
    assert usual == figures("arrhenius", 104, 1e12, STRESS * 1.8 + 32, stress_unit="°F")
    assert figures("inverse_power", 40).expected == figures("inverse_power", 4e10, 60, STRESS * 1e9)


def test_the_bounds_cover_about_as_often_as_they_say():
    random, stress, hits = np.random.default_rng(7), np.repeat([85, 105, 125], 25), []
    scales = 50000 * np.exp(0.6 / K * (1 / (stress + 273.15) - 1 / 313.15))
    for _ in range(300):
        times = scales * random.weibull(2, len(stress))
        rows = rbd.life_data(np.minimum(times, 3000), times < 3000, stress=stress)
        bounds = rbd.alt(rows, "weibull", "arrhenius", 40).bounds
        truths = {"activation_energy": 0.6, "life": 50000, "shape": 2}
        hits.append([bounds[name][0] < x < bounds[name][1] for name, x in truths.items()])
    assert np.mean(hits, axis=0) == pytest.approx(0.9, abs=0.05)


def test_laws_drawn_at_the_use_stress_scatter_as_the_bounds_say():
    fit = rbd.alt(data(), "weibull", "arrhenius", 40)
    laws = fit.at_use.draws(2000)
    b10 = fit.at_use.b_life(10)
    lives = [law.scale * (-math.log(0.9)) ** (1 / law.shape) for law in laws]
    assert np.quantile(lives, [0.05, 0.95]) == pytest.approx([b10.low[0], b10.high[0]], rel=0.1)


def test_known_lives():
    stress, life = np.array([40, 60, 70]), [340.24, 293.11, 208.56]
    found = rbd.alt_from_lives(stress, life, "arrhenius", 25, shape=2)
    line = stats.linregress(1 / (K * (stress + 273.15)), np.log(life))
    assert found.activation_energy == pytest.approx(0.137, abs=5e-4)
    margin = stats.t.ppf(0.95, 1) * line.stderr
    assert found.slope_bounds == pytest.approx((line.slope - margin, line.slope + margin))
    assert found.law.scale == pytest.approx(math.exp(line.intercept + line.slope / (K * 298.15)))
    two = rbd.alt_from_lives([2, 4], [80, 10], "inverse_power", 1)
    assert two.life(1).value == pytest.approx([640])
    assert two.law is None and math.isnan(two.slope_bounds[0])


@pytest.mark.parametrize(
    ("time", "status", "stress", "words"),
    [
        ([1, 2, 3], "FFF", [80, 80, 80], "only one stress level"),
        ([1, 2, 3], "FFF", [80, 80, 80 + 1e-12], "only one stress level"),
        ([1, 2, 3], "SSS", [80, 90, 90], "no failure"),
        ([9, 2, 3], "SFF", [80, 90, 90], "at one stress level, 90 °C"),
        ([9, 7, 3], "FFL", [80, 80, 90], "before its first inspection"),
        ([9, 2, 2, 1], "FFFS", [80, 90, 90, 80], 'no "shape"'),
        ([5, 5, 5, 5], "LSLS", [80, 80, 90, 90], 'no "shape"'),
        ([9, 2, 3], "FFF", [80, -273.15, 90], "row 2: the stress must be above absolute zero"),
        ([9, 2, 3], "FFF", [80, 90, NAN], "row 3: it has no stress"),
        ([9, 2, 3], "FFF", None, 'no "stress"'),
        ([9, 0, 3, 5], "FFFF", [80, 90, 90, 80], "time 0"),
        ([9e9, 8e9, 2, 3], "FFFF", [80, 80, 80.1, 80.1], "beyond all measure"),
    ],
)
def test_refusals(time, status, stress, words):
    with pytest.raises(rbd.InputError, match=words):
        rbd.alt(rbd.life_data(time, status, stress=stress), "weibull", "arrhenius", 25)


def test_a_fixed_shape_gives_a_fit_where_the_data_give_none():
    rows = rbd.life_data([80, 10], stress=[2, 4])
    assert rbd.alt(rows, "weibull", "inverse_power", 1, shape=3).law.scale == pytest.approx(640)
    with pytest.raises(rbd.InputError, match="use stress must be above 0"):
        rbd.alt(rows, "weibull", "inverse_power", 0, shape=3)


def test_failures_at_time_0_give_no_exponential_fit_either():
    rows = rbd.life_data([3, 2, 0], stress=[80, 90, 120])
    with pytest.raises(rbd.NoFitError, match="time 0"):
        rbd.alt(rows, "exponential", "arrhenius", 85)


def test_warnings():
    def said(rows, use):
        return " ".join(rbd.alt(rows, "weibull", "arrhenius", use).warnings)

    assert said(data(), 60) == ""
    assert "far extrapolation" in said(data(), 0)
    assert "Life grows with stress" in said(data(stress=200 - STRESS), 60)
    assert "kelvin" in said(data(stress=STRESS + 273.15), 333.15)
    unlike = rbd.life_data([99, 100, 101, 102, 1, 5, 30, 90], stress=[80] * 4 + [90] * 4)
    assert "shape differs" in said(unlike, 80)
