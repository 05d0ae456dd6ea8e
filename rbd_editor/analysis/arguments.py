"""Checks the numbers that a caller passes to an analysis."""

import numbers

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.validation import quoted


def checked_times(values: ArrayLike, name: str) -> Array:
    times = checked_numbers(values, name)
    if (wrong := times[~((times >= 0) & (times <= limits.TIME))]).size:
        message = tr(
            "{name} must be between 0 and {most}, not {value}.",
            name=name,
            most=quoted(limits.TIME),
            value=quoted(float(wrong[0])),
        )
        raise InputError(message)
    return times + 0.0  # −0 would give a wrong sign in a quotient


def checked_time(value: float, name: str) -> float:
    if len(times := checked_times(value, name)) != 1:
        raise InputError(tr("{name} must be one number.", name=name))
    return float(times[0])


def checked_count(value: int, name: str, least: int, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        message = tr(
            "{name} must be a whole number from {least} to {most}.",
            name=name,
            least=least,
            most=most,
        )
        raise InputError(message)
    return int(value)


def checked_probabilities(values: ArrayLike, name: str, ends_allowed: bool = False) -> Array:
    p = checked_numbers(values, name)
    sound = (p >= 0) & (p <= 1) if ends_allowed else (p > 0) & (p < 1)
    if not sound.all():
        value = quoted(float(p[~sound][0]))
        raise InputError(
            tr("{name} must lie between 0 and 1, not {value}.", name=name, value=value)
        )
    return p


def checked_numbers(values: ArrayLike, name: str) -> Array:
    try:
        array = np.array(values, dtype=float, ndmin=1)
        if array.ndim == 1:
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(tr("{name} must be a number or a list of numbers.", name=name))
