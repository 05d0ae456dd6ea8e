"""Finds the rows of a table that no other row beats."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.design.optimisation.effort import Effort

# Whole numbers: int64, or Python's own where they are too large for that.
Amounts = NDArray[Any]
_MOST_CELLS, _CHUNK, _MANY = 4_000_000, 256, 2000
_MOST_AXES = 8


def odds_of_failure(r: Array, q: Array) -> Array:
    """Their logarithm, which tells designs apart whether it is R or Q that is tiny."""
    with np.errstate(divide="ignore"):
        return np.log(q) - np.log(r)


def unbeaten(risks: Array, uses: Amounts, effort: Effort) -> Indices:
    """Less is better in every column. Of equal rows the first stays. They come by first risk."""
    if (
        len(risks) < _MANY
        or risks.shape[1] > 1
        or uses.shape[1] > _MOST_AXES
        or uses.dtype != np.int64
    ):
        return _unbeaten(risks, uses, effort)
    effort.spend(4 * uses.size)
    rows = _not_clearly_beaten(risks[:, 0], uses)
    return rows[_unbeaten(risks[rows], uses[rows], effort)]


def _not_clearly_beaten(risks: Array, uses: Amounts) -> Indices:
    """A first sifting with no sorting, on a grid whose cells may hold several amounts."""
    side = int(len(risks) ** (1 / uses.shape[1]))
    columns = [(column, int(column.max()) // side + 1) for column in uses.T]
    cells = tuple(column // width + 1 for column, width in columns)
    if math.prod(shape := [int(column.max()) + 1 for column in cells]) > _MOST_CELLS:
        return np.arange(len(risks))
    least = np.full(shape, np.inf)
    np.minimum.at(least.ravel(), np.ravel_multi_index(cells, shape), risks)
    for axis in range(len(shape)):
        np.minimum.accumulate(least, axis=axis, out=least)
    below = tuple(cell - (width > 1) for cell, (_, width) in zip(cells, columns, strict=True))
    return np.flatnonzero(risks <= least[below])


def _unbeaten(risks: Array, uses: Amounts, effort: Effort) -> Indices:
    effort.spend(30 * (risks.size + uses.size))
    if not len(risks):
        return np.arange(0)
    others = [*risks.T[1:], *uses.T]
    ranks = np.array([np.unique(column, return_inverse=True)[1] for column in others])
    # No row is then beaten by a later one.
    order = np.lexsort([*ranks[::-1], risks[:, 0]])
    ranks = ranks[:, order]
    shape = (ranks.max(axis=1) + 1).tolist()
    if math.prod(shape) <= min(_MOST_CELLS, len(order) ** 2) and len(shape) <= _MOST_AXES:
        effort.spend(2 * len(shape) * math.prod(shape))
        return order[_on_a_grid(ranks, shape)]
    return order[_by_comparing(ranks.astype(np.int32), effort)]


def _on_a_grid(ranks: Indices, shape: list[int]) -> Indices:
    """Each cell learns the first row that uses no more than it stands for."""
    rows, cells = np.arange(ranks.shape[1], dtype=np.int32), tuple(ranks)
    first = np.full(shape, len(rows), dtype=np.int32)
    np.minimum.at(first, cells, rows)
    for axis in range(len(shape)):
        np.minimum.accumulate(first, axis=axis, out=first)
    return np.flatnonzero(first[cells] == rows)


def _by_comparing(ranks: Amounts, effort: Effort) -> Indices:
    """The first rows left are settled among themselves, and strike out the later ones."""
    kept, left = [], np.arange(ranks.shape[1])
    while len(left):
        head, left = left[:_CHUNK], left[_CHUNK:]
        head = head[~np.triu(_beats(ranks[:, head], ranks[:, head]), 1).any(axis=0)]
        kept.append(head)
        effort.spend(len(ranks) * len(head) * len(left) / 4)
        pieces = np.array_split(left, len(left) // 8192 + 1)
        left = np.concatenate([p[~_beats(ranks[:, head], ranks[:, p]).any(axis=0)] for p in pieces])
    return np.concatenate(kept)


def _beats(these: Amounts, those: Amounts) -> Amounts:
    table = these[0][:, None] <= those[0]
    for this, that in zip(these[1:], those[1:], strict=True):
        table &= this[:, None] <= that
    return table
