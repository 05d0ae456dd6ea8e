"""The life of n like units of which k must work. Arguments are arrays of one shape."""

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import chances_of


def group_cumulative_hazard(unit: Array, k: Array, n: Array) -> Array:
    """H of the group, from H of one unit."""
    r, q = chances_of(unit)
    spare = n - k
    # The smaller of r and q is the one that is known precisely.
    sound = q < r
    a, b, x = np.where(sound, spare + 1, k), np.where(sound, k, spare + 1), np.minimum(r, q)
    lower = special.betainc(a, b, x)
    upper = 1 - lower
    large = lower > 0.9
    upper[large] = special.betaincc(a[large], b[large], x[large])
    group_r, group_q = np.where(sound, upper, lower), np.where(sound, lower, upper)
    with np.errstate(all="ignore"):
        group = np.where(group_q < 0.5, -np.log1p(-group_q), -np.log(group_r))
        far = ((group_r < 1e-280) | (r < 1e-280)) & (spare > 0)
        group[far] = -_log_exactly_k(unit[far], k[far], n[far]) - np.log(
            _tail_over_first_term(r[far] / q[far], k[far], n[far])
        )
        return np.where(spare == 0, n * unit, group)


def group_hazard_factor(unit: Array, group: Array, k: Array, n: Array) -> Array:
    """The group's hazard over a unit's: k times the chance that a working group has no spare."""
    with np.errstate(all="ignore"):
        return k * np.where(unit > 100, 1, np.exp(_log_exactly_k(unit, k, n) + group))


def _log_exactly_k(unit: Array, k: Array, n: Array) -> Array:
    log_ways = -np.log1p(n) - special.betaln(n - k + 1, k + 1)
    return log_ways - k * unit + special.xlogy(n - k, -np.expm1(-unit))


def _tail_over_first_term(odds: Array, k: Array, n: Array) -> Array:
    """P(at least k work) / P(exactly k work), far in the tail, where the terms shrink."""
    total, term, working = np.ones_like(odds), np.ones_like(odds), k
    while (term > 1e-17).any():
        term = term * odds * (n - working) / (working + 1)
        total, working = total + term, working + 1
    return total
