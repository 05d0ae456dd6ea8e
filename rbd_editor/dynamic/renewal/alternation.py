"""A(t) and 1 − A(t) of one unit, from the renewal equations.

With F the life and G the repair time, let y be the chances (up, down) of a unit that starts new,
and z those of one whose repair starts. Then y = (1 − F, 0) + F ∗ z and z = (0, 1 − G) + G ∗ y.
Nothing is subtracted, so a small chance keeps its relative precision.

Both are polynomials on panels, found by collocation one panel after the other (Brunner,
Collocation Methods for Volterra Integral and Related Functional Equations, 2004). A panel is kept
if its series has died away and its area satisfies the integrated equations, which shows up a peak
that lies between the nodes. Panels grow geometrically where the curves are smooth, so the cost is
about the logarithm of the horizon over the repair time: some 40 panels of a millisecond or two.
Nearly fixed lives cost several panels for each cycle until `Ringing` takes over.
"""

import math
import threading

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.duration import Duration, Kernel
from rbd_editor.dynamic.renewal.mesh import Mesh
from rbd_editor.dynamic.renewal.polynomials import (
    AREAS,
    EPSILON,
    TERMS,
    TO_INTEGRAL,
    TO_SERIES,
    TO_VALUES,
    nodes_between,
)
from rbd_editor.dynamic.renewal.ringing import Ringing

NEW, IN_REPAIR = 0, 1
_MOST_TRIALS = 5000
_MOST_PANELS = 40_000
_MOST_PIECES = 6_000_000
_MOST_CYCLES = 1e9
_MOST_BREAKS = 300
_FOREVER = 1e300
_TIMES_A_CALL = 64


class Alternation:
    """Worked out as far as it is asked for. The panels do not depend on what was asked."""

    def __init__(self, life: Duration, repair: Duration) -> None:
        self._kernels = Kernel(life), Kernel(repair)
        self._tolerance = 100 * max(life.precision, repair.precision)
        medians = np.array([kernel.median for kernel in self._kernels])
        means = np.array([life.mean, repair.mean])
        self._cycle, self.shortest = float(medians.sum()), float(medians.min())
        self._mean_cycle = float(means.sum())
        self._steady = means / means.sum() if math.isfinite(self._mean_cycle) else None
        # Errors are measured against a chance itself, but not against less than this.
        usual = medians / medians.sum()
        self._floor = usual / 100 if self._steady is None else np.minimum(usual, self._steady)
        self.breaks = _sums([kernel.breaks for kernel in self._kernels])
        self._last_news = 2 * max(life.landmarks + repair.landmarks, default=0)
        self.mesh = Mesh()
        self._step, self._trials, self._pieces = self.shortest / 4, 0, 0
        self._calm_since = 0.0
        self._ringing: Ringing | None = None
        # Not before every first cycle has ended.
        self._listen_at = max(12 * self._mean_cycle, sum(k.longest for k in self._kernels))
        self._lock = threading.Lock()

    def reach(self, end: float, budget: Budget) -> None:
        with self._lock:
            while self.mesh.end <= end:
                budget.check()
                if self._ringing:
                    self._ring_on(self._ringing)
                else:
                    self._advance()
                    self._listen_for_ringing()

    def chances(self, times: Array, budget: Budget) -> Array:
        """The chances of being up and down, as two rows."""
        self.reach(times.max(initial=0), budget)
        mesh = self.mesh
        panels = mesh.panels_of(times)
        chances = mesh.values(times, panels, NEW)
        again = np.flatnonzero(mesh.rough[panels, NEW])
        # Where the polynomial is not precise beside a small value, the equation itself is.
        for first in range(0, len(again), _TIMES_A_CALL):
            chosen = again[first : first + _TIMES_A_CALL]
            life = self._kernels[NEW]
            chances[chosen] = mesh.convolved(life, times[chosen], IN_REPAIR)
            chances[chosen, 0] += life.law.chances(times[chosen])[0]
        chances = np.clip(chances, 0, 1)
        smaller = chances.min(axis=1, keepdims=True)
        return np.where(chances > 0.5, 1 - smaller, chances).T

    def _advance(self) -> None:
        low, shrink = self.mesh.end, 0.4
        ahead = self.breaks[self.breaks > low * (1 + 1e-13)]
        stop = ahead[0] if ahead.size else math.inf
        step = self._step
        while True:
            self._require_effort_left(low)
            high = stop if low + 1.1 * step >= stop else low + step
            if (excess := self._try(low, high)) <= 1:
                break
            # Repeated failures mean a singular point, which is far smaller than a few halvings.
            step, shrink = max((high - low) * shrink, 1e-13 * low), max(shrink**1.5, 0.01)
        growth = min(max(0.9 * max(excess, 1e-9) ** -0.12, 0.7), 4)
        self._step = max((high - low) * growth, step * (high == stop), 1e-13 * high)

    def _require_effort_left(self, reached: float) -> None:
        self._trials += 1
        if self._trials > _MOST_TRIALS or self._pieces > _MOST_PIECES:
            raise _too_regular()
        if reached > _MOST_CYCLES * self._cycle:
            raise TooComplexError(tr("It settles too slowly to be followed for so long."))

    def _try(self, low: float, high: float) -> float:
        """Keeps the panel if its error, as a share of what is allowed, is at most 1."""
        mesh, width = self.mesh, high - low
        times = nodes_between(np.array([low]), np.array([high]))[0]
        edges = np.append(mesh.edges, high)
        own, known, areas = np.zeros((2, TERMS, TERMS + 1)), np.zeros((2, TERMS, 2)), []
        source = np.zeros((2, TERMS, 2))
        for side, kernel in enumerate(self._kernels):
            rows, panels, moments = mesh.moments(kernel, times, edges, np.array(width))
            self._pieces += len(rows)
            past = panels < mesh.count
            own[side] = _by_row(rows[~past]) @ moments[~past]
            rows, panels, moments = rows[past], panels[past], moments[past]
            known[side] = _by_row(rows) @ mesh.applied(moments, panels, 1 - side)
            ends = (rows == TERMS - 1) * 1.0 - (rows == 0)
            areas.append(ends @ np.einsum("pk,pkc->pc", moments, mesh.integrals[panels, 1 - side]))
            source[side, :, side] = kernel.law.chances(times)[0]
        by_life, by_repair = own[:, :, :TERMS] @ TO_SERIES
        known += source
        new = np.linalg.solve(np.eye(TERMS) - by_life @ by_repair, known[0] + by_life @ known[1])
        values = np.array([new, known[1] + by_repair @ new])
        series = TO_SERIES @ values
        integrals = width * TO_INTEGRAL @ series
        integrals[:, 0] += mesh.totals
        expected = areas + np.einsum("sk,skc->sc", own[:, -1] - own[:, 0], integrals[::-1])
        lost = np.abs(width * AREAS @ TO_SERIES @ (values - source) - expected)

        tail, least = np.abs(series[:, -3:]).max(axis=1), np.abs(values).min(axis=1)
        # The nodes themselves are rounded; and within a mere instant, only the area matters.
        noise = 200 * EPSILON * high / width * np.ptp(values, axis=1)
        leeway = max(1, 1e-3 * self.shortest / width)
        allowed = self._tolerance * np.maximum(least, self._floor) * leeway + noise
        area = self._floor * self._cycle + width * np.abs(values).max(axis=1)
        allowed_loss = 10 * self._tolerance * area + 200 * EPSILON * (mesh.totals.max(0) + high)
        excess = float(max((tail / allowed).max(), (lost / allowed_loss).max()))
        if not excess <= 1 and width > 2e-13 * low + 1e-290:
            return math.inf
        mesh.append(high, series, integrals, (tail > 10 * self._tolerance * least).any(axis=1))
        self._note_calm(TO_VALUES @ series[NEW], high)
        return min(excess, 1)

    def _note_calm(self, values: Array, high: float) -> None:
        if self._steady is None or np.abs(values / self._steady - 1).max() > 20 * self._tolerance:
            self._calm_since = high
        elif high > max(self._calm_since + 2 * self._mean_cycle, self._last_news):
            self._append_waves(np.array([_FOREVER]), np.zeros((1, TERMS)))

    def _listen_for_ringing(self) -> None:
        """The waves take over once they have matched the panels for two cycles."""
        mesh, end = self.mesh, self.mesh.end
        if self._steady is None or not self._listen_at < end < _FOREVER:
            return
        self._listen_at = 2 * end
        small = self._tolerance * self._steady.min()
        ringing = Ringing(*self._kernels, end, small / 100)
        first = int(mesh.panels_of(np.array(end - 2 * self._mean_cycle)))
        times = nodes_between(mesh.edges[first:-1], mesh.edges[first + 1 :])
        down = mesh.series[first:, NEW, :, 1] @ TO_VALUES.T
        if np.abs(self._steady[1] + ringing.at(times) - down).max() < 30 * small:
            self._ringing = ringing

    def _ring_on(self, ringing: Ringing) -> None:
        low = self.mesh.end
        if math.isinf(width := ringing.shortest_wave(low)):
            self._append_waves(np.array([_FOREVER]), np.zeros((1, TERMS)))
            return
        if self.mesh.count > _MOST_PANELS:
            raise _too_regular()
        # The quickest wave is faint, so a panel can hold a few of it, but only one of the slowest.
        width = min(3 * width, self._mean_cycle * 0.7)
        edges = low + width * np.arange(self.mesh.count // 2 + 2)
        self._append_waves(edges[1:], ringing.at(nodes_between(edges[:-1], edges[1:])))

    def _append_waves(self, ends: Array, waves: Array) -> None:
        series = (waves @ TO_SERIES.T)[..., None] * [-1, 1]
        series[:, 0] += self._steady
        self.mesh.append_known(ends, series)


def _too_regular() -> TooComplexError:
    return TooComplexError(tr("Its cycles are too regular to be followed for so long."))


def _by_row(rows: Indices) -> Array:
    return (np.arange(TERMS)[:, None] == rows).astype(float)


def _sums(breaks: list[Array]) -> Array:
    """Where the first few cycles can have a jump or a kink."""
    found = np.zeros(1)
    for own in breaks * 5:
        if len(found) * len(own) > _MOST_BREAKS:
            break
        found = np.unique(found[:, None] + np.append(0, own))
    return np.union1d(found, np.concatenate(breaks))
