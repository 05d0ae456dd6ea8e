"""How far the parameters may lie from their estimate.

Each kind of uncertainty maps independent standard normal scores to parameters. Random scores then
give random laws, and the scores at one distance give the rim of a confidence region.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.common.budget import Budget
from rbd_editor.lifedata.families import Values
from rbd_editor.lifedata.newton import Peak, Surface

_RIM_POINTS, _MOST_RAYS = 256, 2048


class Scatter(Protocol):
    def at(self, scores: Array) -> Values:
        """The parameters for each row of scores, which has a column for each free parameter."""

    def rim(self, distance: float, budget: Budget) -> Values:
        """Parameters in rings: arrays of (rings, points around each)."""


def rising_root(rise: Callable[[Array, Indices], Array], aims: Array, guess: Array) -> Array:
    """For each aim, where a function that rises from (0, 0) reaches it, or leaps past it.

    `rise` takes the arguments and their places. It may be infinite, and is best nearly linear.
    """
    low, high = np.zeros(len(aims)), np.full(len(aims), np.inf)
    x, last, last_miss = guess.copy(), low.copy(), -aims
    open_ = np.flatnonzero(aims > 0)
    for turn in range(200):
        if not len(open_):
            break
        now = x[open_]
        miss = rise(now, open_) - aims[open_]
        low[open_] = below = np.where(miss < 0, now, low[open_])
        high[open_] = above = np.where(miss < 0, high[open_], now)
        with np.errstate(all="ignore"):
            secant = now - miss * (now - last[open_]) / (miss - last_miss[open_])
        is_safe = (secant > below) & (secant < np.minimum(above, 8 * now)) & (turn % 8 != 7)
        is_met, is_edge = abs(miss) < 1e-5, above - below < 1e-13 * below
        halfway = np.where(np.isinf(above), 4 * now, (below + above) / 2)
        x[open_] = np.where(
            is_edge, below, np.where(is_safe, secant, np.where(is_met, now, halfway))
        )
        last[open_], last_miss[open_] = now, miss
        open_ = open_[~(is_met | is_edge)]
    return np.where(aims > 0, x, 0)


@dataclass(frozen=True, eq=False)
class Regular:
    """About the peak of a smooth likelihood. With `by_ratio`, the likelihood itself is followed."""

    surface: Surface
    peak: Peak
    by_ratio: bool

    @cached_property
    def axes(self) -> Array:
        """A row for each score. Only the last moves the last coordinate."""
        return np.linalg.inv(np.linalg.cholesky(self.peak.information))

    @property
    def greatest(self) -> float:
        return self.peak.log_likelihood

    def moved_to(self, point: Array) -> "Regular":
        """The same relative uncertainty about another estimate, whose own curvature misleads."""
        axes = self.axes.copy()
        if self.surface.free_spread:
            axes[-1] *= point[-1] / self.peak.point[-1]
        root = np.linalg.inv(axes)
        return replace(self, peak=Peak(point, self.greatest, root @ root.T))

    def at(self, scores: Array) -> Values:
        if self.by_ratio:
            lengths = np.linalg.norm(scores, axis=1)
            rays = scores / np.where(lengths > 0, lengths, 1)[:, None]
            return self._values(rays * self._reach(rays, lengths, lengths)[:, None])
        scores = scores.copy()
        if self.surface.free_spread:
            # Lognormal, so that the spread stays positive.
            relative = self.axes[-1, -1] / self.peak.point[-1]
            scores[:, -1] = np.expm1(np.clip(relative * scores[:, -1], -30, 30)) / relative
        return self._values(scores)

    def rim(self, distance: float, budget: Budget) -> Values:
        if len(self.peak.point) < 2:
            scores = np.array([[-distance], [distance]])[:, : len(self.peak.point)]
            return {name: value[None] for name, value in self.at(scores).items()}
        # The rays are doubled until the new ones end where the old ones foretold.
        logs, is_smooth = self._log_reach(_circle(8), distance, np.zeros(8)), False
        while not is_smooth and len(logs) < _MOST_RAYS:
            budget.check()
            finer = _refined(logs, 2 * len(logs))
            found = self._log_reach(_circle(len(finer))[1::2], distance, finer[1::2])
            is_smooth = bool(np.max(abs(found - finer[1::2])) < 1e-4)
            logs = np.column_stack([logs, found]).ravel()
        logs = _refined(logs, max(len(logs), _RIM_POINTS))
        return self._values((distance * np.exp(logs)[:, None] * _circle(len(logs)))[None])

    def _log_reach(self, rays: Array, distance: float, guess: Array) -> Array:
        if distance < 1e-3:
            return np.zeros(len(rays))
        aims = np.full(len(rays), distance)
        return np.log(self._reach(rays, aims, distance * np.exp(guess)) / distance)

    def _reach(self, rays: Array, aims: Array, guess: Array) -> Array:
        """How far along each ray the root of the deviance meets its aim."""

        def root_deviance(lengths: Array, places: Indices) -> Array:
            points = self.peak.point + (lengths[:, None] * rays[places]) @ self.axes
            fall = self.peak.log_likelihood - self.surface.heights(points)
            return np.sqrt(2 * np.maximum(fall, 0))

        return rising_root(root_deviance, aims, guess)

    def _values(self, steps: Array) -> Values:
        points = self.peak.point + steps @ self.axes
        if self.surface.free_spread:
            # The region may reach an endless spread.
            at_edge = points[..., -1] < 1e-11 * self.peak.point[-1]
            points[..., -1] = np.where(at_edge & self.by_ratio, 1e-300, points[..., -1])
        with np.errstate(all="ignore"):
            return self.surface.values(points)


def _circle(count: int) -> Array:
    angles = 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _refined(values: Array, count: int) -> Array:
    """A periodic function at more points."""
    if count == len(values):
        return values
    waves = np.fft.rfft(values)
    waves[-1] /= 2
    return np.fft.irfft(waves, count) * count / len(values)
