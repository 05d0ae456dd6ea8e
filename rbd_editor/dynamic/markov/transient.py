"""The state probabilities of a large chain at any times. This module chooses the method.

Near times are reached by uniformisation and far ones by projection. Where a projection does not
settle, as while the chain drifts through many states, uniformisation goes further and it is tried
again from there. Time is counted in steps, in which no state is left at a rate above 1.
"""

from functools import cached_property

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.markov.chain import Chain, unsolved
from rbd_editor.dynamic.markov.projection import SIZEABLE, WINDOW, Projection
from rbd_editor.dynamic.markov.sojourn import Deadline
from rbd_editor.dynamic.markov.uniformisation import LONGEST_STRETCH, Uniformisation

# How many transitions uniformisation may follow in the time that a projection takes.
_WORTH = 1e9
# And how many times as many before the deadline.
_FARTHEST = 40
# A long cycle of like stages keeps swinging, and smoothing would hide that from a projection.
# Each smoothing, with the longest cycle that it is safe for:
_SMOOTHINGS = ((4, 40), (16, 12))


class SparseTransient:
    def __init__(self, chain: Chain, budget: Budget) -> None:
        self._chain, self._budget = chain, budget
        self._jumps = Uniformisation(chain.rates)
        self._near = _WORTH / (chain.rates.nnz + 4 * len(chain) + 50_000)
        self._passing = chain.closed_classes() < 0

    @property
    def projects(self) -> bool:
        """If not, far times are out of reach."""
        return bool(self._smoothings)

    def after(self, start: Array, steps: Array, averaged: bool) -> Array:
        """A row of state probabilities for each time; if `averaged`, their means since time 0."""
        if steps.max(initial=0) > _FARTHEST * self._near and not self.projects:
            raise unsolved()
        deadline = Deadline(self._budget)
        rows, pending = np.tile(start, (len(steps), 1)), steps > 0
        now, area = 0.0, np.zeros(len(start))
        reach, retry = self._near, 0.0
        while pending.any():
            left = steps - now
            last = left[pending].max()
            if last > reach and now >= retry:
                window = pending & (left >= last * WINDOW)
                found = self._projected(start, left[window], averaged, deadline)
                if found is None:
                    reach *= 3
                    retry = now + reach
                else:
                    rows[window], pending = found + area, pending & ~window
                continue
            stretch = min(last, LONGEST_STRETCH)
            due = pending & (left <= stretch)
            asked = np.append(left[due], stretch)
            found, start = self._jumps.after(start, asked, averaged, deadline.check)
            rows[due], pending, now = found[:-1] + area, pending & ~due, now + stretch
            area += found[-1] * averaged
        rows /= rows.sum(axis=1, keepdims=True)
        return rows

    def _projected(
        self, start: Array, steps: Array, averaged: bool, deadline: Deadline
    ) -> Array | None:
        chain, passing = self._chain, self._passing
        # What is left in passing states may be far below the rounding of the rest.
        apart = passing.any() and not averaged
        counted = ~passing if apart else np.ones(len(chain), dtype=bool)
        left = [part for side in (chain.up, ~chain.up) if (part := side & ~counted).any()]
        watched = [chain.up & counted, ~chain.up & counted]
        whole = Projection(chain.rates, np.zeros(len(chain)), watched, deadline, left)
        rows = self._settled(whole, start, steps, averaged)
        if rows is not None and any((rows @ part).min() < SIZEABLE for part in left):
            inner = chain.among(np.flatnonzero(passing))
            exits = chain.rates_into(~passing)[passing]
            alone = Projection(inner.rates, exits, [inner.up, ~inner.up], deadline)
            if (remaining := self._settled(alone, start[passing], steps, averaged)) is None:
                return None
            rows[:, passing] = remaining
        return rows

    def _settled(
        self, projection: Projection, start: Array, steps: Array, averaged: bool
    ) -> Array | None:
        if not start.any():
            return np.zeros((len(steps), len(start)))
        for smoothing in self._smoothings:
            with np.errstate(all="ignore"):
                if (rows := projection.after(start, steps, averaged, smoothing)) is not None:
                    return rows
        return None

    @cached_property
    def _smoothings(self) -> list[int]:
        stages = self._chain.longest_round()
        return [smoothing for smoothing, longest in _SMOOTHINGS if stages <= longest]
