"""Likelihoods of life data from scipy.stats, which share no code with the product's."""

import contextlib

import numpy as np
from scipy import optimize, stats

from rbd_editor import NoFitError, fit, life_data

FROZEN = {
    "exponential": lambda rate, location=0: (stats.expon, (location, 1 / rate)),
    "weibull": lambda shape, scale, location=0: (stats.weibull_min, (shape, location, scale)),
    "rayleigh": lambda scale: (stats.rayleigh, (0, scale)),
    "normal": lambda mean, sd: (stats.norm, (mean, sd)),
    "lognormal": lambda mu, sigma: (stats.lognorm, (sigma, 0, np.exp(mu))),
    "gamma": lambda shape, scale: (stats.gamma, (shape, 0, scale)),
    "logistic": lambda location, scale: (stats.logistic, (location, scale)),
    "loglogistic": lambda mu, sigma: (stats.fisk, (1 / sigma, 0, np.exp(mu))),
    "extreme_value": lambda location, scale: (stats.gumbel_l, (location, scale)),
}


def log_likelihood(data, kind, parameters):
    with np.errstate(all="ignore"):
        law, p = FROZEN[kind](**parameters)
        terms = np.where(data.is_exact, law.logpdf(data.lower, *p), law.logsf(data.lower, *p))
        if data.is_interval.any():
            start = np.where(data.lower > 0, data.lower, -np.inf)
            early = law.cdf(data.upper, *p) - law.cdf(start, *p)
            late = law.sf(start, *p) - law.sf(data.upper, *p)
            chance = np.where(law.cdf(start, *p) < 0.5, early, late)
            terms = np.where(data.is_interval, np.log(chance), terms)
        return float(np.nan_to_num(terms @ data.count, nan=-1e300, neginf=-1e300))


def greatest(function, low, high):
    found = optimize.minimize_scalar(
        lambda x: -function(x), bounds=(low, high), method="bounded", options={"xatol": 1e-6}
    )
    return -found.fun


def mixed_sample(generator, size=30, shape=2.0, scale=100.0):
    """Weibull lives: some suspended, some known only between inspections, and some tied."""
    lives = scale * generator.weibull(shape, size)
    ends, step = scale * generator.uniform(0.3, 2.5, size), scale / 3
    status = np.where(lives > ends, "S", generator.choice(["F", "F", "I"], size))
    start = np.where(status == "I", np.floor(lives / step) * step, np.minimum(lives, ends))
    upper = np.where(status == "I", start + step, np.nan)
    return life_data(start, status, time_upper=upper, count=generator.integers(1, 3, size))


def coverage(law, truth, units, bounds, trials):
    """The share of 90% bounds that hold each parameter, R at the true B30, and B10."""
    frozen, arguments = FROZEN[law.rstrip("23")](**truth)
    generator, covered = np.random.default_rng(7), []
    b10, b30 = frozen.ppf([0.1, 0.3], *arguments)
    for lives in frozen.rvs(*arguments, size=(trials, units), random_state=generator):
        ends = generator.uniform(0, 300, units)
        with contextlib.suppress(NoFitError):
            found = fit(life_data(np.minimum(lives, ends), lives < ends), law, bounds=bounds)
            spans = [(found.reliability(b30), 0.7), (found.b_life(10), b10)]
            covered.append(
                [found.bounds[name][0] <= x <= found.bounds[name][1] for name, x in truth.items()]
                + [span.low[0] <= x <= span.high[0] for span, x in spans]
            )
    assert len(covered) > 0.9 * trials
    return np.mean(covered, axis=0)
