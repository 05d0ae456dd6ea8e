"""The cheapest improvement as a problem in numbers.

Each variable x is how far the logarithm of a part's Q falls, and its cost is in proportion to x.
Arrays of points have a row for each variable and a column for each point.
"""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.design.allocation.hazards import hazards_of
from rbd_editor.design.allocation.response import Response

# Without a ceiling, Q may fall this far: beyond anything that a target can ask for.
_DEEPEST = 70.0
# R = 0 has no slope to follow, so slopes are taken as at this cumulative hazard.
_WORST = 36.0


class Problem:
    """`costs` are of a halving and `limits` are cumulative hazards, both for each part."""

    def __init__(self, response: Response, goal: float, costs: Array, limits: Array) -> None:
        self.response, self.whole, self.goal = response, response.whole, goal
        groups, present = response.groups, response.present
        # Tied parts move together, as far as the lowest of their ceilings.
        tightest = np.zeros(len(groups))
        np.maximum.at(tightest, groups, limits)
        self.limits = np.minimum(tightest[groups], present)
        self.moving = response.free & (self.limits < present)
        firsts, self.variables = np.unique(groups[self.moving], return_inverse=True)
        self.size = len(firsts)
        self.costs = np.bincount(self.variables, costs[self.moving], self.size) / math.log(2)
        self._present = present[firsts][:, None]
        self._start = _log_q(present[firsts])[:, None]
        self.room = np.minimum(self._start[:, 0] - _log_q(self.limits[firsts]), _DEEPEST)
        of_part = np.full(len(groups), -1)
        of_part[self.moving] = self.variables
        # Of each of the engine's rows; −1 for one that stays as it is.
        self.of_row = np.where(self.whole.shares > 0, of_part[self.whole.owners], -1)
        self._rows = np.flatnonzero(self.of_row >= 0)
        self.masses = np.bincount(self.of_row[self._rows], self.whole.shares[self._rows], self.size)

    def own_hazards(self, points: Array) -> Array:
        """Of each variable's parts, and never infinite."""
        log_q = self._start - points
        return np.minimum(hazards_of(-np.expm1(log_q), np.exp(log_q)), _WORST)

    def hazards(self, points: Array) -> Array:
        """Of all parts."""
        own = np.where(points > 0, self.own_hazards(points), self._present)
        return np.maximum(self._with_the_rest(own), self.limits[:, None])

    def excess(self, point: Array) -> float:
        """ln of the system's cumulative hazard over the target's: not above 0 where that is met."""
        ratio = self.whole.hazard(self.hazards(point[:, None]))[0] / self.goal
        return math.log(min(max(ratio, 1e-300), 1e300))

    def pulls(self, points: Array) -> tuple[Array, Array]:
        """How fast the system's Q falls with each variable, and that Q."""
        own = self.own_hazards(points)
        slopes, rows, q = self.whole.slopes(self._with_the_rest(own))
        chosen = self._rows
        pulls = np.zeros_like(own)
        by_row = slopes[chosen] * np.exp(-rows[chosen]) * self.whole.shares[chosen, None]
        np.add.at(pulls, self.of_row[chosen], by_row)
        return pulls * np.expm1(own), q

    def gains(self, point: Array) -> Array:
        """How fast `excess` falls with each variable, near the target."""
        pulls = self.pulls(point[:, None])[0][:, 0]
        hazard = self.goal * math.exp(self.excess(point))
        return pulls * math.exp(min(hazard, 600)) / max(hazard, 1e-300)

    def _with_the_rest(self, own: Array) -> Array:
        hazards = np.repeat(self.response.present[:, None], own.shape[1], axis=1)
        hazards[self.moving] = own[self.variables]
        return hazards


def _log_q(hazards: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.where(hazards > 1, np.log1p(-np.exp(-hazards)), np.log(-np.expm1(-hazards)))
