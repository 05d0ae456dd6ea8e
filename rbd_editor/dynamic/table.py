"""Non-negative functions of time, kept to a relative precision over every order of magnitude.

Between two breaks the logarithm of each function is a piecewise polynomial in the logit of the
time, and after the last break in the logarithm of the time since. Powers of time, which is how
lives begin and how heavy tails end, are then straight lines. Panels are halved until their last
Chebyshev coefficients are small. Each costs 17 evaluations, and a usual life needs about 40.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.dynamic.effort import out_of_reach
from rbd_editor.dynamic.instants import Instants, exactly

# Gives a row for each function. The last is a density, multiplied by the second argument, a span
# of time that keeps it from underflowing.
Functions = Callable[[Instants, Array], Array]

LAST_TIME = 1e305
# Tables begin this many times nearer to a break than the shortest scale, and go on as a power.
NEAREST = 1e-70
_ZERO = 1e-305
_DEGREE = 16
_NODES = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_FIRST_EDGES = np.array([-60, -24, -10, -4, -1.5, 0, 1.5, 4, 10, 24, 60])
_NARROWEST = 1e-11
_MOST_PANELS = 3000
_FLAT = 1e-12
_LEAST_POWER = 0.01


class Table:
    """The functions are 0 before the first break. `scales` are spans over which they change.

    `negligible` gives the absolute error that is allowed at given times, beside `tolerance`.
    """

    def __init__(
        self,
        functions: Functions,
        breaks: Array,
        scales: Array,
        tolerance: float = 1e-8,
        negligible: Callable[[Array], Array | float] = lambda times: 1e-280,
    ) -> None:
        self.breaks = breaks
        self._ends = np.append(breaks[1:], np.inf)
        self._at_breaks = functions(exactly(breaks), np.zeros_like(breaks))[:-1]
        segment, low, high = self._first_panels(scales)
        kept = []
        count = 0
        while low.size:
            if (count := count + low.size) > _MOST_PANELS:
                raise out_of_reach()
            positions = (low + high)[:, None] / 2 + (high - low)[:, None] / 2 * _NODES
            times, span = self._instants(np.repeat(segment, len(_NODES)), positions.ravel())
            values = functions(times, span)
            if not np.isfinite(values).all():
                raise out_of_reach()
            allowed = np.broadcast_to(negligible(times.base + times.offset), values.shape)
            shape = (-1, *positions.shape)
            coefficients, good = _fit(values.reshape(shape), tolerance, allowed.reshape(shape))
            good |= high - low < _NARROWEST
            kept.append((segment[good], low[good], high[good], coefficients[..., good]))
            middle = (low + high)[~good] / 2
            low, high = np.append(low[~good], middle), np.append(middle, high[~good])
            segment = np.tile(segment[~good], 2)
        segment, low, high, coefficients = (np.concatenate(x, -1) for x in zip(*kept, strict=True))
        order = np.lexsort((low, segment))
        self._segment, self._low, self._high = segment[order], low[order], high[order]
        self._coefficients = np.ascontiguousarray(coefficients[..., order])
        self._first = np.searchsorted(self._segment, np.arange(len(breaks) + 1))
        self._powers = self._starting_powers()

    def __call__(self, times: Instants, span: Array | float) -> Array:
        segment, since, position, stretch = self._locate(times)
        values = self._logarithms(slice(None), segment, position)
        values[-1] += np.log(span) - np.log(stretch)
        values = np.exp(values)
        at_break = self._at_breaks[:, segment]
        rising = (position < self._low[self._first[segment]]) & (self._powers[:-1, segment] > 0)
        values[:-1] = np.where(rising, np.maximum(values[:-1], at_break), values[:-1])
        values[:-1] = np.where(since == 0, at_break, values[:-1])
        return np.where(since < 0, 0, values)

    def density(self, times: Instants, span: Array | float) -> Array:
        """The last function alone."""
        segment, since, position, stretch = self._locate(times)
        logarithm = self._logarithms(slice(-1, None), segment, position)[0]
        return np.where(since < 0, 0, np.exp(logarithm + np.log(span) - np.log(stretch)))

    def landmarks(self) -> Array:
        """Times at which the functions change more sharply than on either side."""
        width = np.concatenate([[np.inf], self._high - self._low, [np.inf]])
        sharp = (width[1:-1] < 0.9 * width[:-2]) & (width[1:-1] < 1.1 * width[2:])
        sharp &= width[1:-1] < 0.2
        sharp &= self._coefficients[-1, 0] > np.log(1e-100)
        times, _ = self._instants(self._segment[sharp], self._high[sharp])
        return times.base + times.offset

    def _first_panels(self, scales: Array) -> tuple[Indices, Array, Array]:
        panels = []
        for segment, length in enumerate(self._ends - self.breaks):
            shortest = np.log(min(scales.min(), length))
            first = max(shortest + np.log(NEAREST), np.log(1e-250))
            if np.isinf(length):
                last, centre = np.log(LAST_TIME), np.log(scales.max())
            else:
                first, last = first - np.log(length), 40 + np.log(length) - shortest
                centre = min(np.log(scales.max() / length), 0)
            edges = np.unique(np.clip([first, last, *(centre + _FIRST_EDGES)], first, last))
            panels.append((np.full(len(edges) - 1, segment), edges[:-1], edges[1:]))
        segments, lows, highs = map(np.concatenate, zip(*panels, strict=True))
        return segments, lows, highs

    def _instants(self, segment: Indices, position: Array) -> tuple[Instants, Array]:
        """The times at these positions, and how fast they change with position."""
        start, end = self.breaks[segment], self._ends[segment]
        odds = np.exp(-np.abs(position))
        nearer = (end - start) * odds / (1 + odds)
        bounded = np.isfinite(end)
        late = bounded & (position > 0)
        distance = np.where(bounded, nearer, np.exp(position))
        times = Instants(np.where(late, end, start), np.where(late, -distance, distance))
        return times, np.where(bounded, nearer / (1 + odds), distance)

    def _locate(self, times: Instants) -> tuple[Indices, Array, Array, Array]:
        """The segment, the time since its start, the position, and time's change with that."""
        if len(self.breaks) == 1:
            since = times.since(self.breaks[0])
            stretch = np.maximum(since, 1e-320)
            return np.zeros(since.shape, dtype=np.intp), since, np.log(stretch), stretch
        last = len(self.breaks) - 1
        segment = np.searchsorted(self.breaks[1:], times.base + times.offset, side="right")
        segment += (segment < last) & (times.since(self.breaks[np.minimum(segment + 1, last)]) >= 0)
        segment -= (segment > 0) & (times.since(self.breaks[segment]) < 0)
        since = times.since(self.breaks[segment])
        stretch = np.maximum(since, 1e-320)
        until = np.where(segment < last, -times.since(self._ends[segment]), 1)
        share = np.where(segment < last, until / (until + stretch), 1)
        return segment, since, np.log(stretch) - np.log(until), stretch * share

    def _logarithms(self, rows: slice, segment: Indices, position: Array) -> Array:
        if len(self.breaks) == 1:
            panel = np.searchsorted(self._low[1:], position)
        else:
            # Complex numbers are ordered by their real parts first.
            panel = np.searchsorted(self._segment + 1j * self._low, segment + 1j * position) - 1
            panel = np.maximum(panel, self._first[segment])
        low, high = self._low[panel], self._high[panel]
        doubled = 2 * np.clip((2 * position - low - high) / (high - low), -1, 1)
        values = np.array([_clenshaw(row, panel, doubled) for row in self._coefficients[rows]])
        if (early := position < low).any():
            values[:, early] += self._powers[rows, segment[early]] * (position - low)[early]
        # Past its last panel a segment's density is steady, while time changes ever more slowly.
        values[-1] -= np.maximum(position - high, 0)
        return values

    def _starting_powers(self) -> Array:
        """The power of time as which each function leaves each break."""
        first = self._first[:-1]
        coefficients = np.moveaxis(self._coefficients[..., first], 1, 0)
        rise = chebyshev.chebval(-0.9, coefficients) - chebyshev.chebval(-1, coefficients)
        powers = np.where(np.isfinite(rise), rise, 0) * 20 / (self._high - self._low)[first]
        whole = np.round(powers)
        return np.where(
            powers < _LEAST_POWER, 0, np.where(np.abs(powers - whole) < 1e-7, whole, powers)
        )


def _fit(values: Array, tolerance: float, negligible: Array) -> tuple[Array, Mask]:
    """Coefficients by function, degree and panel; and which panels are accurate."""
    logarithms = np.log(np.maximum(values, _ZERO))
    middle = logarithms[..., _DEGREE // 2]
    coefficients = (logarithms - middle[..., None]) @ _TO_COEFFICIENTS
    error = np.abs(coefficients[..., -3:]).sum(axis=-1)
    room = (negligible / np.maximum(values, _ZERO)).min(axis=-1)
    accurate = error <= tolerance + np.minimum(room, 0.01)
    # Rounding must not make a plateau waver.
    coefficients[np.ptp(logarithms, axis=-1) < _FLAT] = 0
    coefficients[..., 0] += middle
    vanishing = (room >= 1) & (~accurate | (values.min(axis=-1) <= _ZERO))
    coefficients[vanishing] = 0
    coefficients[vanishing, 0] = -np.inf
    return np.swapaxes(coefficients, 1, 2), (accurate | vanishing).all(axis=0)


def _clenshaw(coefficients: Array, panel: Indices, doubled: Array) -> Array:
    current, previous = coefficients[-1].take(panel), np.zeros_like(doubled)
    for row in coefficients[-2:0:-1]:
        following = doubled * current
        following -= previous
        following += row.take(panel)
        current, previous = following, current
    return doubled / 2 * current - previous + coefficients[0].take(panel)
