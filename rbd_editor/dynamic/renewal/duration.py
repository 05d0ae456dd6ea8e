"""A life or a repair time, and the quadrature of a convolution with it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.common.bisection import first_true
from rbd_editor.dynamic.renewal.polynomials import EPSILON
from rbd_editor.laws.base import chances_of, density_of

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(11)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_HAZARDS = np.concatenate([np.exp(np.arange(-279.0, 0, 6)), [0.7, 3, 8, 16, 26, 36, 46]])
_SHORTEST, _LONGEST = 1e-280, 1e280
# So near a break, times are too coarse to follow a density, and the chance is lumped.
_SLIVER = 1e-12
_MOST_PANELS = 4000
_MOST_CUTS = 1000


@dataclass(frozen=True, eq=False)
class Duration:
    """What lies below 0 counts as 0. At `breaks` the law jumps, or one of its causes sets in.

    `landmarks` are times by which each cause has shown itself. `precision` is that of the law.
    """

    cumulative_hazard: Callable[[Array], Array]
    hazard: Callable[[Array], Array]
    mean: float
    breaks: tuple[float, ...] = ()
    landmarks: tuple[float, ...] = ()
    precision: float = 1e-10

    def chances(self, times: Array) -> tuple[Array, Array]:
        return chances_of(self.cumulative_hazard(times))

    def density(self, times: Array) -> Array:
        flat = times.ravel()
        density = density_of(self.hazard(flat), np.exp(-self.cumulative_hazard(flat)))
        return np.where(np.isfinite(density), density, 0).reshape(times.shape)


class Kernel:
    """Panels on each of which Gauss's rule integrates the density, and the law's jumps."""

    def __init__(self, law: Duration) -> None:
        self.law = law
        targets = law.cumulative_hazard(np.zeros(1))[:, None] + _HAZARDS[:, None]
        targets = np.maximum(targets, targets[0] * (1 + 1e-9))

        def reached(times: Array) -> np.ndarray:
            return law.cumulative_hazard(times.ravel()).reshape(times.shape) >= targets

        edges = np.maximum(first_true(reached, len(targets), _LONGEST), _SHORTEST)
        # Of what is left after time 0; all but 5e-12 of it has ended by `longest`.
        self.median, self.longest = float(edges[-7]), float(edges[-3])
        self.breaks = np.array([b for b in law.breaks if 0 < b <= edges[-1] * (1 + _SLIVER)])
        before, after = self.breaks * (1 - 4 * EPSILON), self.breaks * (1 + _SLIVER)
        edges = edges[~((edges[:, None] > before) & (edges[:, None] < after)).any(axis=1)]
        self.edges = self._refined(np.unique(np.concatenate([edges, before, after])))
        points, weights = self._gauss(self.edges[:-1], self.edges[1:])
        self._mass_to = np.concatenate([[0], weights.sum(axis=1).cumsum()])
        moments = np.concatenate([[0], (weights * points).sum(axis=1).cumsum()])
        self._mean_to = moments / np.maximum(self._mass_to, 1e-320)
        jumps = self._mass(before, after) - self._gauss(before, after)[1].sum(axis=1)
        masses = np.concatenate([law.chances(self.edges[:1])[1], jumps])
        self._jumps, self._jump_masses = np.append(0, self.breaks)[masses > 0], masses[masses > 0]

    def masses(self, widest: float) -> tuple[Array, Array]:
        """Times and their chances that stand for the law, for a function smooth over `widest`."""
        cuts = np.arange(0, self.longest, max(widest, self.longest / _MOST_CUTS))
        edges = np.union1d(self.edges, cuts[cuts > self.edges[0]])
        points, weights = self._gauss(edges[:-1], edges[1:])
        return np.append(points, self._jumps), np.append(weights, self._jump_masses)

    def rule(self, times: Array, mesh: Array, scale: Array) -> tuple[Indices, Array, Array]:
        """For ∫ y(t − x) dF(x), where y is smooth between the edges of `mesh`.

        Gives pieces that each lie in one panel: which time it is for, its t − x, and its weights.
        Near each time, y changes little within `scale`.
        """
        edges, total = self.edges, self.law.chances(times)[1]
        # The start of the law is one point at its mean, as far as it is brief or improbable.
        brief = edges[0] + 1e-4 * np.minimum(scale, times - edges[0])
        first = np.maximum(
            np.searchsorted(edges, brief, "right"),
            np.searchsorted(self._mass_to, 1e-14 * total, "right"),
        )
        first = np.maximum(np.minimum(first, np.searchsorted(edges, times, "right")) - 1, 0)
        low, high = np.maximum(times - edges[-1], 0), np.maximum(times - edges[first], 0)
        own = times[:, None] - edges[first.min() : np.searchsorted(edges, times.max()) + 1]
        near = mesh[np.searchsorted(mesh, low.min()) : np.searchsorted(mesh, high.max())]
        cuts = np.hstack([own, np.broadcast_to(near, (len(times), len(near)))])
        cuts = np.sort(np.clip(cuts, low[:, None], high[:, None]), axis=1)
        rows, columns = np.nonzero(np.diff(cuts, axis=1))
        ends = cuts[rows, columns + 1, None]
        widths = ends - cuts[rows, columns, None]
        weights = self.law.density(times[rows, None] - ends + widths * _NODES) * widths * _WEIGHTS

        passed, jump = np.nonzero(times[:, None] >= self._jumps)
        lumped = np.concatenate([times - self._mean_to[first], times[passed] - self._jumps[jump]])
        masses = np.concatenate([self._mass_to[first], self._jump_masses[jump]])
        rows = np.concatenate([rows, np.arange(len(times)), passed])
        points = np.vstack([ends - widths * _NODES, lumped[:, None] + 0 * _NODES])
        weights = np.vstack([weights, masses[:, None] * _WEIGHTS])
        # Chance that went astray would do so again in every cycle.
        found = np.bincount(rows, weights.sum(axis=1), len(times))
        weights *= (total / np.where(found > 0, found, 1))[rows, None]
        return rows, points, weights

    def _refined(self, edges: Array) -> Array:
        origins = np.append(0, np.sort(self.breaks))
        low, high, found = edges[:-1], edges[1:], [edges]
        while low.size and sum(map(len, found)) < _MOST_PANELS:
            mass, hazard = self._mass(low, high), self.law.cumulative_hazard(low)
            allowed = mass * (self.law.precision + 8 * EPSILON * high / (high - low))
            allowed += 1e-13 * np.minimum(hazard, 1e3) * np.exp(-hazard) + 1e-130
            rough = np.abs(self._gauss(low, high)[1].sum(axis=1) - mass) > allowed
            rough &= high - low > 2 * _SLIVER * high
            low, high = low[rough], high[rough]
            origin = origins[np.searchsorted(origins, low, "right") - 1]
            middle = origin + np.sqrt(low - origin) * np.sqrt(high - origin)
            found.append(middle := np.where(middle > low, middle, (low + high) / 2))
            low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        return np.unique(np.concatenate(found))

    def _gauss(self, low: Array, high: Array) -> tuple[Array, Array]:
        widths = (high - low)[:, None]
        points = low[:, None] + widths * _NODES
        return points, self.law.density(points) * widths * _WEIGHTS

    def _mass(self, low: Array, high: Array) -> Array:
        before, after = self.law.cumulative_hazard(low), self.law.cumulative_hazard(high)
        with np.errstate(invalid="ignore"):
            return np.where(np.isinf(before), 0, -np.exp(-before) * np.expm1(before - after))
