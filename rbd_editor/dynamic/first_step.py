"""A Markov chain within one step of time, as a series of non-negative terms (uniformisation).

`jumps` says where each tick of a clock with rate 1 leads.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array, Indices, Mask

if TYPE_CHECKING:
    from scipy import sparse  # slow to import, and a standby block does without it

NEGLIGIBLE = 1e-305
_ROUNDING = 1e-17


def _terms(start: Array, jumps: "Array | sparse.csr_array") -> Iterator[Array]:
    """start · jumps^k / k!, until no entry of their sum changes."""
    if not isinstance(jumps, np.ndarray) and jumps.nnz > jumps.shape[0] ** 2 / 20:
        jumps = jumps.toarray()
    term, total, order = start, start.copy(), 0
    while (term > _ROUNDING * total).any():
        yield term
        order += 1
        term = term @ jumps / order
        term[term < NEGLIGIBLE] = 0
        total += term


def step_matrix(jumps: "Array | sparse.csr_array") -> Array:
    """The transition matrix over one step."""
    matrix = np.zeros(jumps.shape)
    for term in _terms(np.eye(len(matrix)), jumps):
        matrix += term
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))


def has_digit(steps: Array, level: int | Indices) -> Mask:
    return np.fmod(np.floor(np.ldexp(steps, -level)), 2) == 1


class FirstStep:
    """What happens within one step of `start`. Results have a row for each time."""

    def __init__(self, start: Array, jumps: "Array | sparse.csr_array") -> None:
        self._series = np.array(list(_terms(start, jumps)))

    def occupancy(self, steps: Array) -> Array:
        powers = np.vander(steps, len(self._series), increasing=True)
        return powers @ self._series * np.exp(-steps)[:, None]

    def area(self, steps: Array) -> Array:
        """The occupancy's integral from 0."""
        orders, t = np.arange(1, len(self._series) + 1), steps[:, None]
        weights = t**orders / orders * special.hyp1f1(1, orders + 1, t) * np.exp(-t)
        return np.asarray(weights @ self._series)
