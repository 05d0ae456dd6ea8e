"""Literal event simulations, which share nothing with the product but the laws."""

import numpy as np

from rbd_editor.laws.base import chances_of


def standby_lives(units, k, switch, runs):
    generator = np.random.default_rng(1)
    failures = np.column_stack([unit.life.sample(generator, runs) for unit in units[:k]]).clip(0)
    ended, rows = np.full(runs, np.inf), np.arange(runs)
    for life, dormant in units[k:]:
        place = failures.argmin(axis=1)
        now = failures[rows, place]
        sound, used, age = np.isfinite(now), np.zeros(runs), np.zeros(runs)
        if dormant is not None:
            sound &= dormant.sample(generator, runs) > now
            used[sound] = dormant.cumulative_hazard(now[sound])
            aged = used > life.cumulative_hazard(0.0)
            age = now if dormant == life else np.where(aged, life.time_reaching(used), 0)
        stuck = sound & (generator.random(runs) >= switch)
        ended[stuck] = np.minimum(ended, now)[stuck]
        end_age = life.time_reaching(used + generator.standard_exponential(runs))
        with np.errstate(invalid="ignore"):
            later = np.where(np.isinf(end_age), np.inf, now + np.maximum(end_age - age, 0))
        failures[rows[sound], place[sound]] = later[sound]
    return np.minimum(ended, failures.min(axis=1))


def load_sharing_lives(life, n, k, exponent, runs):
    ages = life.sample(np.random.default_rng(1), runs * n).reshape(runs, n).clip(0)
    now, age = np.zeros(runs), np.zeros(runs)
    for left, failure in zip(range(n, k - 1, -1), np.sort(ages).T, strict=False):
        now, age = now + (failure - age) / (n / left) ** exponent, failure
    return now


def worst_deviation(survival, lives):
    """The largest gap between the simulated and the calculated R, in standard errors."""
    shares = [0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998]
    times = np.quantile(np.minimum(lives, 1e300), shares, method="lower")
    times = np.concatenate([[0], times * (1 - 1e-9), times * (1 + 1e-9)])
    r, q = chances_of(survival.cumulative_hazard(times))
    seen = (lives > times[:, None]).mean(axis=1)
    return (np.abs(seen - r) / (np.sqrt(r * q / len(lives)) + 1 / len(lives))).max()
