"""Failures and suspensions, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr

FAILED, SUSPENDED, INTERVAL, LEFT_CENSORED = "F", "S", "I", "L"
STATUSES = (FAILED, SUSPENDED, INTERVAL, LEFT_CENSORED)


class RowError(InputError):
    """`place` counts the rows from 0, so that a reader can name the row of its file."""

    def __init__(self, text: str, place: int | None = None) -> None:
        super().__init__(text if place is None else f"{tr('row {n}', n=place + 1)}: {text}")
        self.text, self.place = text, place


@dataclass(frozen=True, eq=False)
class LifeData:
    """Each row is `count` units whose lives lie between `lower` and `upper`.

    The two are equal for a failure at a known time. `upper` is infinite for a suspension, and
    `lower` is 0 for left censoring. `stress` is NaN, and `mode` empty, where a row has none.
    `life_data` builds and checks one.
    """

    lower: Array
    upper: Array
    count: Array
    stress: Array
    mode: NDArray[np.object_]
    # As the heading of a table had it.
    stress_unit: str = ""

    @cached_property
    def is_exact(self) -> Mask:
        return self.lower == self.upper

    @cached_property
    def is_suspended(self) -> Mask:
        return np.isinf(self.upper)

    @cached_property
    def is_interval(self) -> Mask:
        """Left censoring included."""
        return ~(self.is_exact | self.is_suspended)

    @cached_property
    def units(self) -> int:
        return int(self.count.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.count.sum(where=~self.is_suspended))

    @cached_property
    def last_seen(self) -> float:
        """The latest time in the data."""
        return float(np.where(self.is_suspended, self.lower, self.upper).max())

    @cached_property
    def modes(self) -> tuple[str, ...]:
        """Of the failures, in the order in which they come. Failures with none have mode ""."""
        return tuple(dict.fromkeys(self.mode[~self.is_suspended]))

    def __len__(self) -> int:
        return len(self.count)

    def where(self, rows: Mask) -> Self:
        lower, upper, count = self.lower[rows], self.upper[rows], self.count[rows]
        return type(self)(lower, upper, count, self.stress[rows], self.mode[rows], self.stress_unit)

    def of_mode(self, mode: str) -> Self:
        """Failures of other modes become suspensions, at the last time they were seen to work."""
        if mode not in self.modes:
            message = tr('no failure has the mode "{name}".', name=mode)
            raise InputError(with_suggestion(message, mode, filter(None, self.modes)))
        return replace(self, upper=np.where(self.mode == mode, self.upper, np.inf))

    def after(self, location: float) -> Self:
        """With times counted from `location`, which no failure may precede."""
        if location == 0:
            return self
        lower = np.where(self.is_interval & (self.lower == 0), 0, self.lower - location)
        return replace(self, lower=np.maximum(lower, 0), upper=self.upper - location)


def life_data(
    time: ArrayLike,
    status: Sequence[str] | ArrayLike | None = None,
    *,
    time_upper: ArrayLike | None = None,
    count: ArrayLike | None = None,
    stress: ArrayLike | None = None,
    mode: Sequence[str | None] | None = None,
) -> LifeData:
    """Life data from its columns. Without `status`, every row is a failure.

    A status is "F" (failed at `time`), "S" (still working then), "I" (failed between `time` and
    `time_upper`) or "L" (failed before `time`); or True for failed and False for suspended.
    Rows with a count of 0 are dropped.
    """
    start = _numbers("time", time, None, np.nan)
    end = _numbers("time_upper", time_upper, len(start), np.nan)
    counts = _numbers("count", count, len(start), 1)
    letters = _letters(status, end)
    is_interval, is_left = letters == INTERVAL, letters == LEFT_CENSORED
    _check_times(start)
    if not np.isnan(end).all() or is_interval.any():
        _check_ends(start, end, letters)
    _refuse(is_left & (start == 0), mark("a unit cannot have failed before time 0."))
    is_whole = (counts >= 0) & (counts <= limits.LIFE_DATA_COUNT) & (counts == np.floor(counts))
    text = mark("the count must be a whole number from 0 to {most}, not {value}.")
    _refuse(~is_whole, text, counts)
    modes = np.empty(len(start), dtype=object)
    if mode is not None and len(mode) != len(start):
        raise _wrong_length("mode")
    modes[:] = "" if mode is None else ["" if name is None else str(name) for name in mode]
    upper = np.where(letters == SUSPENDED, np.inf, np.where(is_interval, end, start))
    stresses = _numbers("stress", stress, len(start), np.nan)
    data = LifeData(np.where(is_left, 0, start), upper, counts, stresses, modes)
    if not data.units:
        raise InputError(tr("there are no life data."))
    return data if counts.all() else data.where(counts > 0)


def _wrong_length(name: str) -> InputError:
    return InputError(tr('"{name}" must have one entry for each time.', name=name))


def _numbers(name: str, values: ArrayLike | None, length: int | None, default: float) -> Array:
    try:
        column = np.array(default if values is None else values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(tr('"{name}" must be a list of numbers.', name=name)) from None
    if column.ndim > 1 or (column.ndim and length is not None and len(column) != length):
        raise _wrong_length(name)
    return column if column.ndim else np.full(1 if length is None else length, column)


def _letters(status: Sequence[str] | ArrayLike | None, end: Array) -> NDArray[np.str_]:
    if status is None:
        return np.where(np.isnan(end), FAILED, np.where(np.isinf(end), SUSPENDED, INTERVAL))
    letters = np.asarray(list(status) if isinstance(status, str) else status)
    if letters.shape != end.shape:
        raise _wrong_length("status")
    if letters.dtype == bool:
        return np.where(letters, FAILED, SUSPENDED)
    letters = letters.astype(str)
    for place in np.flatnonzero(~np.isin(letters, STATUSES))[:1]:
        message = tr(
            'the status must be F, S, I or L, or True for failed, not "{text}".',
            text=letters[place][:40],
        )
        raise RowError(message, int(place))
    return letters


def _check_times(times: Array) -> None:
    _refuse(np.isnan(times), mark("it has no time."))
    _refuse(times < 0, mark("a time must be 0 or more, not {value}."), times)
    is_extreme = (times > limits.TIME) | ((times > 0) & (times < 1 / limits.TIME))
    _refuse(is_extreme, mark("the time {value} is too large or too small."), times)


def _check_ends(start: Array, end: Array, letters: NDArray[np.str_]) -> None:
    is_interval = letters == INTERVAL
    _refuse(is_interval & ~np.isfinite(end), mark("an interval needs its end, time_upper."))
    _check_times(np.where(is_interval, end, 0))
    _refuse(
        is_interval & (end < start), mark("the interval ends at {value}, before it starts."), end
    )
    is_idle = np.isnan(end) | (end == start) | ((letters == SUSPENDED) & np.isinf(end))
    text = mark("time_upper is {value}, but only an interval (status I) has one.")
    _refuse(~is_interval & ~is_idle, text, end)


def _refuse(wrong: Mask, text: str, values: Array | None = None) -> None:
    if wrong.any():
        place = int(wrong.argmax())
        value = "" if values is None else f"{values[place]:.12g}"
        raise RowError(tr(text, value=value, most=limits.LIFE_DATA_COUNT), place)
