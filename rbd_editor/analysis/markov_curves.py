"""Chooses the times for the curves of a Markov chain."""

import math

import numpy as np

from rbd_editor.analysis.arguments import checked_time
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import ALWAYS_SQUARED, ChainProcess

_POINTS = 201
_LARGE = 10_000


def reliability_times(
    process: ChainProcess, mission: float, end: float | None, logarithmic: bool
) -> Array:
    """By default, the mission and most of the fall of R."""
    if not end:
        large = len(process.until_down.scaled) > ALWAYS_SQUARED
        end = _rounded(mission, 0 if large else _settling_time(process.until_down))
    return _times(process, mission, end, logarithmic)


def availability_times(
    process: ChainProcess, mission: float, end: float | None, logarithmic: bool
) -> Array:
    """By default, the mission and most of the way to the steady state."""
    if not end:
        large = len(process.scaled) > ALWAYS_SQUARED
        end = _rounded(mission, 0 if large else _settling_time(process))
    return _times(process, mission, end, logarithmic)


def _settling_time(process: ChainProcess) -> float:
    """When A has come for good within 2% of its farthest from the steady value."""
    times = np.geomspace(1 / 16, 2.0**200, 1633) / process.pace
    side = int(process.steady[1] < 0.5)
    distance = np.abs(process.chances(times)[side] - process.steady[side])
    if distance.max() <= 1e-9 * process.steady[side]:
        return 0
    return float(times[distance > 0.02 * distance.max()][-1])


def _rounded(mission: float, settled: float) -> float:
    end = max(1.25 * mission, 1.1 * settled)
    return min(float(f"{end:.2g}"), limits.TIME) if end > 1 / limits.TIME else 1.0


def _times(process: ChainProcess, mission: float, end: float, logarithmic: bool) -> Array:
    end = checked_time(end, tr("The time"))
    first = max(min(end / 1e4, mission / 10 or end), math.ulp(0))
    if len(process.chain) > _LARGE:
        # Each factor of five in time costs a solution of its own.
        times = np.geomspace(end / 24, end, 25) if logarithmic else np.linspace(0, end, 25)
    else:
        times = np.geomspace(min(first, max(1 / process.pace, end / 1e12)), end, _POINTS)
        if not logarithmic:
            # Repairs may shape the curve within its first pixels.
            times = np.union1d(np.linspace(0, end, _POINTS), times[times < end / 25][::4])
    return np.union1d(times, [mission] if times[0] < mission < end else [])
