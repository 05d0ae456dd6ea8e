"""Checks the numbers that a caller passes to an analysis."""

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
        numbers = np.array(values, dtype=float, ndmin=1)
        if numbers.ndim == 1:
            return numbers
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(tr("{name} must be a number or a list of numbers.", name=name))
