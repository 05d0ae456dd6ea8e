"""The mean time spent in each state before leaving a chain, by eliminating states.

Solves x · (D − rates) = entries, where D holds each state's rates to the others plus its exit rate.
A pivot is always formed as such a sum and never by subtracting (Grassmann, Taksar and Heyman,
1985), so every entry of x has full relative precision. In a large chain, states that are not
neighbours go many at a time, those that add fewest transitions first.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse

from rbd_editor.common.arrays import Array, Mask

_ALWAYS_DENSE = 300
MOST_DENSE = 2_500


class FillError(Exception):
    """Elimination would add too many transitions."""


class DenseElimination:
    """Costs n³."""

    def __init__(self, rates: Array, exits: Array) -> None:
        size = len(exits)
        # Above the diagonal: where a state leads, as chances. Below: the rates into it.
        table, pivots = np.column_stack([rates, exits]), np.empty(size)
        for k in range(size):
            onward = table[k, k + 1 :] + table[k, :k] @ table[:k, k + 1 :]
            table[k + 1 :, k] += table[k + 1 :, :k] @ table[:k, k]
            pivots[k] = onward.sum()
            table[k, k + 1 :] = onward / pivots[k]
        self._factors = np.asfortranarray(-table[:, :size].T)
        np.fill_diagonal(self._factors, pivots)

    def solve(self, entries: Array) -> Array:
        passed = linalg.solve_triangular(
            self._factors, entries, lower=True, unit_diagonal=True, check_finite=False
        )
        return np.asarray(linalg.solve_triangular(self._factors, passed, check_finite=False))


class Elimination:
    """Raises FillError rather than handle more than `effort` transitions in all."""

    def __init__(
        self, rates: sparse.csr_array, exits: Array, effort: float, check: Callable[[], None]
    ) -> None:
        self._rounds = []
        ties = np.random.default_rng(0)
        while (size := len(exits)) > _ALWAYS_DENSE:
            if size <= MOST_DENSE and rates.nnz > size**2 / 10 and size**3 / 200 < effort:
                break
            check()
            chosen, added = _cheap_strangers(rates, ties.random(size))
            effort -= rates.nnz + added
            # At this pace, the rounds that are still to come would use up the rest.
            if (rates.nnz + added) * size / chosen.sum() > effort:
                raise FillError
            gone, kept = np.flatnonzero(chosen), np.flatnonzero(~chosen)
            onward, staying = rates[gone][:, kept], rates[kept]
            pivots = onward.sum(axis=1) + exits[gone]
            onward.data /= np.repeat(pivots, np.diff(onward.indptr))
            inward = staying[:, gone]
            rates = _off_diagonal(staying[:, kept] + inward @ onward)
            exits = exits[kept] + inward @ (exits[gone] / pivots)
            self._rounds.append((gone, kept, pivots, onward.T, inward.T))
        self._rest = DenseElimination(rates.toarray(), exits)

    def solve(self, entries: Array) -> Array:
        direct = []
        for gone, kept, _, onward, _ in self._rounds:
            direct.append(entries[gone])
            entries = entries[kept] + onward @ direct[-1]
        times = self._rest.solve(entries) if len(entries) else entries
        for gone, kept, pivots, _, inward in reversed(self._rounds):
            wider = np.empty(len(gone) + len(kept))
            wider[kept], wider[gone] = times, (direct.pop() + inward @ times) / pivots
            times = wider
        return times


def _cheap_strangers(rates: sparse.csr_array, ties: Array) -> tuple[Mask, float]:
    """States of which no two are linked, and how many transitions may take their place."""
    links, size = rates.tocoo(), len(ties)
    added = np.diff(rates.indptr) * np.bincount(links.col, minlength=size)
    cost = added + ties
    chosen, free = np.zeros(size, dtype=bool), added <= 2 * np.median(added)
    one, other = links.row, links.col
    for _ in range(3):
        open_links = free[one] & free[other]
        one, other = one[open_links], other[open_links]
        best = free.copy()
        best[np.where(cost[one] > cost[other], one, other)] = False
        chosen |= best
        free &= ~best
        free[one[best[other]]] = free[other[best[one]]] = False
    return chosen, float(added[chosen].sum())


def _off_diagonal(matrix: sparse.csr_array) -> sparse.csr_array:
    matrix.data[np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr)) == matrix.indices] = 0
    matrix.eliminate_zeros()
    return matrix
