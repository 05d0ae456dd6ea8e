"""Interpolation and integration of logarithms that are given on an evenly spaced grid."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rbd_editor.common.arrays import Array

# A value is interpolated from this many points on each side.
MARGIN = 6
_STENCIL = np.arange(1 - MARGIN, MARGIN + 1)
_OTHERS = np.array([np.delete(_STENCIL, place) for place in range(len(_STENCIL))])
# Lagrange's polynomials, in powers of the distance from the middle of a cell.
_LAGRANGE = np.array([np.poly(others - 0.5) for others in _OTHERS]).T / (
    (_STENCIL[:, None] - _OTHERS).prod(axis=1)
)
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)


def _weights(fractions: Array) -> Array:
    return np.vander(fractions - 0.5, len(_STENCIL)) @ _LAGRANGE


_TO_GAUSS_NODES = _weights((_GAUSS_NODES + 1) / 2).T


def _windows(values: Array, before: int = 0, after: int = 0) -> Array:
    """The stencil of each cell of the last axis, which goes on straight past both ends."""
    first, last = values[..., :1], values[..., -1:]
    head = first + (values[..., 1:2] - first) * np.arange(1 - MARGIN - before, 0)
    tail = last + (last - values[..., -2:-1]) * np.arange(1, MARGIN + 1 + after)
    return sliding_window_view(np.concatenate([head, values, tail], -1), len(_STENCIL), axis=-1)


def interpolated(rows: Array, places: Array) -> Array:
    """Every row at these places, counted in cells. Before the first, rows go on straight."""
    inside = np.clip(places, 0, rows.shape[-1] - 1)
    cells = inside.astype(np.intp)
    values = (_windows(rows)[:, cells] * _weights(inside - cells)).sum(axis=-1)
    return values + (rows[:, 1:2] - rows[:, :1]) * np.minimum(places, 0)


def shifted(rows: Array, cells: Array) -> Array:
    """Each row, read further on by its own number of cells."""
    whole = np.floor(cells).astype(np.intp)
    before, size = max(-int(whole.min()), 0), rows.shape[-1]
    windows = _windows(rows, before, max(int(whole.max()), 0))
    weights = _weights(cells - whole)
    return np.array(
        [
            np.einsum("ij,j->i", row[start : start + size], weight)
            for row, start, weight in zip(windows, whole + before, weights, strict=True)
        ]
    )


def integrals_onwards(
    logarithms: Array, step: float, tails: Array | None = None
) -> tuple[Array, Array]:
    """Logarithms of each row's integrals: from each point on, and from minus infinity on.

    `tails` are those from the last point on, where they are known better than by going straight.
    """
    cells = np.empty_like(logarithms)
    for row, windows, out in zip(logarithms, _windows(logarithms), cells, strict=True):
        level = np.maximum(row[:-1], row[1:])
        nodes = np.ascontiguousarray(windows[:-1]) @ _TO_GAUSS_NODES - level[:, None]
        # The bounds only bite where values are too small to matter and too rough to interpolate.
        out[:-1] = level + np.log(np.exp(nodes.clip(-50, 5)) @ _GAUSS_WEIGHTS / 2)
    cells[:, -1] = _beyond(logarithms[:, -1], logarithms[:, -2])
    if tails is not None:
        cells[:, -1] = tails - np.log(step)
    onwards = np.logaddexp.accumulate(cells[:, ::-1], axis=1)[:, ::-1]
    whole = np.logaddexp(onwards[:, 0], _beyond(logarithms[:, 0], logarithms[:, 1]))
    return onwards + np.log(step), whole + np.log(step)


def _beyond(outer: Array, inner: Array) -> Array:
    return outer - np.log(np.maximum(inner - outer, 1e-8))
