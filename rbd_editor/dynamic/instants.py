"""Times held as a base and an offset, so that those just beside a law's threshold stay precise.

A Weibull law with a location may put much of its mass nearer to that location than a float can
tell. A time at which a function is not smooth is called a break, and serves as a base.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array

# Sums of the same breaks, taken in another order, differ by less than this share.
SAME = 1e-14


class Instants(NamedTuple):
    """The two arrays broadcast against each other."""

    base: Array
    offset: Array

    def since(self, time: Array | float) -> Array:
        gap = self.base - time
        return np.where(np.abs(gap) <= SAME * time, 0, gap) + self.offset


def exactly(times: Array | float) -> Instants:
    base = np.atleast_1d(np.asarray(times, dtype=float))
    return Instants(base, np.zeros_like(base))


def just_before(time: float) -> Instants:
    return Instants(np.array([time]), np.array([-1e-300]))


def distinct(breaks: Iterable[float]) -> Array:
    ordered = np.sort(np.fromiter(breaks, dtype=float))
    return ordered[np.diff(ordered, prepend=-np.inf) > SAME * ordered]


def snapped(differences: Array, breaks: Array, size: Array) -> Array:
    """Puts back on a break what rounding moved off it, in differences of numbers of this size."""
    nearest = breaks[np.abs(differences[..., None] - breaks).argmin(axis=-1)]
    return np.where(np.abs(differences - nearest) <= SAME * size, nearest, differences)
