"""Time as whole ticks, and moments as integers that sort by run and then by time.

A tick is a power of ten, so fixed times such as 0.1 + 0.2 and 0.3 meet exactly. The lowest bits of
a moment order what happens to one unit within one tick, such as a repair that takes no time.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Array

Moments = NDArray[np.int64]

ORDER_BITS = 2
_TICK_BITS = 44
RUN_SHIFT = ORDER_BITS + _TICK_BITS
# What these leave of 63 bits is for a gate to mark each moment with its input.
MOST_RUNS_A_BATCH = 1 << 13
SPARE_BITS = 4
_DIGITS = 13


@dataclass(frozen=True)
class Clock:
    """`rate` ticks make a unit of time. A run takes in all up to the tick `last`."""

    rate: float
    last: int

    @classmethod
    def until(cls, time: float) -> "Clock":
        rate = 10.0 ** (_DIGITS - math.ceil(math.log10(time)))
        return cls(rate, round(time * rate))

    @property
    def never(self) -> int:
        """Where an outage ends that outlasts the run."""
        return self.last + 1

    def ticks(self, times: Array) -> Array:
        """Overwrites `times`. One below 0 counts as 0, and one above 0 as at least a tick."""
        times *= self.rate
        if times.size and times.min() < 1:
            times = np.where(times > 0, np.maximum(times, 1), 0)
        return np.rint(times, out=times)


def moments_of(runs: NDArray[np.integer], ticks: NDArray[np.number]) -> Moments:
    moments = ticks.astype(np.int64)
    moments <<= ORDER_BITS
    moments |= runs << RUN_SHIFT
    return moments


def runs_of(moments: Moments) -> Moments:
    return moments >> RUN_SHIFT


def ticks_of(moments: Moments) -> Moments:
    ticks = moments >> ORDER_BITS
    ticks &= (1 << _TICK_BITS) - 1
    return ticks
