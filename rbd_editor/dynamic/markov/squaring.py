"""The state probabilities of a small chain at any times, by squaring its transition matrix.

Only sums and products of non-negative numbers are used, and each row is scaled back to a sum of 1
after each squaring, so the smallest chances keep their relative precision however stiff the chain
is. A time is reached through its binary digits, at one n × n product a digit.

Time is counted in steps, in which no state is left at a rate above 1.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse, special

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.budget import Budget

NEGLIGIBLE = 1e-305
_ROUNDING = 1e-17
_SETTLED = 1e-13


def jump_matrix(rates: sparse.csr_array) -> sparse.csr_array:
    """Where each tick of a clock with rate 1 leads."""
    return sparse.csr_array(rates + sparse.diags_array(np.maximum(1 - rates.sum(axis=1), 0)))


def _terms(start: Array, jumps: sparse.csr_array) -> Iterator[Array]:
    """start · jumps^k / k!, until no entry of their sum changes."""
    matrix = jumps.toarray() if jumps.nnz > jumps.shape[0] ** 2 / 20 else jumps
    term, total, order = start, start.copy(), 0
    while (term > _ROUNDING * total).any():
        yield term
        order += 1
        term = term @ matrix / order
        term[term < NEGLIGIBLE] = 0
        total += term


def doublings(jumps: sparse.csr_array) -> Iterator[Array]:
    """The transition matrices over 1, 2, 4… steps, until they no longer change."""
    matrix = np.zeros(jumps.shape)
    for term in _terms(np.eye(len(matrix)), jumps):
        matrix += term
    matrix /= matrix.sum(axis=1, keepdims=True)
    while True:
        yield matrix
        squared = matrix @ matrix
        squared /= squared.sum(axis=1, keepdims=True)
        squared[squared < NEGLIGIBLE] = 0
        if (np.abs(squared - matrix) <= _SETTLED * matrix + 1e5 * NEGLIGIBLE).all():
            return
        matrix = squared


def has_digit(steps: Array, level: int | Indices) -> Mask:
    return np.fmod(np.floor(np.ldexp(steps, -level)), 2) == 1


class FirstStep:
    """What happens within one step of `start`. Results have a row for each time."""

    def __init__(self, start: Array, jumps: sparse.csr_array) -> None:
        self._series = np.array(list(_terms(start, jumps)))

    def occupancy(self, steps: Array) -> Array:
        powers = np.vander(steps, len(self._series), increasing=True)
        return powers @ self._series * np.exp(-steps)[:, None]

    def area(self, steps: Array) -> Array:
        """The occupancy's integral from 0."""
        orders, t = np.arange(1, len(self._series) + 1), steps[:, None]
        weights = t**orders / orders * special.hyp1f1(1, orders + 1, t) * np.exp(-t)
        return np.asarray(weights @ self._series)


def by_squaring(
    rates: sparse.csr_array, start: Array, steps: Array, averaged: bool, budget: Budget
) -> Array:
    """A row of state probabilities for each time; if `averaged`, their means since time 0."""
    jumps = jump_matrix(rates)
    first, fractions = FirstStep(start, jumps), np.fmod(steps, 1)
    rows = first.area(fractions) if averaged else first.occupancy(fractions)
    mean, span = first.area(np.ones(1))[0], 1.0
    last = steps.max(initial=0)
    for level, matrix in enumerate(doublings(jumps)):
        budget.check()
        moved = has_digit(steps, level)
        rows[moved] = rows[moved] @ matrix + (span * mean if averaged else 0)
        mean, span = (mean + mean @ matrix) / 2, 2 * span
        if span > last:
            break
    if (late := steps >= span).any():
        settled = start @ matrix
        rest = steps[late, None] - np.fmod(steps[late, None], span) - span
        rows[late] = rows[late] @ matrix + span * mean + rest * settled if averaged else settled
    rows[steps == 0] = start
    return rows / rows.sum(axis=1, keepdims=True)
