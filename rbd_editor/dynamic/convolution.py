"""Integrals over the time s of an event, of functions of s and of the delay t − s since.

The range from 0 to t is cut wherever either is at a break. Each piece is integrated from both
ends to its middle, in the logarithm of the distance from the end, which takes singular densities
and scales far apart in its stride. One time costs a few hundred evaluations for each piece.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.effort import Effort
from rbd_editor.dynamic.instants import SAME, Instants, snapped
from rbd_editor.dynamic.panels import integrate_each

# From which of the times each row belongs to, s, t − s and ds, to layers of values.
Integrands = Callable[[Indices, Instants, Instants, Array], Array]

_DEPTHS = np.array([0, 2, 6, 14, 28])
_LEAST_DISTANCE = 1e-280


class Features(NamedTuple):
    """Of a function: where it is not smooth, and where it has narrow peaks."""

    breaks: Array
    landmarks: Array


def convolve(
    integrands: Integrands,
    times: Instants,
    events: Features,
    delays: Features,
    scales: Array,
    known: Array,
    effort: Effort,
) -> Array:
    """Adds to `known` the integrals from the first of the events' breaks to each time."""
    owners, sign, reach, event, delay = _half_pieces(times, events.breaks, delays.breaks)
    top = np.log(reach)[:, None]
    peaks = np.hstack(
        [
            sign * (events.landmarks - event.base - event.offset),
            sign * (delay.base + delay.offset - delays.landmarks),
        ]
    )
    marks = np.unique(np.round(np.log(scales) / 3) * 3)
    lowest = np.minimum(top, marks[0])
    inner = np.hstack(
        [
            top - _DEPTHS[:2],
            lowest - _DEPTHS[1:],
            np.where(marks < top - 3, marks, top),
            np.where(peaks > 0, np.log(peaks), top),
        ]
    )
    bottom = np.full_like(top, np.log(_LEAST_DISTANCE))
    edges = np.sort(np.hstack([bottom, np.clip(inner, bottom, top)]), axis=1)
    # Below the last depth, nodes crowd towards the top, where whatever is left lies.
    knee = np.maximum(lowest - _DEPTHS[-1], bottom)
    edges[:, :1] = knee - np.log1p(knee - bottom)

    def in_logarithms(rows: Indices, points: Array) -> Array:
        below = np.expm1(np.maximum(knee[rows] - points, 0))
        distance = np.exp(np.maximum(points, knee[rows]) - below)
        step = sign[rows] * distance
        return integrands(
            owners[rows],
            Instants(event.base[rows], event.offset[rows] + step),
            Instants(delay.base[rows], delay.offset[rows] - step),
            distance * (1 + below),
        )

    return integrate_each(in_logarithms, edges, owners, known, effort)


def _half_pieces(
    times: Instants, event_breaks: Array, delay_breaks: Array
) -> tuple[Indices, Array, Array, Instants, Instants]:
    """For each half: its time, its direction and length, and s and t − s at its outer end."""
    base, offset = times.base[:, None], times.offset[:, None]
    zeros, noughts = (np.zeros((len(base), len(x))) for x in (event_breaks, delay_breaks))
    cuts = np.array(
        [
            np.hstack([event_breaks + zeros, snapped(base - delay_breaks, event_breaks, base)]),
            np.hstack([zeros, offset + noughts]),
            np.hstack([snapped(base - event_breaks, delay_breaks, base), delay_breaks + noughts]),
            np.hstack([offset + zeros, noughts]),
        ]
    )
    # Where a long time swallows the breaks, the delays still tell the cuts apart.
    order = np.lexsort((-cuts[2] - cuts[3], cuts[1], cuts[0] + cuts[1]), axis=-1)
    cuts = np.take_along_axis(cuts, order[None], axis=-1)
    left, right = cuts[..., :-1], cuts[..., 1:]
    gap = right[0] - left[0]
    length = np.where(np.abs(gap) <= SAME * base, 0, gap) + (right[1] - left[1])
    inside = (left[0] - event_breaks[0] + left[1] >= 0) & (right[2] + right[3] >= 0)
    inside &= length > 4 * _LEAST_DISTANCE
    ends = np.hstack([left[:, inside], right[:, inside]])[..., None]
    owners = np.tile(np.nonzero(inside)[0], 2)
    sign = np.repeat([1.0, -1.0], inside.sum())[:, None]
    reach = np.tile(length[inside] / 2, 2)
    return owners, sign, reach, Instants(ends[0], ends[1]), Instants(ends[2], ends[3])
