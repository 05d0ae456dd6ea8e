"""Chooses the times for the curves of a Markov chain."""

import math

import numpy as np

from rbd_editor.analysis.arguments import checked_time
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import ALWAYS_SQUARED, ChainProcess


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
    points = 201 if len(process.chain) <= 20_000 else 41
    # Repairs shape the curve within its first pixels.
    first = max(min(end / 1e4, mission / 10 or end), math.ulp(0))
    early = np.geomspace(min(first, max(1 / process.pace, end / 1e12)), end, points)
    times = early if logarithmic else np.linspace(0, end, points)
    if not logarithmic:
        times = np.union1d(times, early[early < 8 * times[1]][::4])
    return np.union1d(times, [mission] if times[0] < mission < end else [])
