"""Adaptive integration over many orders of magnitude, a whole round of panels per call.

scipy's integrators ask for one point or one panel at a time and skip the ends of a panel. Here a
call runs the whole diagram, so points are batched; and the ends are sampled, so that no sharp
fall of a monotone function can hide between the nodes.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr

_DEGREE = 20
_NODES = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
# Clenshaw-Curtis weights on [0, 1]; the last Chebyshev coefficients measure the error.
_WEIGHTS = np.array([0 if n % 2 else 1 / (1 - n * n) for n in range(_DEGREE + 1)]) @ (
    _TO_COEFFICIENTS
)
_TAIL = _TO_COEFFICIENTS[-4:].T
_SPLITS = np.linspace(0, 1, 5)
_MOST_PANELS = 50_000
_TOLERANCE = 1e-11
_ROUNDING = 16 * np.finfo(float).eps


def geometric_edges(low: float, high: float) -> Array:
    """Panel edges from `low` to `high`, at most a factor of 10,000 apart."""
    return np.geomspace(low, high, int((np.log10(high) - np.log10(low)) / 4) + 2)


def integrate(integrands: Callable[[Array], Array], edges: Array) -> Array:
    """Integrals from the first to the last of the positive `edges`.

    `integrands` maps n points to m rows of n non-negative values; the result has m entries.
    """
    low, high = edges[:-1], edges[1:]
    settled = np.zeros(1)
    while low.size:
        if low.size > _MOST_PANELS:
            raise TooComplexError(tr("The reliability curve is too rough to be integrated."))
        span = np.log1p((high - low) / low)
        points = _spread(low, high, span, (_NODES + 1) / 2)
        values = integrands(points.ravel()).reshape(-1, *points.shape) * points
        areas = values @ _WEIGHTS * span
        errors = np.abs(values @ _TAIL).sum(axis=-1) * span
        totals = settled + areas.sum(axis=1)
        # The points themselves are rounded, which sets a floor on a panel's error.
        floor = _ROUNDING * np.ptp(values, axis=-1) + np.finfo(float).tiny
        rough = (errors > _TOLERANCE * totals[:, None] + floor).any(axis=0) & (span > _ROUNDING)
        settled = settled + areas[:, ~rough].sum(axis=1)
        cuts = _spread(low[rough], high[rough], span[rough], _SPLITS)
        low, high = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    return settled


def _spread(low: Array, high: Array, span: Array, fractions: Array) -> Array:
    points = low[:, None] + low[:, None] * np.expm1(span[:, None] * fractions)
    points[:, -1] = high
    return np.minimum(points, high[:, None])
