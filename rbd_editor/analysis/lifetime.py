"""Quantiles and moments of a life that is known only through its R(t) and Q(t)."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.common.numbers import complement
from rbd_editor.common.quadrature import geometric_edges, integrate

FOREVER = 1e300
_NEGLIGIBLE = 1e-250
# Tail exponents are measured, so one within this of the border counts as on it.
_EXPONENT_ROUNDING = 1e-9


class Lifetime:
    """`chances` maps times to two rows, R and Q. What has failed at time 0 has a life of 0.

    `probes` is how many times are worth asking for at once in a search.
    """

    def __init__(self, chances: Callable[[Array], Array], probes: int = 15) -> None:
        self.chances = chances
        self.probes = probes
        r, q = chances(np.array([0, FOREVER / 1e10, FOREVER])).tolist()
        self.r_at_start, self.r_for_ever, self.q_at_start, self.q_for_ever = r[0], r[2], q[0], q[2]
        self.levels_off = r[1] == r[2] > 0

    def times_at(self, reliabilities: Array) -> Array:
        """When R first falls to each value: NaN if it starts lower, infinite if it never does."""
        r = reliabilities[:, None]
        q = np.array([complement(value) for value in reliabilities])[:, None]

        def shortfall(now_r: Array | float, now_q: Array | float) -> Array:
            return np.where(r > 0.5, now_q - q, r - now_r)

        def fallen(times: Array) -> Mask:
            return shortfall(*self.chances(times.ravel()).reshape(2, *times.shape)) >= 0

        at_start = shortfall(self.r_at_start, self.q_at_start)[:, 0]
        falls = shortfall(self.r_for_ever, self.q_for_ever)[:, 0] > 0
        times = np.full(len(r), np.inf)
        if (searched := falls & (at_start < 0)).any():
            r, q = r[searched], q[searched]
            times[searched] = first_true(fallen, len(r), FOREVER, self.probes)
        times[falls & (at_start == 0)] = 0
        times[at_start > 0] = np.nan
        return times

    def mean_until(self, end: float) -> float:
        """∫ R from 0 to `end`."""
        if not end or not self.r_at_start:
            return 0.0
        start = max(min(end, self.half_life) * 1e-14, 1e-305)
        area = integrate(lambda t: self.chances(t)[:1], geometric_edges(start, max(start, end)))
        return min(end, float(area[0]) + start * self.r_at_start)

    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation; infinite where the integral diverges."""
        if not self.r_at_start:
            return 0.0, 0.0
        unit = self.half_life
        if math.isinf(unit):
            return math.inf, math.inf
        end, tail_mean, tail_square = self._tail(unit)
        if math.isinf(tail_mean):
            return math.inf, math.inf
        # Moments are taken about a time near the median, where nothing cancels in the variance.
        centre = unit if self.r_at_start > 0.5 else 0.0

        def before(t: Array) -> Array:
            r, q = self.chances(t)
            return np.array([r, q, 2 * np.abs(t - centre) / unit * (q if centre else r)])

        def after(t: Array) -> Array:
            r = self.chances(t)[0]
            return np.array([r, 2 * (t - centre) / unit * r])

        first = unit * np.array([1e-14, 1e-9, 1e-6, 1e-4, 1e-2, 0.1, 0.5, 1])
        first[-1] = np.nextafter(unit, 0)
        lived, lost, square_before = integrate(before, np.maximum(first, 1e-320)) / unit
        later = np.concatenate([[unit, 2 * unit], geometric_edges(10 * unit, end)])
        extra, square_after = integrate(after, later) / unit + (tail_mean, tail_square)
        mean = lived + extra + 1e-14 * self.r_at_start
        offset = extra - lost if centre else mean
        variance = max(square_before + square_after - offset**2, 0)
        return float(mean * unit), math.sqrt(variance) * unit

    @cached_property
    def half_life(self) -> float:
        """When half of what worked at the start has failed: the scale of this life."""
        return float(self.times_at(np.array([self.r_at_start / 2]))[0])

    def _tail(self, unit: float) -> tuple[float, float, float]:
        """Where to stop integrating, and what the two integrals gain beyond, in `unit`s.

        A tail that still matters that far out falls as a power of time, and is summed as one.
        """
        stops = 10.0 ** np.arange(0, 141, 2)
        stops = stops[stops <= max(1e304 / max(unit, 1), 100)]
        r = self.chances(stops * unit)[0]
        last = max(1, int(np.argmax(r < _NEGLIGIBLE))) if r[-1] < _NEGLIGIBLE else len(r) - 1
        stop, left = float(stops[last]), float(r[last])
        if left < 1e-300:
            return stop * unit, 0.0, 0.0
        power = math.log(r[last - 1] / left) / math.log(100)

        def beyond(order: int) -> float:
            if power <= order + _EXPONENT_ROUNDING:
                return math.inf
            return order * left * stop**order / (power - order)

        return stop * unit, beyond(1), beyond(2)
