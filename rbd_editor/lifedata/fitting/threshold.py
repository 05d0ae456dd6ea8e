"""Fits a failure-free period, by the profile of the likelihood over it.

The period lies between 0 and the first failure. It is searched by the logarithm of its gap to
that failure, since the profile changes fastest there.
"""

import contextlib
import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.families import LOCATION, NoFitError, Values
from rbd_editor.lifedata.fitting.problem import Problem
from rbd_editor.lifedata.fitting.scatter import Regular
from rbd_editor.lifedata.newton import climb

_SPACING, _RINGS = 0.4, 21


def depths_of(problem: Problem) -> Array:
    """A grid of depths d, for the thresholds first·(1 − exp(−d))."""
    data, first = problem.data, problem.first_failure
    later = np.concatenate([data.lower[data.lower > first], [2 * first]])
    closest = max(1e-5 * (later.min() - first) / first, 1e-14)
    deepest = -math.log(closest)
    return np.linspace(0, deepest, math.ceil(deepest / _SPACING) + 1)


def threshold_at(problem: Problem, depth: float) -> float:
    return -problem.first_failure * math.expm1(-depth)


def best_depth(height: Callable[[float], float], depths: Array, heights: Array) -> float | None:
    """The highest local maximum, if there is one before the deepest end."""
    from scipy.optimize import minimize_scalar

    before = np.append(-np.inf, heights[:-2])
    noise = 1e-12 * (1 + abs(heights[:-1]))
    with np.errstate(invalid="ignore"):
        is_top = (heights[:-1] >= before) & (heights[:-1] > heights[1:] + noise)
    if not len(tops := np.flatnonzero(is_top & np.isfinite(heights[1:]))):
        return None
    top = tops[heights[tops].argmax()]
    if top == 0 and height(1e-5) < heights[0]:
        return 0.0
    found = minimize_scalar(
        lambda step: -max(height(depths[top] + step), -1e300),
        bounds=(depths[max(top - 1, 0)] - depths[top], depths[top + 1] - depths[top]),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(depths[top] + (found.x if -found.fun > heights[top] + noise[top] else 0))


class Profile:
    """A `Scatter`, whose first score moves the threshold. `depth` is that of the estimate."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        if problem.first_failure == 0:
            raise NoFitError(tr("a failure at time 0 leaves no failure-free period."))
        self._problem, self._budget = problem, budget
        # The peaks at the depths of the grid, from which those near them are climbed.
        self._starts: dict[float, Array] = {}
        data = problem.data
        at_first = data.upper == problem.first_failure
        is_exponential = problem.family.mu_and_sigma(problem.fixed)[1] == 1
        self._may_touch = is_exponential and bool(data.is_exact[at_first].all())
        if self._may_touch and not data.is_interval.any():
            self.depth: float | None = math.inf
        else:
            self.depth = best_depth(self._height, *self._grid)
            if self._may_touch and self._height(math.inf) >= self._height(self.depth or 0):
                self.depth = math.inf
        self._budget = Budget()

    def anchor(self, threshold: float) -> None:
        """Where the likelihood has no maximum, bounds are taken about this threshold."""
        if self.depth is None:
            self.depth = -math.log(max(1 - threshold / self._problem.first_failure, 1e-14))

    @cached_property
    def estimate(self) -> tuple[Values, float]:
        """The parameters and their log-likelihood."""
        if self.depth is None or not (best := self._slice(self.depth)):
            raise NoFitError(
                tr(
                    "the likelihood has no maximum: it keeps rising as the location nears the "
                    'first failure. Fix "location", use rank regression, or fit the law without it.'
                )
            )
        values = best.surface.values(best.peak.point)
        return values | {
            LOCATION: threshold_at(self._problem, self.depth)
        }, best.peak.log_likelihood

    @property
    def greatest(self) -> float:
        return self.estimate[1]

    def at(self, scores: Array) -> Values:
        depths = self._depths_at(scores[:, 0])
        parts = []
        for depth, rest in zip(depths, scores[:, 1:], strict=True):
            found = self._slice(float(depth)) or self._slice(self.depth or 0)
            assert found
            threshold = np.array([threshold_at(self._problem, depth)])
            parts.append(found.at(rest[None]) | {LOCATION: threshold})
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def rim(self, distance: float, budget: Budget) -> Values:
        low, high = self._end(-distance), self._end(distance)
        turns = (1 - np.cos(np.linspace(0, np.pi, _RINGS))) / 2
        reach = min(high, max(self._grid[0][-1], low + 5))
        depths = [*(low + (reach - low) * turns[:-1]), high]
        rings = []
        for done, depth in enumerate(depths):
            budget.check(done / len(depths))
            if found := self._slice(depth):
                spent = min(self._score(found.peak.log_likelihood), distance)
                ring = found.rim(math.sqrt(distance**2 - spent**2), budget)
                rings.append(ring | {LOCATION: np.array([[threshold_at(self._problem, depth)]])})
        if self._score(self._height(high)) < distance - 1e-3:
            # Nothing rules out a period right up to the first failure.
            rings[-1][LOCATION] = np.array([[self._problem.first_failure]])
        width = max(value.size for ring in rings for value in ring.values())
        return {
            name: np.vstack([_stretched(ring[name][0], width) for ring in rings])
            for name in rings[0]
        }

    def _slice(self, depth: float) -> Regular | None:
        self._budget.check()
        try:
            surface = self._problem.starting_at(threshold_at(self._problem, depth)).surface()
            if self._starts:
                nearest = min(self._starts, key=lambda known: abs(known - depth))
                with contextlib.suppress(NoFitError):
                    return Regular(surface, climb(surface, self._starts[nearest]), by_ratio=True)
            return Regular(surface, climb(surface), by_ratio=True)
        except NoFitError:
            return None

    def _height(self, depth: float) -> float:
        found = self._slice(depth)
        return found.peak.log_likelihood if found else -math.inf

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        depths = depths_of(self._problem)
        heights = np.full(len(depths), -np.inf)
        for place, depth in enumerate(depths):
            if found := self._slice(depth):
                heights[place] = found.peak.log_likelihood
                self._starts = self._starts | {depth: found.peak.point}
        return depths, heights

    def _score(self, height: float) -> float:
        """How many standard deviations from the estimate a threshold with this height is."""
        fall = max(self.greatest - height, 0)
        if self.depth != math.inf:
            return math.sqrt(2 * fall)
        # At the first failure the profile has a corner, and its fall is exponential.
        r = self._problem.data.failures
        fall *= (r - (self._problem.family.centre in self._problem.free)) / r
        return max(-float(special.ndtri_exp(-fall)), 0)

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Rising signed scores and their depths, as far as the profile falls on each side."""
        assert self.depth is not None
        sides = []
        for sign in (-1, 1):
            pairs = [(0.0, self.depth)]
            for depth, height in list(zip(*self._grid, strict=True))[::sign]:
                if sign * (depth - self.depth) > 0:
                    if (score := self._score(height)) < abs(pairs[-1][0]) or math.isinf(score):
                        break
                    pairs.append((sign * score, depth))
            sides.append(pairs)
        scores, depths = np.array(sides[0][:0:-1] + sides[1]).T
        return scores, depths

    def _depths_at(self, scores: Array) -> Array:
        known, depths = self._table
        with np.errstate(divide="ignore"):
            return -np.log(np.interp(scores, known, np.exp(-depths)))

    def _end(self, score: float) -> float:
        from scipy.optimize import brentq

        known, depths = self._table
        if not known[0] < score < known[-1]:
            return float(depths[0 if score < 0 else -1])
        place = np.searchsorted(known, score)
        if abs(known[place] - score) < 1e-6 or abs(known[place - 1] - score) < 1e-6:
            return float(self._depths_at(np.array(score)))
        gap = brentq(
            lambda gap: self._score(self._height(_depth_of(gap))) - abs(score),
            *np.exp(-depths[place - 1 : place + 1]),
            xtol=1e-16,
            rtol=1e-9,
        )
        return _depth_of(gap)


def _depth_of(gap: float) -> float:
    return -math.log(gap) if gap > 0 else math.inf


def _stretched(ring: Array, width: int) -> Array:
    return np.repeat(ring, width // len(ring))
