"""A straight line of ln life over the stress term, by least squares."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.common.arrays import Array


@dataclass(frozen=True)
class LifeLine:
    """It goes through (`centre`, `height`). `scatter` is the residual sd, NaN with two points."""

    centre: float
    height: float
    slope: float
    scatter: float
    points: int
    sum_of_squares: float

    @property
    def intercept(self) -> float:
        return self.height - self.slope * self.centre

    def log_life(self, term: ArrayLike) -> Array:
        return self.height + self.slope * (np.asarray(term) - self.centre)

    def life(self, term: ArrayLike) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(self.log_life(term))

    def slope_margin(self, confidence: float | Array) -> Array:
        """Half the width of Student's interval."""
        quantile = -special.stdtrit(self.points - 2, (1 - confidence) / 2)
        return quantile * self.scatter / math.sqrt(self.sum_of_squares)

    def margin(self, term: ArrayLike, confidence: float | Array) -> Array:
        """The same, of ln life."""
        distance = np.asarray(term) - self.centre
        lever = np.sqrt(self.sum_of_squares / self.points + distance**2)
        return self.slope_margin(confidence) * lever


def line_through(terms: Array, log_lives: Array) -> LifeLine:
    centre, height, points = float(terms.mean()), float(log_lives.mean()), len(terms)
    x, y = terms - centre, log_lives - height
    slope = float(x @ y / (x @ x))
    scatter = math.sqrt(np.sum((y - slope * x) ** 2) / (points - 2)) if points > 2 else math.nan
    return LifeLine(centre, height, slope, scatter, points, float(x @ x))
