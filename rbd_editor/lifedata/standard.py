"""The laws of z = (y − μ)/σ behind the location-scale families, with their derivatives."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import SimpleLaw
from rbd_editor.laws.location_scale import ExtremeValue, Logistic
from rbd_editor.laws.normal_family import Normal

# A value, and its first and second derivatives by z.
Slopes = tuple[Array, Array, Array]
# An interval narrower than this counts as its width times the density in its middle.
_THIN = 1e-5


@dataclass(frozen=True)
class Standard:
    """ln f, ln R and ln Q. All are concave in z, which makes every likelihood have one peak."""

    law: type[SimpleLaw]
    log_density: Callable[[Array], Slopes]
    log_r: Callable[[Array], Slopes]
    log_q: Callable[[Array], Slopes]

    def score(self, cumulative_hazard: Array) -> Array:
        return self.law.time_at(cumulative_hazard, (0.0, 1.0))

    def cumulative_hazard(self, score: Array) -> Array:
        return self.law.cumulative_hazard_at(score, (0.0, 1.0))

    def log_chance(self, start: Array, width: Array) -> Array:
        """Of an interval, from the nearer tail."""
        end = start + width
        late = log_difference(self.log_r(start)[0], self.log_r(end)[0])
        value = np.where(start > 0, late, log_difference(self.log_q(end)[0], self.log_q(start)[0]))
        if (thin := width < _THIN).any():
            return np.where(thin, self.log_density(start + width / 2)[0] + np.log(width), value)
        return value

    def interval_slopes(self, start: Array, width: Array) -> tuple[Slopes, Slopes]:
        """`log_chance` and its slopes by the start; then by the width, by both, and twice by it."""
        value = self.log_chance(start, width)
        (log_first, first_slope, _), (log_last, last_slope, _) = (
            self.log_density(z) for z in (start, start + width)
        )
        first, last = np.exp(log_first - value), np.exp(log_last - value)
        slope, bend = last - first, np.where(last > 0, last * last_slope, 0)
        found = [
            slope,
            bend - first * first_slope - slope**2,
            last,
            bend - last * slope,
            bend - last**2,
        ]
        if (thin := width < _THIN).any():
            _, d1, d2 = self.log_density(start + width / 2)
            limits = [d1, d2, d1 / 2 + 1 / width, d2 / 2, d2 / 4 - width**-2]
            found = list(np.where(thin, limits, found))
        return (value, found[0], found[1]), (found[2], found[3], found[4])


def log_difference(larger: Array, smaller: Array) -> Array:
    """ln(a − b) from ln a and ln b."""
    return larger + np.log(-np.expm1(smaller - larger))


def _mirrored(log_r: Callable[[Array], Slopes]) -> Callable[[Array], Slopes]:
    def log_q(z: Array) -> Slopes:
        value, slope, curvature = log_r(-z)
        return value, -slope, curvature

    return log_q


def _extreme_density(z: Array) -> Slopes:
    falling = -np.exp(z)
    return z + falling, 1 + falling, falling


def _extreme_r(z: Array) -> Slopes:
    falling = -np.exp(z)
    return falling, falling, falling


def _extreme_q(z: Array) -> Slopes:
    hazard = np.exp(np.minimum(z, 700))
    value = np.where(z < -36, z, np.log(-np.expm1(-hazard)))
    slope = 1 / special.exprel(hazard)
    return value, slope, slope * (1 - hazard - slope)


def _normal_density(z: Array) -> Slopes:
    return -(z * z + math.log(2 * math.pi)) / 2, -z, np.full_like(z, -1)


def _normal_r(z: Array) -> Slopes:
    hazard = Normal.hazard_at(z, (0.0, 1.0))
    return special.log_ndtr(-z), -hazard, -np.clip(hazard * (hazard - z), 0, 1)


def _logistic_density(z: Array) -> Slopes:
    small = np.exp(-abs(z))
    return -abs(z) - 2 * np.log1p(small), -np.tanh(z / 2), -2 * small / (1 + small) ** 2


def _logistic_r(z: Array) -> Slopes:
    small = np.exp(-abs(z))
    return -np.maximum(z, 0) - np.log1p(small), -special.expit(z), -small / (1 + small) ** 2


SMALLEST_EXTREME = Standard(ExtremeValue, _extreme_density, _extreme_r, _extreme_q)
NORMAL = Standard(Normal, _normal_density, _normal_r, _mirrored(_normal_r))
LOGISTIC = Standard(Logistic, _logistic_density, _logistic_r, _mirrored(_logistic_r))
