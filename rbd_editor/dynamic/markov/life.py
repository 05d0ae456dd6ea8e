"""The time until a small chain is first down, as a life that a diagram can use.

The matrices of `squaring` are kept, so that a time costs a few dozen vector products. Far in the
tail they are rescaled, so that H and the hazard outlast the underflow of R.
"""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.first_step import FirstStep, has_digit
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.dynamic.markov.squaring import doublings, jump_matrix

MOST_UP_STATES = 500
_MOST_LEVELS = 1_015
_SPENT = 1e-30
_TAIL_LEVELS = 50
_UNDERFLOW = -700


class FirstFailure:
    def __init__(self, process: ChainProcess) -> None:
        self._process = process.until_down
        chain = self._process.scaled
        self._up = up = chain.up
        if up.sum() > MOST_UP_STATES:
            raise TooComplexError(
                tr(
                    "This takes a Markov diagram of at most {most} up states. The Markov analysis "
                    "(rbd markov) takes larger ones.",
                    most=MOST_UP_STATES,
                )
            )
        self._failing = chain.rates_into(~up)[up] * self._process.pace
        jumps = jump_matrix(chain.rates)
        self._first = FirstStep(chain.initial, jumps)
        # Over 1, 2, 4… steps: the moves among up states, their scale's logarithm, and Q.
        self._levels: list[tuple[Array, float, Array]] = []
        for matrix in doublings(jumps):
            self._levels.append((moves := matrix[np.ix_(up, up)], 0, matrix[up] @ ~up))
            if len(self._levels) == _MOST_LEVELS or moves.max(initial=0) < _SPENT:
                self._add_tail()
                break
        self._horizon = math.ldexp(1, len(self._levels) - 1)

    def _add_tail(self) -> None:
        moves, scale, failed = self._levels[-1]
        for _ in range(min(_TAIL_LEVELS, _MOST_LEVELS - len(self._levels))):
            largest = float(moves.max(initial=0))
            # In a long row of states, the chance of staying put would be lost beside the rest.
            if not largest or (scale < _UNDERFLOW and moves.diagonal().max() < 1e-100 * largest):
                return
            moves, scale = moves / largest, 2 * (scale + math.log(largest))
            if not (moves := moves @ moves).any():
                return
            self._levels.append((moves, scale, np.ones_like(failed)))

    def cumulative_hazard(self, times: Array) -> Array:
        return self.hazards(times)[0]

    def hazard(self, times: Array) -> Array:
        return self.hazards(times)[1]

    def hazards(self, times: Array) -> tuple[Array, Array]:
        """The cumulative hazard and the hazard."""
        if not self._up.any():
            return np.full(len(times), np.inf), np.zeros(len(times))
        steps = np.minimum(self._process.steps(times), self._horizon)
        start = self._first.occupancy(np.fmod(steps, 1))
        alive, q, log_r = start[:, self._up], start @ ~self._up, np.zeros(len(times))
        digits = has_digit(steps, np.arange(len(self._levels))[:, None])
        with np.errstate(all="ignore"):
            for level in np.flatnonzero(digits.any(axis=1)):
                moves, scale, failed = self._levels[level]
                moved = digits[level].nonzero()[0]
                before = alive[moved]
                q[moved] += np.exp(log_r[moved]) * (before @ failed)
                after = before @ moves
                total = np.maximum(after.sum(axis=1), 1e-320)
                alive[moved] = after / total[:, None]
                log_r[moved] += scale + np.log(total)
            total = alive.sum(axis=1)
            hazard = np.where(total > 0, alive @ self._failing / total, self._failing.max())
            cumulative = np.where(q < 0.5, -np.log1p(-q), -log_r - np.log(total))
            beyond = np.maximum(times - self._horizon / self._process.pace, 0)
            return cumulative + np.where(hazard > 0, hazard * beyond, 0), hazard
