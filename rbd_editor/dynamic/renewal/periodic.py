"""The chance of being down, in the long run, for a unit that is replaced at each multiple of T.

A unit that is down then is passed over. For each replacement, the failures f in each cell of one
period satisfy f = (first failures after it) + life ∗ (outage ⊛ f), where ∗ stops at T, since the
replacement cuts every life short, and ⊛ wraps round. Laws are put on the grid so that they keep
their means, which makes the error fall as the square of the cell's width.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator, gmres

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.duration import Duration, Kernel

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_MOST_PERIODS = 16


class PeriodicReplacement:
    """A failure is followed by each of `outages` in turn. Every mean is finite."""

    def __init__(
        self,
        period: float,
        life: Duration,
        outages: Sequence[Duration],
        replacement: Duration | None,
        cells: int,
    ) -> None:
        self.period, self._replacement = period, replacement
        self._grid = np.linspace(0, period, cells + 1)
        returns, still_out = np.ones(cells // 2 + 1), np.zeros(cells // 2 + 1)
        for outage in outages:
            lasting = self._wrapped(outage)
            still_out = still_out + returns * fft.rfft(lasting)
            returns = returns * fft.rfft(_ends(lasting))
        replaced = _ends(self._wrapped(replacement) if replacement else np.zeros(cells))
        first = _until_the_end(replaced)(np.diff(life.chances(self._grid[1:])[1], prepend=0))
        after_life = _until_the_end(np.diff(_cell_means(life, self._grid, 1), prepend=0))
        failures = _solved(lambda f: after_life(fft.irfft(returns * fft.rfft(f))), first)
        out = np.maximum(fft.irfft(still_out * fft.rfft(failures)), 0)
        self._out = np.append(out[-1], out)
        self._whole = 1 + out[-1] + self._being_replaced(np.array([period]))[0]
        laws = [*outages, *filter(None, [replacement])]
        shortest = min((law.mean for law in laws if 0 < law.mean < period), default=period)
        steps = period / 6.0 ** np.arange(1, math.log(period / shortest, 6) + 1)
        # Within a period: times between which no peak can hide.
        self.edges = np.array([0, *steps, *(replacement.breaks if replacement else ())]) % period

    def chances(self, times: Array) -> Array:
        phases = times % self.period
        down = np.interp(phases, self._grid, self._out) + self._being_replaced(phases)
        down = np.minimum(down / self._whole, 1)
        return np.array([1 - down, down])

    def _being_replaced(self, phases: Array) -> Array:
        if not (law := self._replacement):
            return np.zeros_like(phases)
        return np.sum([law.chances(start + phases)[0] for start in self._starts(law)], axis=0)

    def _wrapped(self, law: Duration) -> Array:
        """For each cell, the mean chance that it is still under way, summed over the periods."""
        starts, cells = self._starts(law), len(self._grid) - 1
        grid = np.linspace(0, len(starts) * self.period, len(starts) * cells + 1)
        lasting = _cell_means(law, grid, 0).reshape(-1, cells).sum(axis=0)
        if len(starts) == _MOST_PERIODS:
            # What is left of a heavy tail falls evenly over the period.
            lasting += max(law.mean / self.period - lasting.mean(), 0)
        return np.asarray(lasting)

    def _starts(self, law: Duration) -> Array:
        starts: Array = np.arange(_MOST_PERIODS + 1, dtype=np.float64) * self.period
        left = law.chances(starts[1:])[0]
        if left[-1] > 1e-6:
            raise TooComplexError(tr("Its outages can last for too many replacement intervals."))
        return starts[: min(int((left * self.period > 1e-9 * law.mean).sum()) + 1, _MOST_PERIODS)]


def _ends(lasting: Array) -> Array:
    """The chance of ending at each point of the grid, from that of lasting through each cell."""
    ends = np.roll(lasting, 1) - lasting
    ends[0] += 1
    return ends


def _cell_means(law: Duration, grid: Array, side: int) -> Array:
    """Of R (side 0) or Q. The law's own panels show what is much shorter than a cell."""
    own = Kernel(law).edges
    edges = np.union1d(grid, own[own < grid[-1]])
    widths = np.diff(edges)
    values = law.chances((edges[:-1, None] + widths[:, None] * _NODES).ravel())[side]
    areas = values.reshape(-1, len(_NODES)) @ _WEIGHTS * widths
    return np.add.reduceat(areas, np.searchsorted(edges, grid[:-1])) / np.diff(grid)


def _until_the_end(weights: Array) -> Callable[[Array], Array]:
    size = len(weights)
    spectrum = fft.rfft(weights, 2 * size)
    return lambda masses: fft.irfft(spectrum * fft.rfft(masses, 2 * size))[:size]


def _solved(next_failures: Callable[[Array], Array], first: Array) -> Array:
    if not (scale := np.abs(first).max()):
        return first
    system = LinearOperator((len(first),) * 2, lambda f: f - next_failures(f), dtype=float)
    failures, unsolved = gmres(system, first / scale, rtol=1e-9, restart=60, maxiter=4)
    if unsolved:
        raise TooComplexError(tr("It fails too often between two replacements."))
    return np.asarray(failures * scale)
