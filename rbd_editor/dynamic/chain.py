"""The time until a Markov chain that never returns to a state is absorbed.

Transition matrices for a short step and its doublings are built from sums and products of
non-negative numbers only, so the smallest chances keep their relative precision, whether rates
are equal, nearly equal or far apart. A time is reached through its binary digits. With n states,
set-up takes about a hundred n × n products, and each time a few dozen vector products.

With no way back, the diagonal and the slowest decay are known exactly, which keeps the far tail
more precise than `markov.life` can.
"""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.first_step import FirstStep, step_matrix

State = TypeVar("State", bound=Hashable)

# After this many mean stays in the slowest state, only that state's decay is left to see.
_REACH = 2.0**60
_LARGEST = 1e290


def explore(
    start: State, moves: Callable[[State], Iterable[tuple[State | None, float]]], most_states: int
) -> tuple[Array, Array] | None:
    """The rates between the states reached from `start`, and of absorption (a move to None).

    None if there are more than `most_states`.
    """
    states, numbers = [start], {start: 0}
    rates, absorption = np.zeros((most_states, most_states)), np.zeros(most_states)
    for source, state in enumerate(states):
        for target, rate in moves(state):
            if target is None:
                absorption[source] += rate
            elif rate:
                if target not in numbers:
                    if len(states) == most_states:
                        return None
                    numbers[target] = len(states)
                    states.append(target)
                rates[source, numbers[target]] += rate
    return rates[: len(states), : len(states)].copy(), absorption[: len(states)].copy()


class ChainLife:
    """Starts in state 0. `rates[i, j]` leads from i to j, and `absorption[i]` ends the life."""

    def __init__(self, rates: Array, absorption: Array) -> None:
        _require_no_cycle(rates)
        leaving = rates.sum(axis=1) + absorption
        self._absorption = absorption
        # The slowest decay is kept out of the matrices, which would otherwise underflow.
        self._decay = float(leaving.min())
        fastest = float(leaving.max()) or 1.0
        self._step = 2.0 ** -max(math.ceil(math.log2(fastest)) + 1, -1000)
        # Absorption is a last state.
        jumps = np.diag(np.append(1 - leaving * self._step, 1))
        jumps[:-1] += np.column_stack([rates, absorption]) * self._step
        self._first, first = FirstStep(np.eye(len(jumps))[0], jumps), step_matrix(jumps)[:-1]
        matrix, absorbed = first[:, :-1] * math.exp(self._decay * self._step), first[:, -1]
        reach = min(_REACH / float(leaving[leaving > 0].min(initial=fastest)), 1e305)
        self._doublings: list[tuple[Array, Array]] = []
        span = self._step
        with np.errstate(over="ignore", invalid="ignore"):
            while span <= reach:
                # Squaring would double the diagonal's rounding error each time.
                np.fill_diagonal(matrix, np.exp((self._decay - leaving) * span))
                squared = matrix @ matrix
                if not squared.max() < _LARGEST:
                    break
                self._doublings.append((matrix, absorbed))
                absorbed = absorbed + math.exp(-self._decay * span) * (matrix @ absorbed)
                matrix, span = squared, 2 * span
        self._horizon = math.nextafter(span, 0)

    def cumulative_hazard(self, times: Array) -> Array:
        return self.hazards(times)[0]

    def hazard(self, times: Array) -> Array:
        return self.hazards(times)[1]

    def hazards(self, times: Array) -> tuple[Array, Array]:
        """The cumulative hazard and the hazard."""
        within = np.minimum(times, self._horizon)
        with np.errstate(all="ignore"):
            occupied, q = self._occupancy(within)
            total = occupied.sum(axis=1)
            cumulative = np.where(q < 0.5, -np.log1p(-q), self._decay * within - np.log(total))
            hazard = np.where(total > 0, occupied / total[:, None] @ self._absorption, self._decay)
            # Past the horizon, R is the slowest decay times a power of time.
            beyond = times > within
            late, lag = times[beyond], np.maximum(self._decay - hazard[beyond], 0)
            cumulative[beyond] += self._decay * (late - self._horizon)
            cumulative[beyond] -= lag * self._horizon * (np.log(late) - math.log(self._horizon))
            hazard[beyond] = self._decay - lag * (self._horizon / late)
        return cumulative, hazard

    def _occupancy(self, times: Array) -> tuple[Array, Array]:
        """The chance of each state, over the slowest decay; and the chance of absorption."""
        elapsed = np.fmod(times, self._step)
        start = self._first.occupancy(elapsed / self._step)
        occupied, q = start[:, :-1] * np.exp(self._decay * elapsed)[:, None], start[:, -1]
        spans = np.ldexp(self._step, np.arange(len(self._doublings)))
        halves = np.floor(times / spans[:, None]) / 2
        digits = halves > np.floor(halves)
        for level in np.flatnonzero(digits.any(axis=1)):
            matrix, absorbed = self._doublings[level]
            moved = digits[level].nonzero()[0]
            before = occupied[moved]
            q[moved] += np.exp(-self._decay * elapsed[moved]) * (before @ absorbed)
            occupied[moved] = before @ matrix
            elapsed[moved] += spans[level]
        return occupied, q


def _require_no_cycle(rates: Array) -> None:
    linked, reached = rates > 0, np.arange(len(rates))
    for _ in rates:
        if not (reached := np.flatnonzero(linked[reached].any(axis=0))).size:
            return
    raise ValueError(tr("The chain returns to a state that it has left."))
