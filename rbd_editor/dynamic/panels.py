"""Many integrals at once, each refined on its own, to a relative tolerance."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.effort import Effort

_DEGREE = 20
_NODES = (1 - np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)) / 2
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, _DEGREE))
_MOMENTS = np.array([0 if n % 2 else 1 / (1 - n * n) for n in range(_DEGREE + 1)])
# Clenshaw-Curtis weights on [0, 1], then the last coefficients, which overstate the error.
_RULES = np.vstack([_MOMENTS @ _TO_COEFFICIENTS, _TO_COEFFICIENTS[-2:]]).T
_TOLERANCE = 1e-9
_NEGLIGIBLE = 1e-290
_NARROWEST = 1e-12
# Small enough for the processor's cache.
_PANELS_AT_ONCE = 600


def integrate_each(
    integrands: Callable[[Indices, Array], Array],
    edges: Array,
    owners: Indices,
    known: Array,
    effort: Effort,
) -> Array:
    """Adds to column `owners[i]` of `known` the integrals over row i of the ascending `edges`.

    `integrands` takes the row of each panel and its points, and gives one layer of non-negative
    values for each row of `known`.
    """
    rows, columns = np.nonzero(edges[:, 1:] > edges[:, :-1])
    low, high = edges[rows, columns], edges[rows, columns + 1]
    settled = known.copy()
    while rows.size:
        effort.spend(rows.size * len(_NODES) * 0.6)
        width = high - low
        sums = np.empty((len(known), rows.size, _RULES.shape[1]))
        for first in range(0, rows.size, _PANELS_AT_ONCE):
            some = slice(first, first + _PANELS_AT_ONCE)
            points = low[some, None] + width[some, None] * _NODES
            sums[:, some] = integrands(rows[some], points) @ _RULES
        areas, errors = sums[..., 0] * width, np.abs(sums[..., 1:]).sum(axis=-1) * width
        owner = owners[rows]
        totals = settled + _by_owner(areas, owner, known.shape[1])
        rough = (errors > _TOLERANCE * totals[:, owner] + _NEGLIGIBLE).any(axis=0)
        rough &= width > _NARROWEST
        settled += _by_owner(areas[:, ~rough], owner[~rough], known.shape[1])
        middle = (low + high)[rough] / 2
        low, high = np.append(low[rough], middle), np.append(middle, high[rough])
        rows = np.tile(rows[rough], 2)
    return settled


def _by_owner(areas: Array, owners: Indices, count: int) -> Array:
    return np.array([np.bincount(owners, row, count) for row in areas], dtype=float)
