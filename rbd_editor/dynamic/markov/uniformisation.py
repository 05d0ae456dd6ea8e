"""The state probabilities of a large chain over a short time, as a Poisson mixture of its jumps.

Nothing is subtracted, and the sum goes on until no state's chance changes. Each step of time costs
about one sparse product, over only those states that the chain can have reached.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse, special

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.first_step import NEGLIGIBLE
from rbd_editor.dynamic.markov.squaring import jump_matrix

LONGEST_STRETCH = 2_000.0
_BATCH = 32


class Uniformisation:
    def __init__(self, rates: sparse.csr_array) -> None:
        self._inflow = jump_matrix(rates).T.tocsr()
        sources, targets = rates.nonzero()
        moves = targets - sources
        self._back, self._forward = -int(moves.min(initial=0)), int(moves.max(initial=0))

    def after(
        self, start: Array, steps: Array, averaged: bool, check: Callable[[], None]
    ) -> tuple[Array, Array]:
        """A row for each time, which is its integral if `averaged`; and the last time's chances."""
        last = float(steps.max())
        # Poisson chances have underflowed by then.
        most = int(last + 40 * np.sqrt(last)) + 10 * _BATCH
        occupied = np.flatnonzero(start)
        near = slice(
            max(int(occupied[0]) - most * self._back, 0),
            int(occupied[-1]) + most * self._forward + 1,
        )
        inflow, term = self._inflow[near, near], start[near]
        sums, terms = np.zeros((len(steps) + 1, len(term))), np.empty((_BATCH, len(term)))
        means = np.append(steps, last)[:, None]
        for first in range(0, most, _BATCH):
            check()
            for row in terms:
                row[:] = term
                term = inflow @ term
            term[term < NEGLIGIBLE] = 0
            jumps = np.arange(first, first + _BATCH)
            weights = np.exp(special.xlogy(jumps, means) - means - special.gammaln(jumps + 1))
            if averaged:
                weights[:-1] = special.pdtrc(jumps, means[:-1])
            weights[weights < NEGLIGIBLE] = 0
            counted = weights.any(axis=1)
            sums[counted] += weights[counted] @ terms
            if first > last and (weights[-1, -1] * term <= 1e-17 * sums[-1] + NEGLIGIBLE).all():
                break
        rows = np.zeros((len(sums), len(start)))
        rows[:, near] = sums
        return rows[:-1], rows[-1] / rows[-1].sum()
