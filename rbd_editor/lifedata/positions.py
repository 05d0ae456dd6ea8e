"""Where failures are plotted on probability paper."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.turnbull import steps_of

_MOST_POINTS = 400_000


@dataclass(frozen=True, eq=False)
class Positions:
    """One point for each failure, in order of time, at (rank − 0.3)/(units + 0.4).

    `rank` is Johnson's adjusted rank, and `reverse_rank` the number of units still at risk.
    `weight` is the number of failures that a point stands for: 1, unless they are very many.

    With intervals there are no ranks, and `is_ranked` is False. The points are then Turnbull's
    estimate at the end of each interval, and the middle of its step at a known time.
    """

    time: Array
    unreliability: Array
    rank: Array
    reverse_rank: Array
    weight: Array
    is_ranked: bool


def plotting_positions(data: LifeData) -> Positions:
    return _estimated(data) if data.is_interval.any() else _ranked(data)


def _ranked(data: LifeData) -> Positions:
    # A unit that was suspended at the time of a failure outlived it.
    order = np.lexsort((data.is_suspended, data.lower))
    n, failed = data.units, data.is_exact[order]
    at_risk = np.cumsum(data.count[order][::-1])[::-1][failed]
    time, count = data.lower[order][failed], data.count[order][failed]
    # Each failure of a row adds the same to the rank: (n + 1 − the rank so far)/(at risk + 1).
    room = (n + 1) * np.cumprod(np.append(1, (at_risk + 1 - count) / (at_risk + 1)))[:-1]
    step = room / (at_risk + 1)
    before = np.cumsum(step * count) - step * count
    points = np.ceil(count * min(1, _MOST_POINTS / max(data.failures, 1))).astype(int)
    row = np.repeat(np.arange(len(count)), points)
    weight = (count / points)[row]
    within = (np.arange(len(row)) - (np.cumsum(points) - points)[row] + 0.5) * weight + 0.5
    rank = before[row] + step[row] * within
    reverse = at_risk[row] + 1 - within
    return Positions(time[row], (rank - 0.3) / (n + 0.4), rank, reverse, weight, True)


def _estimated(data: LifeData) -> Positions:
    steps = steps_of(data)
    mass = np.diff(steps.unreliability, prepend=0)
    is_point = steps.start == steps.end
    q = steps.unreliability - np.where(is_point, mass / 2, 0)
    kept = is_point | (steps.reliability > 1e-6 / data.units)
    none = np.full(kept.sum(), np.nan)
    return Positions(steps.end[kept], q[kept], none, none, np.ones(kept.sum()), False)
