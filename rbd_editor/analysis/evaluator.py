"""The figures of a formula over time, given the lives of its blocks."""

from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.formula import Formula, Midway
from rbd_editor.engine.plan import Plan
from rbd_editor.laws.base import density_of

# Times are taken in chunks, so that no intermediate array passes about this many numbers.
_CHUNK = 4_000_000
_FEWEST_TIMES = 128
# Below this R, terms of the sum may have underflowed, and the plan is rerun on logarithms.
_TINY = 1e-280
# Beyond this H, the rounding of the logarithms would show in the hazard.
_LARGEST_PRECISE_LOG = 1e6


class Evaluator:
    """Where lives are simulated, `sides` has the lower and the upper ends of their intervals."""

    def __init__(
        self, formula: Formula, lives: BlockLives, budget: Budget, sides: Sequence[BlockLives] = ()
    ) -> None:
        self.formula, self.lives, self.budget, self._sides = formula, lives, budget, sides

    def bounds(self) -> list["Evaluator"]:
        """Those of the lower and the upper R, if this one gives only an estimate."""
        if not (isinstance(self.formula, Midway) or self._sides):
            return []
        formulas = self.formula.bounds if isinstance(self.formula, Midway) else [self.formula] * 2
        pairs = zip(formulas, self._sides or [self.lives] * 2, strict=True)
        return [Evaluator(formula, lives, self.budget) for formula, lives in pairs]

    def chances(self, times: Array) -> Array:
        """R and Q, as two rows."""

        def run(times: Array) -> tuple[Array, Array]:
            return self.formula.chances(*self.lives.chances(times))

        return self.in_chunks(run, times, self.formula.room_for_chances)

    def cumulative_hazard(self, times: Array, chances: Array | None = None) -> Array:
        r, q = self.chances(times) if chances is None else chances
        with np.errstate(divide="ignore"):
            hazard = np.where(q < 0.5, -np.log1p(-q), -np.log(r))
        if (tiny := r < _TINY).any():

            def run(times: Array) -> tuple[Array, Array]:
                return self.formula.chances(*self._logarithms(times), LOGARITHMIC)

            hazard[tiny] = -self.in_chunks(run, times[tiny], self.formula.room_for_chances)[0]
        return hazard

    def hazard(self, times: Array, chances: Array | None = None) -> Array:
        """NaN where it is not defined."""
        r = (self.chances(times) if chances is None else chances)[0]
        tiny = r < _TINY
        hazard = np.empty_like(times)
        for chosen, run in ((~tiny, self._density), (tiny, self._hazard_from_logarithms)):
            if chosen.any():
                hazard[chosen] = self.in_chunks(run, times[chosen], self.formula.room_for_slopes)[0]
        with np.errstate(over="ignore"):
            return np.divide(hazard, r, out=hazard, where=~tiny)

    def in_chunks(self, run: Callable[[Array], Sequence[Array]], times: Array, room: int) -> Array:
        """The rows that `run` returns, where one time takes `room` numbers to work out."""
        size = max(1, _CHUNK // room)
        if isinstance(self.formula, Plan) and self.lives.are_cheap:
            # The lives then stay in the processor's cache until the plan has used them.
            size = min(size, max(self.formula.times_a_piece, _FEWEST_TIMES))
        if len(times) > size:
            # Once it has freed a block this large, glibc keeps each chunk's memory for the next
            # instead of returning it. Fresh pages would cost more than the arithmetic.
            np.empty(_CHUNK)
        results = []
        for first in range(0, max(len(times), 1), size):
            self.budget.check()
            with np.errstate(over="ignore"):
                results.append(np.array(run(times[first : first + size])))
        return np.concatenate(results, axis=1)

    def _density(self, times: Array) -> list[Array]:
        if not (hazards := self.lives.hazard(times)).any():
            return [np.zeros_like(times)]
        r, q = self.lives.chances(times)
        return [self.formula.density(r, q, density_of(hazards, r))]

    def _hazard_from_logarithms(self, times: Array) -> list[Array]:
        log_r, log_q = self._logarithms(times)
        system = self.formula.chances(log_r, log_q, LOGARITHMIC)[0]
        with np.errstate(invalid="ignore"):
            share = np.exp(self.formula.birnbaum(log_r, log_q, LOGARITHMIC) + log_r - system)
            hazard = density_of(self.lives.hazard(times), share).sum(axis=0)
        return [np.where(system > -_LARGEST_PRECISE_LOG, hazard, np.nan)]

    def _logarithms(self, times: Array) -> tuple[Array, Array]:
        log_r = -self.lives.cumulative_hazard(times)
        with np.errstate(divide="ignore"):
            return log_r, np.log(-np.expm1(log_r))
