"""The mean of curves from one time to each of many, by adaptive Chebyshev panels.

A whole round of panels is one call, since a call runs the whole diagram. The edges given must show
where the curves have peaks; jumps and kinks are found.
"""

from collections.abc import Callable

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.polynomials import (
    AREAS,
    EPSILON,
    TERMS,
    TO_INTEGRAL,
    TO_SERIES,
    nodes_between,
    terms_at,
)

_MOST_PANELS = 60_000
_SPLITS = np.linspace(0, 1, 4)


def means_since(
    curves: Callable[[Array], Array], since: float, times: Array, edges: Array, tolerance: float
) -> Array:
    """`curves` gives rows of values that are not negative. Every time is later than `since`."""
    ends = np.unique(times)
    inner = edges[(edges > since) & (edges < ends[-1])]
    # A few times get panels of their own, which saves refining for the sake of an early one.
    cuts = np.unique(np.concatenate([[since], inner, ends if len(ends) < 9 else ends[[0, -1]]]))
    low, high = cuts[:-1], cuts[1:]
    series = _series(curves, low, high)
    while True:
        widths = high - low
        before = np.cumsum(series @ AREAS * widths, axis=1)
        before = np.hstack([np.zeros((len(series), 1)), before[:, :-1]])
        panels = np.searchsorted(high, ends)
        terms = terms_at(ends, low[panels], high[panels])
        within = np.einsum("rpk,kp->rp", series[:, panels] @ TO_INTEGRAL.T, terms)
        areas = before[:, panels] + within * widths[panels]
        # A panel answers to the first of the times that it bears on.
        allowed = tolerance * np.abs(areas[:, np.searchsorted(ends, low, "right")]) + 1e-300
        errors = np.abs(series[..., -3:]).max(axis=-1) * widths
        rough = (errors > allowed).any(axis=0) & (widths > 1000 * EPSILON * high)
        if not rough.any():
            return np.maximum(areas / (ends - since), 0)[:, np.searchsorted(ends, times)]
        if len(low) + 2 * rough.sum() > _MOST_PANELS:
            raise TooComplexError(tr("The availability curve is too rough to be integrated."))
        split = low[rough, None] + widths[rough, None] * _SPLITS
        split[:, -1] = high[rough]
        new_low, new_high = split[:, :-1].ravel(), split[:, 1:].ravel()
        low, high = np.append(low[~rough], new_low), np.append(high[~rough], new_high)
        series = np.hstack([series[:, ~rough], _series(curves, new_low, new_high)])
        order = np.argsort(low)
        low, high, series = low[order], high[order], series[:, order]


def _series(curves: Callable[[Array], Array], low: Array, high: Array) -> Array:
    return curves(nodes_between(low, high).ravel()).reshape(-1, len(low), TERMS) @ TO_SERIES.T
