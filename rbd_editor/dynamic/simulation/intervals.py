"""95% intervals for the mean of a run's figure, which hold when few runs or none have any of it.

The upper limit is that of the Bayesian bootstrap with one more run that is as bad as a run may be,
and the lower with one more in which nothing happens (Gaffke's bound). A beta law with the same mean
and variance stands in for the bootstrap. For a chance this is exactly Clopper and Pearson's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.common.arrays import Array

_TAIL = 0.025


class Limits(NamedTuple):
    value: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Spread:
    """What is kept of figures that are never below 0. Each array has an entry for each figure."""

    runs: int
    total: Array
    squares: Array  # about the mean
    least: Array
    most: Array
    nonzero: Array

    @classmethod
    def of(cls, values: Array) -> "Spread":
        """`values` has the runs along its last axis."""
        runs, total = values.shape[-1], values.sum(axis=-1)
        squares = np.square(values - total[..., None] / runs).sum(axis=-1)
        return cls(runs, total, squares, values.min(-1), values.max(-1), (values > 0).sum(-1))

    @property
    def mean(self) -> Array:
        return np.clip(self.total / self.runs, self.least, self.most)

    def __add__(self, other: "Spread") -> "Spread":
        runs = self.runs + other.runs
        between = np.square(self.mean - other.mean) * (self.runs * other.runs / runs)
        return Spread(
            runs,
            self.total + other.total,
            self.squares + other.squares + between,
            np.minimum(self.least, other.least),
            np.maximum(self.most, other.most),
            self.nonzero + other.nonzero,
        )

    def worst(self, ceiling: ArrayLike, seen: ArrayLike | None = None) -> Array:
        """How bad a run may be that has not been seen: up to `ceiling`, the fewer have been."""
        count = np.asarray(self.nonzero if seen is None else seen)
        # The upper limit of an exponential mean, over the mean of so many values.
        doubt = np.maximum(count, 1) / special.gammaincinv(np.maximum(count, 1), _TAIL)
        with np.errstate(all="ignore"):
            # 1 for values that are all alike, 2 for exponential ones, and more for a long tail.
            tail = self.nonzero * (self.squares / self.total / self.total + 1 / self.runs)
        guess = np.where((count > 0) & (self.most > 0), self.most * doubt * tail, np.inf)
        return np.maximum(np.minimum(guess, ceiling), self.most)

    def limits(self, worst: ArrayLike) -> Limits:
        low = self._quantile(np.zeros_like(self.most), _TAIL)
        high = self._quantile(np.maximum(worst, self.most), 1 - _TAIL)
        return Limits(self.mean, np.minimum(low, self.mean), np.maximum(high, self.mean))

    def _quantile(self, extra: Array, level: float) -> Array:
        n, first = self.runs, np.minimum(self.least, extra)
        width = np.maximum(self.most, extra) - first
        with np.errstate(all="ignore"):
            gap = (extra - self.mean) / width
            mean = (self.mean - first) / width + gap / (n + 1)
            variance = (self.squares / width / width + gap**2 * n / (n + 1)) / (n + 1) / (n + 2)
            size = mean * (1 - mean) / variance - 1
            share = special.betaincinv(mean * size, (1 - mean) * size, level)
        return np.where(width > 0, first + width * share, first)


def chance_limits(counts: ArrayLike, runs: int) -> Limits:
    k = np.asarray(counts, dtype=float)
    low = np.where(k > 0, special.betaincinv(np.maximum(k, 1), runs - k + 1, _TAIL), 0)
    high = np.where(k < runs, special.betaincinv(k + 1, np.maximum(runs - k, 1), 1 - _TAIL), 1)
    return Limits(k / runs, low, high)
