"""The state probabilities of a small chain at any times, by squaring its transition matrix.

Only sums and products of non-negative numbers are used, and each row is scaled back to a sum of 1
after each squaring, so the smallest chances keep their relative precision however stiff the chain
is. A time is reached through its binary digits, at one n × n product a digit.

Time is counted in steps, in which no state is left at a rate above 1.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.first_step import NEGLIGIBLE, FirstStep, has_digit, step_matrix

_SETTLED = 1e-13


def jump_matrix(rates: sparse.csr_array) -> sparse.csr_array:
    """Where each tick of a clock with rate 1 leads."""
    return sparse.csr_array(rates + sparse.diags_array(np.maximum(1 - rates.sum(axis=1), 0)))


def doublings(jumps: sparse.csr_array) -> Iterator[Array]:
    """The transition matrices over 1, 2, 4… steps, until they no longer change."""
    matrix = step_matrix(jumps)
    while True:
        yield matrix
        squared = matrix @ matrix
        squared /= squared.sum(axis=1, keepdims=True)
        squared[squared < NEGLIGIBLE] = 0
        if (np.abs(squared - matrix) <= _SETTLED * matrix + 1e5 * NEGLIGIBLE).all():
            return
        matrix = squared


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
