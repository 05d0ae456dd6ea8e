"""Two-sided bounds on any function of the parameters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.families import Values
from rbd_editor.lifedata.fitting.scatter import Scatter

# Parameters come with a last axis of length 1, along which the function gives its results.
Function = Callable[[Values], Array]
_NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class Bounded:
    value: Array
    low: Array
    high: Array


def _applied(function: Function, values: Values) -> Array:
    columns = np.broadcast_arrays(*(np.asarray(v, dtype=float)[..., None] for v in values.values()))
    with np.errstate(all="ignore"):
        return function(dict(zip(values, columns, strict=True)))


def deviations(function: Function, scatter: Scatter, size: int, fixed: Values) -> Array:
    """A row for each score: how far one standard deviation of it moves the function."""
    nudges = _NUDGE * np.vstack([np.eye(size), -np.eye(size)])
    moved = _applied(function, scatter.at(nudges) | fixed)
    with np.errstate(invalid="ignore"):
        slopes = (moved[:size] - moved[size:]) / (2 * _NUDGE)
    return np.where(np.isfinite(slopes), slopes, 0)


def by_delta(function: Function, estimate: Values, slopes: Array, distance: float) -> Bounded:
    value, reach = _applied(function, estimate), distance * np.hypot.reduce(slopes, 0, initial=0)
    return Bounded(value, value - reach, value + reach)


def over_rim(function: Function, estimate: Values, rim: Values) -> Bounded:
    """The bounds always hold the estimate, which a rank regression may put outside the rim."""
    value, around = _applied(function, estimate), _applied(function, rim)
    low, high = (sign * _top(_top(sign * around.swapaxes(0, 1), True), False) for sign in (-1, 1))
    return Bounded(value, np.fmin(low, value), np.fmax(high, value))


def _top(values: Array, is_ring: bool) -> Array:
    """The maximum along the first axis, from a parabola through the three highest points."""
    values = np.where(np.isnan(values), -np.inf, values)
    place, count = values.argmax(axis=0)[None], len(values)
    before, top, after = (
        np.take_along_axis(values, (place + step) % count, 0)[0] for step in (-1, 0, 1)
    )
    is_inside = count > 2 and (is_ring or (place[0] > 0) & (place[0] < count - 1))
    with np.errstate(all="ignore"):
        gain = (after - before) ** 2 / (8 * (2 * top - before - after))
        # Where one side is level or falls off a cliff, it is no parabola.
        is_round = np.minimum(top - before, top - after) > 0
    return top + np.where(is_inside & is_round & np.isfinite(gain), gain, 0)
