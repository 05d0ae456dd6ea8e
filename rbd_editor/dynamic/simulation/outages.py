"""When something is down, in all the runs of a batch.

Outages are one rising array of moments: the start of the first, its end, the start of the next.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.simulation.ticks import Clock, Moments, moments_of, runs_of, ticks_of

Outages = Moments
NONE: Outages = np.zeros(0, dtype=np.int64)


class Lanes(NamedTuple):
    """The outages of several things, one after another. `sizes` counts the moments of each."""

    moments: Moments
    sizes: Indices

    @classmethod
    def of(cls, outages: Sequence[Outages]) -> "Lanes":
        return cls(np.concatenate([NONE, *outages]), np.array(list(map(len, outages)), np.intp))

    def apart(self) -> list[Outages]:
        return np.split(self.moments, np.cumsum(self.sizes)[:-1])

    def among(self, lanes: range) -> "Lanes":
        first, sizes = self.sizes[: lanes.start].sum(), self.sizes[lanes.start : lanes.stop]
        return Lanes(self.moments[first : first + sizes.sum()], sizes)

    def strictly_rising(self) -> "Lanes":
        """Moves apart, in place, the moments of a lane that fall in one tick."""
        moments = self.moments
        while (ties := np.flatnonzero(moments[1:] <= moments[:-1]) + 1).size:
            if not (ties := np.setdiff1d(ties, np.cumsum(self.sizes), assume_unique=True)).size:
                break
            heads = np.maximum.accumulate(np.where(np.diff(ties, prepend=-1) > 1, ties - 1, 0))
            moments[ties] = moments[heads] + ties - heads
        return self


def paired(starts: Moments, ends: Moments) -> Outages:
    outages = np.empty(2 * len(starts), dtype=np.int64)
    outages[0::2], outages[1::2] = starts, ends
    return outages


def always(runs: int, clock: Clock) -> Outages:
    return moments_of(np.arange(runs).repeat(2), np.tile([0, clock.never], runs))


def downtimes(outages: Outages, runs: int, clock: Clock) -> Array:
    """Of each run, in ticks."""
    ticks = ticks_of(outages)
    np.minimum(ticks, clock.last, out=ticks)
    return sums_by_run(outages[0::2], ticks[1::2] - ticks[0::2], runs)


def sums_by_run(moments: Moments, values: Array | Moments, runs: int) -> Array:
    return np.bincount(runs_of(moments), values, runs).astype(float, copy=False)


def places_in(moments: Moments, others: Moments) -> Indices:
    """Where `moments` has one of `others`. Both rise strictly."""
    if len(moments) < len(others):
        places = np.searchsorted(others, moments)
        return np.flatnonzero(others.take(places, mode="clip") == moments)
    places = np.searchsorted(moments, others)
    return places[moments.take(places, mode="clip") == others]
