"""Polynomials on a panel, as Chebyshev series through values at nodes that include both ends."""

import numpy as np
from numpy.polynomial import chebyshev

from rbd_editor.common.arrays import Array

TERMS = 16
EPSILON = float(np.finfo(float).eps)
_NODES = -np.cos(np.pi * np.arange(TERMS) / (TERMS - 1))
TO_VALUES = chebyshev.chebvander(_NODES, TERMS - 1)
TO_SERIES = np.linalg.inv(TO_VALUES)
# From a series to that of its integral from the left end, on a panel of width 1.
TO_INTEGRAL = chebyshev.chebint(np.eye(TERMS), lbnd=-1) / 2
AREAS = TO_INTEGRAL.sum(axis=0)


def nodes_between(low: Array, high: Array) -> Array:
    """One row a panel. The ends lie just inside it, on the right side of any jump."""
    times = low[:, None] + (high - low)[:, None] * (_NODES + 1) / 2
    inset = np.minimum(16 * EPSILON * high, (high - low) / 200)
    times[:, 0], times[:, -1] = low + inset, high - inset
    return times


def terms_at(times: Array, low: Array, high: Array) -> Array:
    """Along a new first axis: each term of a series, and one more for its integral."""
    place = np.clip(2 * (times - low) / (high - low) - 1, -1, 1)
    terms = np.empty((TERMS + 1, *place.shape))
    terms[0], terms[1] = 1, place
    place *= 2
    for n in range(2, TERMS + 1):
        np.multiply(place, terms[n - 1], out=terms[n])
        terms[n] -= terms[n - 2]
    return terms
