"""Quantiles of the gamma and beta laws, and the binomial tails, precise at both ends.

A chance comes as a pair with its complement, and the smaller of the two is the one that is used.
"""

import numpy as np
from scipy import special

from rbd_editor.common.bisection import first_true
from rbd_editor.common.numbers import complement
from rbd_editor.design.poisson import poisson_tails

Pair = tuple[float, float]

# From this shape on, scipy's incomplete gamma function is wrong far out in a tail.
_LARGE = 1e5


def pair(chance: float) -> Pair:
    return chance, complement(chance)


def flipped(chances: Pair) -> Pair:
    return chances[1], chances[0]


def lower_tail(confidence: float) -> Pair:
    """The level of the lower end of a two-sided interval."""
    outside = complement(confidence) / 2
    return outside, 1 - outside


def reaches(chances: Pair, level: Pair) -> bool:
    return chances[0] >= level[0] if level[0] < level[1] else chances[1] <= level[1]


def gamma_quantile(shape: float, level: Pair) -> float:
    """At scale 1: half of χ² with 2·shape degrees of freedom."""
    below, above = level
    if shape >= _LARGE:
        holds = np.vectorize(lambda x: reaches(flipped(poisson_tails(shape - 1, x)), level))
        return float(first_true(lambda x: holds(x) & (x > shape / 2), 1, 2 * shape, probes=1)[0])
    if below < above:
        return float(special.gammaincinv(shape, below))
    return float(special.gammainccinv(shape, above))


def beta_tails(a: float, b: float, x: Pair) -> Pair:
    """The chances below and above x."""
    if x[0] > x[1]:
        return flipped(beta_tails(b, a, flipped(x)))
    return float(special.betainc(a, b, x[0])), float(special.betaincc(a, b, x[0]))


def beta_quantile(a: float, b: float, level: Pair) -> Pair:
    """By bisection, since scipy's inverse can be far off where a or b is large."""
    if not reaches(beta_tails(a, b, (0.5, 0.5)), level):
        return flipped(_small_beta_quantile(b, a, flipped(level)))
    return _small_beta_quantile(a, b, level)


def _small_beta_quantile(a: float, b: float, level: Pair) -> Pair:
    holds = np.vectorize(lambda x: reaches(beta_tails(a, b, (x, 1 - x)), level))
    x = float(first_true(holds, 1, 0.5, probes=1)[0])
    return x, 1 - x


def binomial_tails(count: int, units: int, failing: Pair) -> Pair:
    """The chances that at most `count` of the units fail, and that more do."""
    if count >= units:
        return 1.0, 0.0
    return flipped(beta_tails(count + 1, units - count, failing))
