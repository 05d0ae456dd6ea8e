"""The uncertainty of a joint fit, and what is left of it in the law at one stress."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.lifedata.accelerated.model import Solution, values_at
from rbd_editor.lifedata.families import Family, Values
from rbd_editor.lifedata.fitting.bounds import Bounded, Function, by_delta, deviations, over_rim
from rbd_editor.lifedata.fitting.scatter import Regular

# Points on each ring of the confidence region. Many rows make it round, and each point dear.
_AROUND, _AROUND_FOR_MANY, _MANY_ROWS = 64, 32, 2000


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Bounds on any function of the intercept, the slope and σ."""

    solution: Solution
    rows: int
    by_ratio: bool
    confidence: float
    budget: Budget = field(repr=False)

    @property
    def size(self) -> int:
        return len(self.solution.peak.point)

    @property
    def distance(self) -> float:
        return -float(special.ndtri((1 - self.confidence) / 2))

    def at(self, scores: Array) -> Values:
        """The parameters for each row of independent standard normal scores."""
        found = self.solution
        if self.by_ratio or found.surface.is_logarithmic:
            return Regular(found.surface, found.peak, self.by_ratio).at(scores)
        # These laws take all their bounds from the rim, so it must match the delta method's.
        intercept, slope, log_sigma = (scores @ self._steps).T
        return {
            "intercept": found.intercept + intercept,
            "slope": found.slope + slope,
            "sigma": found.sigma * np.exp(np.clip(log_sigma, -200, 200)),
        }

    @cached_property
    def rim(self) -> Values:
        """With three parameters it is a surface, which is covered ring by ring."""
        if self.size < 3:
            angles = np.linspace(0, 2 * np.pi, 4 * _AROUND, endpoint=False)
            rays = [np.column_stack([np.cos(angles), np.sin(angles)])]
        else:
            around = _AROUND if self.rows < _MANY_ROWS else _AROUND_FOR_MANY
            angles = np.linspace(0, 2 * np.pi, around, endpoint=False)
            circle = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(around)])
            latitudes = np.linspace(0, np.pi, around // 2 + 1)
            rays = [np.sin(at) * circle + np.array([0, 0, np.cos(at)]) for at in latitudes]
        rings = []
        for ring in rays:
            self.budget.check()
            rings.append(self.at(self.distance * ring))
        return {name: np.array([ring[name] for ring in rings]) for name in rings[0]}

    def deviations(self, function: Function) -> Array:
        fisher = Regular(self.solution.surface, self.solution.peak, False)
        return deviations(function, fisher, self.size, {})

    def bounded(self, function: Function) -> Bounded:
        estimate = self.solution.surface.values(self.solution.peak.point)
        if self.by_ratio:
            return over_rim(function, estimate, self.rim)
        return by_delta(function, estimate, self.deviations(function), self.distance)

    @cached_property
    def _steps(self) -> Array:
        return np.hstack([self.deviations(f) for f in (log_life_at(0.0), slope_of, log_sigma_of)])


def log_life_at(term: Array | float) -> Function:
    return lambda values: values["intercept"] + values["slope"] * term


def slope_of(values: Values) -> Array:
    return values["slope"]


def log_sigma_of(values: Values) -> Array:
    return np.log(values["sigma"])


def open_ended(bound: float) -> float:
    """A bound that the data do not set comes out huge, and is made infinite."""
    return float(bound if abs(bound) < 1e100 else np.copysign(np.inf, bound))


@dataclass(frozen=True, eq=False)
class AtStress:
    """A `Scatter` of the law's own parameters, which are one fewer than those of the joint fit."""

    whole: Uncertainty
    family: Family
    term: float

    @property
    def greatest(self) -> float:
        return self.whole.solution.log_likelihood

    @cached_property
    def _directions(self) -> Array:
        """The joint fit's scores that move this law, at right angles to each other."""
        moves = [self.whole.deviations(log_life_at(self.term))]
        if self.whole.solution.surface.free_spread:
            moves.insert(0, self.whole.deviations(log_sigma_of))
        return np.linalg.qr(np.hstack(moves))[0].T[::-1]

    def at(self, scores: Array) -> Values:
        return self._own(self.whole.at(scores @ self._directions))

    def rim(self, distance: float, budget: Budget) -> Values:
        return self._own(self.whole.rim)

    def _own(self, values: Values) -> Values:
        with np.errstate(all="ignore"):
            return values_at(self.family, log_life_at(self.term)(values), values["sigma"])
