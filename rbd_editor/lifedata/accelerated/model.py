"""A law as a life and a shape, fitted with ln life linear in covariates.

σ is the shape: the spread of ln t or, for a law of t itself, its spread over its location.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.laws.base import SimpleLaw
from rbd_editor.lifedata.accelerated.proportional import Proportional
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import FAMILIES, Family, NoFitError, Values, family_named
from rbd_editor.lifedata.likelihood import Likelihood
from rbd_editor.lifedata.newton import Peak, climb

LAWS = {name: f for name, f in FAMILIES.items() if f.standard and not f.fits_threshold}
# Of ln life. Past it, the figures of a law leave the range of floats.
_MOST_LOG_LIFE = 500


def accelerated_family(name: str) -> Family:
    family = family_named(name)
    if family.name not in LAWS:
        message = mark('an accelerated test takes one of {laws}, not "{name}".')
        raise InputError(tr(message, laws=", ".join(LAWS), name=family.name))
    return family


def shape_name(family: Family) -> str | None:
    """The parameter that all stresses share. None where the law settles it."""
    return family.spread if family.logarithmic else "relative_spread"


def shape_of(family: Family, sigma: Any) -> Any:
    """Its own inverse."""
    return 1 / sigma if family.spread == "shape" else sigma


def values_at(family: Family, log_life: Any, sigma: Any) -> Values:
    if family.logarithmic:
        return family.values(log_life, sigma)
    with np.errstate(all="ignore"):
        return family.values(np.exp(log_life), np.exp(log_life) * sigma)


def check_life(log_life: float, where: str) -> None:
    if not abs(log_life) < _MOST_LOG_LIFE:
        text = mark("the life at {stress} is beyond all measure: it lies too far from the test.")
        raise NoFitError(tr(text, stress=where))


def law_at(family: Family, log_life: float, sigma: float) -> SimpleLaw:
    return family.law_of(values_at(family, log_life, sigma))


class Regression:
    """A `Surface` whose values are the `intercept`, the last `slope`, and `sigma`."""

    def __init__(
        self, data: LifeData, family: Family, covariates: Array | None, sigma: float | None
    ) -> None:
        x = np.empty((len(data), 0)) if covariates is None else covariates.reshape(len(data), -1)
        inner = (
            Likelihood(data, family, x if x.size else None, sigma=sigma)
            if family.logarithmic
            else Proportional(data, family, x, sigma)
        )
        self._inner, self.free_spread = inner, inner.free_spread
        self.is_logarithmic = family.logarithmic

    def start(self) -> Array:
        return self._inner.start()

    def heights(self, points: Array) -> Array:
        return self._inner.heights(points)

    def slopes(self, point: Array) -> tuple[float, Array, Array]:
        return self._inner.slopes(point)

    def values(self, points: Array) -> Values:
        coefficients, sigma = self._inner.coefficients(points)
        return {"intercept": coefficients[..., 0], "slope": coefficients[..., -1], "sigma": sigma}

    def point_of(self, values: Values) -> Array:
        raise TypeError("A regression is only climbed from its own start.")


@dataclass(frozen=True, eq=False)
class Solution:
    surface: Regression
    peak: Peak
    intercept: float
    slope: float
    sigma: float

    @property
    def life(self) -> float:
        """Where the covariates are 0."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.intercept))

    @property
    def log_likelihood(self) -> float:
        return float(self.peak.log_likelihood)


def solve(
    data: LifeData, family: Family, covariates: Array | None = None, sigma: float | None = None
) -> Solution:
    """Raises NoFitError unless it finds a maximum."""
    surface = Regression(data, family, covariates, sigma)
    peak = climb(surface)
    return Solution(surface, peak, **{k: float(v) for k, v in surface.values(peak.point).items()})
