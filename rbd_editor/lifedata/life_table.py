"""R, f and h for each interval of time, from the numbers that failed and were suspended in it."""

import math
import numbers
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.lifedata.data import LifeData, life_data


@dataclass(frozen=True, eq=False)
class LifeTable:
    """An interval leaves out its `start` and takes in its `end`, where `reliability` is.

    `at_risk` is `entering`, less half of those that were suspended before the end.
    """

    start: Array
    end: Array
    entering: Array
    failures: Array
    suspensions: Array
    at_risk: Array
    reliability: Array
    unreliability: Array
    density: Array
    hazard: Array

    @property
    def edges(self) -> Array:
        return np.append(self.start, self.end[-1])


def life_table(
    data: LifeData | ArrayLike, interval: float | None = None, *, mode: str | None = None
) -> LifeTable:
    """`interval` is the width. Without it, the data's own intervals serve, or else a round width.

    h = failures/(at_risk · width). Raises InputError if a failure could be in either of two rows.
    """
    data = data if isinstance(data, LifeData) else life_data(data)
    data = data if mode is None else data.of_mode(mode)
    if not data.last_seen:
        raise InputError(tr("no unit has run for any time."))
    data = data.where(~(data.is_suspended & (data.lower == 0)))
    edges = _edges(data, interval)
    time = np.where(data.is_suspended, data.lower, data.upper)
    row = np.clip(np.searchsorted(edges, time * (1 - 1e-13)) - 1, 0, len(edges) - 2)
    for place in np.flatnonzero(data.is_interval & (data.lower < edges[row] * (1 - 1e-13)))[:1]:
        message = tr(
            "the failures between {a} and {b} could lie on either side of {edge}, so they "
            "cannot be counted by interval.",
            a=format_number(data.lower[place]),
            b=format_number(data.upper[place]),
            edge=format_number(edges[row[place]]),
        )
        raise InputError(message)
    left_early = data.is_suspended & (time < edges[row + 1] * (1 - 1e-13))
    failures, suspensions, early = (
        np.bincount(row, data.count * chosen, len(edges) - 1).astype(float)
        for chosen in (~data.is_suspended, data.is_suspended, left_early)
    )
    entering = np.cumsum((failures + suspensions)[::-1])[::-1]
    at_risk, width = entering - early / 2, np.diff(edges)
    with np.errstate(divide="ignore"):
        log_r = np.cumsum(np.log1p(-failures / at_risk))
    r, hazard = np.exp(log_r), failures / at_risk / width
    return LifeTable(
        *(edges[:-1], edges[1:], entering, failures, suspensions, at_risk),
        *(r, 0.0 - np.expm1(log_r), np.append(1, r[:-1]) * hazard, hazard),
    )


def _edges(data: LifeData, width: float | None) -> Array:
    last = data.last_seen
    if width is None and data.is_interval.any():
        ends = [np.array([0, last]), data.lower[data.is_interval], data.upper[data.is_interval]]
        edges = np.unique(np.concatenate(ends))
        count = float(len(edges) - 1)
    else:
        width = _round_width(last, data.failures) if width is None else width
        if not (isinstance(width, numbers.Real) and 0 < width <= limits.TIME):
            raise InputError(tr("the interval must be a time above 0."))
        count = max(np.ceil(last / width * (1 - 1e-13)), 1)
        steps = range(int(min(count, limits.LIFE_TABLE_ROWS)) + 1)
        # Three times 0.1 is to be 0.3.
        edges = np.array([float(f"{step * width:.15g}") for step in steps])
    if count > limits.LIFE_TABLE_ROWS:
        message = tr(
            "there would be more than {n} intervals. Give a wider one.", n=limits.LIFE_TABLE_ROWS
        )
        raise InputError(message)
    return edges


def _round_width(span: float, failures: int) -> float:
    """About as many intervals as Rice's rule gives a histogram."""
    wanted = span / min(max(2 * failures ** (1 / 3), 4), 30)
    power = math.floor(math.log10(wanted))
    widths = (float(f"{digits}e{power}") for digits in (1, 2, 2.5, 5, 10))
    return min(widths, key=lambda width: abs(math.log(width / wanted)))
