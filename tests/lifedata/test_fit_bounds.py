"""Bounds, against profiles found by brute force, and by how often they cover the truth."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import rbd_editor as rbd
from tests.life_oracles import FROZEN, coverage, greatest, log_likelihood, mixed_sample

MIXED = mixed_sample(np.random.default_rng(5), 15)
Z = stats.norm.ppf(0.95)


@pytest.mark.parametrize("law", ["weibull", "normal", "gamma", "loglogistic", "exponential"])
def test_covariance_is_the_inverse_of_the_curvature(law):
    found = rbd.fit(MIXED, law)
    centre = np.array([*found.parameters.values()])

    def height(point):
        return log_likelihood(MIXED, law, dict(zip(found.free, point, strict=True)))

    steps = np.diag(1e-4 * centre)
    signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [
            sum(i * j * height(centre + i * a + j * b) for i, j in signs) / (4 * a.sum() * b.sum())
            for a in steps
        ]
        for b in steps
    ]
    assert found.covariance == pytest.approx(np.linalg.inv(-np.array(hessian)), rel=1e-4)


def test_fisher_bounds_of_a_normal_sample():
    found = rbd.fit([11, 12, 14, 19], "normal")
    sd, z10 = math.sqrt(9.5), stats.norm.ppf(0.1)
    assert found.bounds["mean"] == pytest.approx((14 - Z * sd / 2, 14 + Z * sd / 2))
    assert found.bounds["sd"] == pytest.approx(sd * np.exp(np.array([-Z, Z]) / math.sqrt(8)))
    reach = Z * math.sqrt(1 / 4 + z10**2 / 8)
    assert found.b_life(10).low == pytest.approx(14 + sd * (z10 - reach))
    assert found.unreliability(14 + sd * z10).high == pytest.approx(stats.norm.cdf(z10 + reach))


# The scale at which each law has the unreliability q at time t.
SCALES = {
    "weibull": lambda shape, t, q: t / (-math.log1p(-q)) ** (1 / shape),
    "gamma": lambda shape, t, q: t / special.gammaincinv(shape, q),
}
FEW = rbd.life_data([30, 70, 100], "FFS", count=[1, 1, 200])


@pytest.mark.parametrize("data", [MIXED, FEW])
@pytest.mark.parametrize("law", SCALES)
def test_likelihood_ratio_bounds_are_where_the_profile_has_fallen(law, data):
    found = rbd.fit(data, law, bounds="likelihood_ratio")

    def height(shape, scale):
        return log_likelihood(data, law, {"shape": shape, "scale": scale})

    def through(t, q):
        return greatest(lambda x: height(math.exp(x), SCALES[law](math.exp(x), t, q)), -2, 3)

    life, q = found.b_life(10), found.unreliability(20)
    heights = [
        *(through(t, 0.1) for t in (*life.low, *life.high)),
        *(through(20, end) for end in (*q.low, *q.high)),
        *(greatest(lambda x, b=b: height(b, math.exp(x)), 2, 25) for b in found.bounds["shape"]),
    ]
    assert heights == pytest.approx([found.log_likelihood - Z**2 / 2] * 6, abs=1e-4)


def test_bounds_of_the_three_parameter_weibull_follow_its_profile():
    data = rbd.life_data(200 + 100 * np.random.default_rng(6).weibull(2.2, 60))
    found = rbd.fit(data, "weibull3")
    level = found.log_likelihood - Z**2 / 2
    for name, ends in found.bounds.items():
        heights = [rbd.fit(data, "weibull3", fixed={name: end}).log_likelihood for end in ends]
        assert heights == pytest.approx([level] * 2, abs=2e-3)

    def depth(point):
        shape, location = point
        scale = SCALES["weibull"](shape, b10 - location, 0.1)
        return -log_likelihood(
            data, "weibull", {"shape": shape, "scale": scale, "location": location}
        )

    b10 = found.b_life(10).low[0]
    best = optimize.minimize(depth, [2, 195], method="Nelder-Mead", options={"xatol": 1e-2})
    assert -best.fun == pytest.approx(level, abs=2e-3)


def test_the_lower_bound_on_an_exponential_location_is_exact():
    times = np.array([110, 125, 130, 170, 210, 300])
    mean = (times - 110).sum() / 5
    lowest = 110 - mean / 6 * stats.f.ppf(0.95, 2, 10)
    assert rbd.fit(times, "exponential2").bounds["location"] == pytest.approx((lowest, 110))


@pytest.mark.parametrize("bounds", ["fisher", "likelihood_ratio"])
def test_90_percent_bounds_cover_about_90_percent(bounds):
    shares = coverage("weibull", {"shape": 1.8, "scale": 100}, 60, bounds, 400)
    # Three standard errors of 400 trials.
    assert shares == pytest.approx([0.9] * 4, abs=0.045)


@pytest.mark.parametrize("bounds", ["fisher", "likelihood_ratio"])
def test_bounds_stay_in_range_with_one_failure(bounds):
    for found in rbd.rank_laws(rbd.life_data([3, 90], "FS"), "mle", 0.999, bounds=bounds).fits:
        r, lives = found.reliability([0, 1e-12, 5, 1e12]), found.b_life([1e-6, 50, 99.99])
        assert (np.diff([0 * r.low, r.low, r.value, r.high, 1 + 0 * r.low], axis=0) >= 0).all()
        assert ((lives.low >= 0) & (lives.low <= lives.value) & (lives.value <= lives.high)).all()
        assert all(found.bounds[n][0] >= 0 for n in found.free if found.family.is_positive(n))


def test_a_tiny_unreliability_keeps_its_digits():
    q = rbd.fit([1, 2, 3, 6], "exponential").unreliability(3e-20)
    assert [*q.low, *q.value] == pytest.approx([1e-20 * math.exp(-Z / 2), 1e-20], rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("law", "bounds"),
    [("weibull", "fisher"), ("gamma", "likelihood_ratio"), ("weibull3", "likelihood_ratio")],
)
def test_drawn_laws_spread_as_the_bounds_say(law, bounds):
    found = rbd.fit(40 + 100 * np.random.default_rng(8).weibull(2, 80), law, bounds=bounds)
    drawn, r = np.array([each.chances(120)[0] for each in found.draws(400)]), found.reliability(120)
    assert [np.mean(drawn < r.low), np.mean(drawn > r.high)] == pytest.approx([0.05] * 2, abs=0.033)
    assert found.laws_at([0] * len(found.free))[0].parameters() == pytest.approx(
        found.law.parameters()
    )


@pytest.mark.parametrize("law", FROZEN)
def test_the_mean_life_is_the_integral_of_r(law):
    found = rbd.fit(MIXED, law, fixed={"location": -9} if law in ("weibull", "exponential") else {})
    frozen, arguments = FROZEN[law](**found.parameters)
    value, low, high = found.mean_life
    with np.errstate(all="ignore"):
        assert value == pytest.approx(
            integrate.quad(frozen.sf, 0, 1e4, arguments, points=[100, 400])[0], 1e-3
        )
    assert low < value < high
