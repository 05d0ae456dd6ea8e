"""Load sharing for any law that is smooth after its onset: lays out the grids, and refines them.

R and Q are the density's integrals, so nothing is subtracted. They must add up to 1, and two
successive grids must agree on all three.
"""

import math
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.exposure_grid import Axis, ExposureGrid, logarithms_of
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.uniform_grid import integrals_onwards, interpolated

# Between two grids. The finer, which is the one kept, is some twenty times better.
_AGREEMENT = 1e-6
_REFINEMENT = 1.35
_FIRST_STEP = 0.5
_FINER = 24
_MOST_TIMES = 1e6
_CALM_STEEPNESS = 2.0
# The grids need not agree where R or Q is smaller than this.
_LEAST_R, _LEAST_Q = 1e-30, 1e-60


class _Extent(NamedTuple):
    """Where the law matters, in the logarithm of age. Hardly any unit fails before `sparse`.

    H rises at first as the power `first_power` of age, gently up to `calm`, and at most as the
    power `steepness`. A heavy tail goes on past `high`; a light start has nothing before `low`.
    """

    low: float
    sparse: float
    calm: float
    high: float
    steepness: float
    first_power: float
    is_heavy: bool
    starts_light: bool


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
    calm = logs[np.argmin(hazard / gained < _CALM_STEEPNESS)]
    starts_light = low == faint and powers[0] > steepness
    return _Extent(low, sparse, calm, high, steepness, powers[0], high < spent, starts_light)


class _Solution:
    def __init__(
        self, life: Ageing, speeds: dict[int, float], extent: _Extent, step: float, effort: Effort
    ) -> None:
        k, n = min(speeds), max(speeds)
        spread = math.log(speeds[k])
        self._life = life
        self.earliest = extent.low - (0 if extent.starts_light else spread)
        lost = -math.expm1(-life.at_start)
        self.failed_at_start = sum(
            math.comb(n, left) * lost ** (n - left) * math.exp(-life.at_start * left)
            for left in range(k)
        )

        def grid(first: float, last: float, steepness: float) -> ExposureGrid:
            ages = Axis(first, last, step / max(steepness, 0.5))
            splits = _splits(extent, speeds, steepness, step)
            return ExposureGrid(life, speeds, ages, splits, effort)

        # R and Q bend more sharply than the density, so they get a finer grid.
        count = (extent.high - self.earliest) / step * max(extent.steepness, 0.5) * _FINER
        if count > _MOST_TIMES:
            raise out_of_reach()
        log_times, self._time_step = np.linspace(
            self.earliest, extent.high, math.ceil(count), retstep=True
        )
        # Early times never bring a unit to the age at which its law is steep.
        seam = extent.calm - spread - 1.5
        if extent.steepness < 2 * _CALM_STEEPNESS or seam < self.earliest + 5:
            seam = self.earliest
        top = extent.high + (spread if extent.is_heavy else 0)
        density = grid(seam, top, extent.steepness).log_density(log_times[log_times >= seam])
        if seam > self.earliest:
            early = grid(self.earliest, seam + spread, _CALM_STEEPNESS)
            density = np.append(early.log_density(log_times[log_times < seam]), density)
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
        log_r, log_hazard = logarithms_of(self._life, log_times[ends] + spread)
        power = np.diff(density[ends] - log_hazard) / np.diff(log_r)
        return density[-1] - log_hazard[-1] - np.log(power)


def _splits(extent: _Extent, speeds: dict[int, float], steepness: float, step: float) -> Axis:
    k, n = min(speeds), max(speeds)
    # The ends move out as the step shrinks, so that comparing two grids tests them too.
    depth, power = 9 + 3 * math.log(_FIRST_STEP / step), extent.first_power
    first = -(2 * depth + math.log(n)) / (power + min(power, 1))
    first = min(first, extent.sparse - extent.high) - 1 - math.log(speeds[k] / speeds[k + 1])
    last = depth + math.log(speeds[k]) + math.log1p(steepness * (n - k))
    return Axis(first, last, step / max(1.5, steepness**0.5 / 2, (n - k) ** 0.5 / 2))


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
