"""The density of the life of units that share a load, by recursion on the units left.

The units left all have the same age x. Let e be the age that they would reach by the time in
question if none failed. With j left, the density of the block's failure at that time is

    D(j, x, e) = j ∫ f(y) D(j − 1, y, y + (e − y)·κ) dy,  y from x to e,

where κ is how much faster they age after a failure, and D includes the chance R(x)^j of having got
so far. Its logarithm is kept on an even grid of ln e and ln(x/(e − x)), on which a failure is a
shift and the integral a running sum. Each of the n − k stages costs a few passes over the
grid, which has from 20,000 to 3 million points. The law must be smooth after its onset.
"""

import math
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.uniform_grid import MARGIN, integrals_onwards, interpolated, shifted

_MOST_POINTS = 3e6
_EVALUATIONS_A_POINT = 0.8
_LOWEST_LOGARITHM = -1e5


class Axis(NamedTuple):
    first: float
    last: float
    step: float


def logarithms_of(life: Ageing, log_ages: Array) -> tuple[Array, Array]:
    """Those of R, and of the hazard times the age. Ages count from the onset."""
    ages = Instants(np.array(life.onset), np.exp(log_ages))
    hazard = np.log(life.hazard(ages)) + log_ages
    return np.maximum(-life.cumulative_hazard(ages), _LOWEST_LOGARITHM), hazard.clip(-2000, 100)


class ExposureGrid:
    """`speeds` is by the number of units left. `ages` spans ln e, and `splits` ln(x/(e − x))."""

    def __init__(
        self, life: Ageing, speeds: dict[int, float], ages: Axis, splits: Axis, effort: Effort
    ) -> None:
        k, n = min(speeds), max(speeds)
        ages = ages._replace(
            first=ages.first - MARGIN * ages.step, last=ages.last + 3 * MARGIN * ages.step
        )
        points = math.prod((axis.last - axis.first) / axis.step for axis in (ages, splits))
        if points > _MOST_POINTS:
            raise out_of_reach()
        effort.spend(_EVALUATIONS_A_POINT * points * (n - k + 5 * life.cost))
        self._life, self._speeds, self._ages = life, speeds, ages
        log_ages, odds = np.arange(*ages), np.arange(*splits)
        log_done, log_ahead = -np.logaddexp(0, -odds), -np.logaddexp(0, odds)
        failure = np.add(*logarithms_of(life, log_ages[:, None] + log_done)) + log_ahead
        log_r, log_hazard = logarithms_of(life, log_ages)
        # For each number of new units, the logarithm of the density times the time, along e.
        self._from_new = {k: math.log(k) + k * log_r + log_hazard}
        surface = np.broadcast_to(self._from_new[k][:, None], failure.shape)
        for left in range(k + 1, n + 1):
            faster = math.log(speeds[left - 1] / speeds[left])
            growth = np.logaddexp(log_done, log_ahead + faster)
            surface = shifted(surface, np.full(len(surface), -faster / splits.step))
            surface = shifted(np.ascontiguousarray(surface.T), growth / ages.step).T.clip(None, 200)
            surface += failure + (math.log(left) + faster - growth)
            surface, self._from_new[left] = integrals_onwards(surface, splits.step)

    def log_density(self, log_times: Array) -> Array:
        """Of the density times the time, summed over how many units fail at time 0."""
        n, lost = max(self._speeds), -math.expm1(-self._life.at_start)
        total = np.full(len(log_times), -np.inf)
        for left, from_new in self._from_new.items():
            if ways := math.comb(n, left) * lost ** (n - left):
                log_ages = log_times + math.log(self._speeds[left])
                places = (log_ages - self._ages.first) / self._ages.step
                total = np.logaddexp(
                    total, interpolated(from_new[None], places)[0] + math.log(ways)
                )
        return total
