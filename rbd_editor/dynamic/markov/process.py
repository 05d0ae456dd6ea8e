"""The figures of a Markov chain: over time, in the long run, and up to its first failure."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.dynamic.markov.chain import MOST_STATES, Chain, too_many_states
from rbd_editor.dynamic.markov.long_run import mean_time_up, steady_state
from rbd_editor.dynamic.markov.sojourn import Deadline
from rbd_editor.dynamic.markov.squaring import by_squaring
from rbd_editor.dynamic.markov.transient import SparseTransient

__all__ = ["Chain", "ChainProcess"]

ALWAYS_SQUARED = 600
_MOST_SQUARED = 2_100
_LONGEST = 1e305
# The least power of two for the pace, so that times counted in steps stay floats.
_SLOWEST = -700


class ChainProcess:
    """Raises TooComplexError for a figure that cannot be had accurately."""

    def __init__(self, chain: Chain, budget: Budget | None = None) -> None:
        if len(chain) > MOST_STATES + 1:
            raise too_many_states()
        self.chain, self._budget = chain, budget or Budget()
        self._states = chain.reachable()
        live = chain.among(self._states)
        # A power of two, so that counting time in steps rounds nothing.
        self.pace = math.ldexp(1, max(math.frexp(float(live.leaving.max()))[1], _SLOWEST))
        # The states that can be reached, with time counted in steps.
        self.scaled = Chain(live.rates / self.pace, live.up, live.initial)

    def occupancy(self, times: ArrayLike) -> Array:
        """The chance of each state (a row) at each time (a column)."""
        factors = self.chain.factors
        # Only squaring keeps the digits of every state, and any of them may be what matters here.
        if factors and max(map(len, factors.chains)) <= ALWAYS_SQUARED:
            return factors.joined(part.occupancy(times) for part in self._parts)
        return self._of_all_states(self._after(self.scaled.initial, times).T)

    def chances(self, times: ArrayLike) -> Array:
        """A and 1 − A, as two rows."""
        return self.chain.up_and_down(self.occupancy(times).T)

    def mean_chances(self, since: float, until: ArrayLike) -> Array:
        """The means of A and 1 − A from `since`: two numbers, or two rows for several ends."""
        start = self._after(self.scaled.initial, since)[0] if since else self.scaled.initial
        spans = np.asarray(until, dtype=float) - since
        means = self.scaled.up_and_down(self._after(start, spans, averaged=True))
        return means.reshape(2, *spans.shape)

    @cached_property
    def steady_occupancy(self) -> Array:
        if factors := self.chain.factors:
            return factors.joined(part.steady_occupancy[:, None] for part in self._parts)[:, 0]
        return self._of_all_states(steady_state(self.scaled, Deadline(self._budget)))

    @property
    def steady(self) -> tuple[float, float]:
        """A and 1 − A in the long run."""
        up, down = self.scaled.up_and_down(self.steady_occupancy[None, self._states])[:, 0]
        return float(up), float(down)

    @property
    def frequency(self) -> float:
        """How often it goes from up to down, in the long run."""
        up = self.chain.up
        return float(self.steady_occupancy[up] @ self.chain.rates_into(~up)[up])

    @cached_property
    def until_down(self) -> "ChainProcess":
        return ChainProcess(self.chain.until_down(), self._budget)

    def reliability(self, times: ArrayLike) -> Array:
        """R and Q, as two rows: the chance of not having been down yet, and of having been."""
        return self.until_down.chances(times)

    @cached_property
    def mttf(self) -> float:
        """Infinite if it may never be down, or if the mean is too large for a float."""
        stopped = self.until_down
        return mean_time_up(stopped.scaled, Deadline(self._budget)) / stopped.pace

    @property
    def surely_fails(self) -> bool:
        stopped = self.until_down.scaled
        return bool((stopped.closed_classes()[stopped.up] < 0).all())

    def steps(self, times: ArrayLike) -> Array:
        with np.errstate(over="ignore"):
            return np.minimum(np.array(times, dtype=float, ndmin=1) * self.pace, _LONGEST)

    @cached_property
    def _parts(self) -> list["ChainProcess"]:
        assert self.chain.factors
        return [ChainProcess(chain, self._budget) for chain in self.chain.factors.chains]

    @cached_property
    def _sparse(self) -> SparseTransient:
        return SparseTransient(self.scaled, self._budget)

    def _after(self, start: Array, times: ArrayLike, averaged: bool = False) -> Array:
        steps = self.steps(times)
        if len(start) > ALWAYS_SQUARED and (len(start) > _MOST_SQUARED or self._sparse.projects):
            try:
                return self._sparse.after(start, steps, averaged)
            except TooComplexError:
                if len(start) > _MOST_SQUARED:
                    raise
        return by_squaring(self.scaled.rates, start, steps, averaged, self._budget)

    def _of_all_states(self, values: Array) -> Array:
        whole = np.zeros((len(self.chain), *values.shape[1:]))
        whole[self._states] = values
        return whole
