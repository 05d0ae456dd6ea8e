"""Load sharing for any law that is smooth after its onset, by recursion on the units left.

The units left all have the same age x. Let e be the age that they would reach by the time in
question if none failed. With j left, the density of the block's failure at that time is

    D(j, x, e) = j ∫ f(y) D(j − 1, y, y + (e − y)·κ) dy,  y from x to e,

where κ is how much faster they age after a failure, and D includes the chance R(x)^j of having got
so far. Its logarithm is kept on an even grid of ln e and ln(x/(e − x)), on which a failure is a
shift and the integral a running sum. R and Q are the density's integrals, so nothing is
subtracted, and they must add up to 1. The grid, of 20,000 to 2 million points, is refined until
two agree. Each of the n − k stages costs a few passes over it.
"""

import math
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.uniform_grid import MARGIN, integrals_onwards, interpolated, shifted

# Between two grids. The finer, which is the one kept, is some twenty times better.
_AGREEMENT = 1e-6
_REFINEMENT = 1.35
_FIRST_STEP = 0.5
_MOST_POINTS = 2e6
_FINER = 24
_EVALUATIONS_A_POINT = 0.8
_LOWEST_LOGARITHM = -1e5
# The grids need not agree where R or Q is smaller than this.
_LEAST_R, _LEAST_Q = 1e-30, 1e-60


class _Extent(NamedTuple):
    """Where the law matters, in the logarithm of age. Hardly any unit fails before `sparse`.

    H rises at most as the power `steepness` of age, and at first as `first_power`. A heavy tail
    goes on past `high`.
    """

    low: float
    high: float
    sparse: float
    steepness: float
    first_power: float
    is_heavy: bool


def shared_load(life: Ageing, n: int, k: int, exponent: float) -> Table:
    """R, Q and the density."""
    speeds = {left: (n / left) ** exponent for left in range(k, n + 1)}
    extent, effort, step = _extent(life), Effort(), _FIRST_STEP
    coarse = _Solution(life, speeds, extent, step, effort)
    while True:
        step /= _REFINEMENT
        fine = _Solution(life, speeds, extent, step, effort)
        if (end := _end_of_agreement(coarse, fine, extent)) is not None:
            break
        coarse = fine

    # Further out, the block's H grows in step with a unit's. In a heavy tail the first failures
    # come early, and it is k times that of a unit under the last load.
    speed = speeds[k] if extent.is_heavy else 1

    def at(since: Array) -> Instants:
        return Instants(np.array(life.onset), np.minimum(speed * since, 1e308))

    last = np.array([math.exp(end)])
    last_r, last_q, last_density = fine.chances(np.array([end]))
    ratio = (last_density / last_r / (life.hazard(at(last)) * speed * last)).item()
    ratio = k if abs(ratio - k) < 1e-5 else ratio

    def chances(times: Instants, span: Array) -> Array:
        since = np.maximum(times.since(life.onset), 0)
        values = fine.chances(np.log(np.clip(since, 1e-320, last)))
        values[2] *= np.where(since > 0, span / since, 0)
        values[1, since == 0] = fine.failed_at_start
        late = since > last
        gain = ratio * (life.cumulative_hazard(at(since[late])) - life.cumulative_hazard(at(last)))
        r = last_r * np.exp(-gain)
        density = np.where(r > 0, life.hazard(at(since[late])) * span[late] * ratio * speed * r, 0)
        values[:, late] = r, last_q - last_r * np.expm1(-gain), density
        return values

    scales = np.array([*life.scales, min(life.scales) / speeds[k]])
    return Table(chances, life.breaks, scales)


def _extent(life: Ageing) -> _Extent:
    def ages(*gains: float) -> Array:
        return np.log(life.past_onset(life.at_start + np.array(gains)))

    faint, sparse, middle, spent = ages(1e-150, 1e-10, 0.7, 650)
    sparse, high = max(sparse, middle - 300), min(spent, middle + 36)
    if not np.isfinite([sparse, middle, high]).all():
        raise out_of_reach()
    logs = np.linspace(max(faint, min(middle - 30, 2 * sparse - middle)), high, 4000)
    times = Instants(np.array(life.onset), np.exp(logs))
    hazard, gained = life.hazard(times) * times.offset, life.cumulative_hazard(times)
    powers = np.diff(np.log(hazard) - gained) / (logs[1] - logs[0])
    # Below `low` the density is a plain power of age, or too small to matter.
    bend = min(logs[np.argmax(np.abs(powers - powers[0]) > 1e-8)], middle - 1e-3)
    low = max(bend - (middle - bend) / 2, faint)
    steepness = (hazard / gained)[gained > life.at_start + 0.01].max()
    if not (powers[0] > 0 and steepness > 0):
        raise out_of_reach()
    return _Extent(low, high, sparse, steepness, powers[0], high < spent)


class _Solution:
    def __init__(
        self, life: Ageing, speeds: dict[int, float], extent: _Extent, step: float, effort: Effort
    ) -> None:
        k, n = min(speeds), max(speeds)
        spread = math.log(speeds[k])
        self._life, self._speeds = life, speeds
        self._age_step = min(step / extent.steepness, 2 * step)
        self._split_step = step / max(1, extent.steepness / 4, (n - k) ** 0.5 / 3) / 1.5
        margin = 3 * MARGIN * self._age_step
        lowest, highest = extent.low - spread - margin, extent.high + spread + margin
        # The ends move out as the step shrinks, so that comparing two grids tests them too.
        depth, power = 9 + 3 * math.log(_FIRST_STEP / step), extent.first_power
        first_split = -(2 * depth + math.log(n)) / (power + min(power, 1))
        first_split = min(first_split, extent.sparse - extent.high)
        first_split -= 1 + math.log(speeds[k] / speeds[k + 1])
        last_split = depth + spread + math.log1p(extent.steepness * (n - k))
        points = (highest - lowest) * (last_split - first_split) / self._age_step / self._split_step
        if points > _MOST_POINTS:
            raise out_of_reach()
        effort.spend(_EVALUATIONS_A_POINT * points * (n - k))
        self._ages = np.arange(lowest, highest, self._age_step)
        self._splits = np.arange(first_split, last_split, self._split_step)
        self.earliest = extent.low - spread
        lost = -math.expm1(-life.at_start)
        ways = [math.comb(n, left) * lost ** (n - left) for left in range(n + 1)]
        self.failed_at_start = sum(ways[j] * math.exp(-life.at_start * j) for j in range(k))
        # R and Q bend more sharply than the density, so they get a finer grid.
        count = math.ceil((extent.high - self.earliest) / self._age_step * _FINER)
        log_times, self._time_step = np.linspace(self.earliest, extent.high, count, retstep=True)
        density = np.full(count, -np.inf)
        for left, from_new in self._recursion(k, n).items():
            places = (log_times + math.log(speeds[left]) - self._ages[0]) / self._age_step
            term = interpolated(from_new[None], places)[0] + np.log(ways[left])
            density = np.logaddexp(density, term)
        tail = self._tail(density, log_times, spread) if extent.is_heavy else None
        lasting = integrals_onwards(density[None], self._time_step, tail)
        failing = integrals_onwards(density[None, ::-1], self._time_step)
        self._logarithms = np.array([lasting[0][0], failing[0][0, ::-1], density])

    def chances(self, log_times: Array) -> Array:
        """R, Q and the density times the time."""
        places = (log_times - self.earliest) / self._time_step
        r, q, density = np.exp(interpolated(self._logarithms, places))
        r = np.where(places < 0, np.exp(self._logarithms[:2, 0]).sum() - q, r)
        return np.array([r, q + self.failed_at_start, density])

    def _tail(self, density: Array, log_times: Array, spread: float) -> Array:
        """ln R at the last time, where it falls as a power of a unit's R under the last load."""
        ends = [-1 - _FINER, -1]
        log_r, log_hazard = self._law(log_times[ends] + spread)
        power = np.diff(density[ends] - log_hazard) / np.diff(log_r)
        return density[-1] - log_hazard[-1] - np.log(power)

    def _law(self, log_ages: Array) -> tuple[Array, Array]:
        """ln R, and the logarithm of hazard times age."""
        ages = Instants(np.array(self._life.onset), np.exp(log_ages))
        hazard = np.log(self._life.hazard(ages)) + log_ages
        log_r = np.maximum(-self._life.cumulative_hazard(ages), _LOWEST_LOGARITHM)
        return log_r, hazard.clip(-2000, 100)

    def _recursion(self, k: int, n: int) -> dict[int, Array]:
        """For each number of new units, the logarithm of the density times the time, along e."""
        log_done, log_ahead = -np.logaddexp(0, -self._splits), -np.logaddexp(0, self._splits)
        failure = np.add(*self._law(self._ages[:, None] + log_done)) + log_ahead
        log_r, log_hazard = self._law(self._ages)
        from_new = {k: math.log(k) + k * log_r + log_hazard}
        surface = np.broadcast_to(from_new[k][:, None], failure.shape)
        for left in range(k + 1, n + 1):
            faster = math.log(self._speeds[left - 1] / self._speeds[left])
            growth = np.logaddexp(log_done, log_ahead + faster)
            integrand = self._after_failure(surface, faster, growth) + failure
            integrand += math.log(left) + faster - growth
            surface, from_new[left] = integrals_onwards(integrand, self._split_step)
        return from_new

    def _after_failure(self, surface: Array, faster: float, growth: Array) -> Array:
        moved = shifted(surface, np.full(len(surface), -faster / self._split_step))
        return shifted(np.ascontiguousarray(moved.T), growth / self._age_step).T.clip(None, 200)


def _end_of_agreement(coarse: _Solution, fine: _Solution, extent: _Extent) -> float | None:
    """The logarithm of the time up to which the finer holds, if that is far enough."""
    log_times = np.linspace(fine.earliest, extent.high, 1500)
    rough, values = coarse.chances(log_times), fine.chances(log_times)
    r, q, density = values
    # Where the density dips, it is judged beside the chances that it changes.
    sizes = np.array([r, q, density + 1e-6 * np.minimum(r, q)])
    agree = (np.abs(values - rough) <= _AGREEMENT * sizes).all(axis=0) | (q < _LEAST_Q)
    agree &= (np.abs(r + q - 1) < _AGREEMENT / 10) & (r > 1e-250)
    if agree.all():
        return extent.high
    last = int(np.argmin(agree)) - 1
    return float(log_times[last]) if last > 0 and r[last] < _LEAST_R else None
