"""A fitted law, with its bounds. What is not asked for is not computed."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import SimpleLaw, chances_of
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import LOCATION, Family, Values
from rbd_editor.lifedata.fitting import goodness
from rbd_editor.lifedata.fitting.bounds import Bounded, Function, by_delta, deviations, over_rim
from rbd_editor.lifedata.fitting.means import mean_life
from rbd_editor.lifedata.fitting.scatter import Scatter
from rbd_editor.lifedata.standard import LOGISTIC

B_LIVES = (1.0, 10.0, 50.0)
_ENDLESS = 1e250


@dataclass(frozen=True, eq=False)
class Fit:
    """`law` is as in a project. `parameters` has its values, of which `free` were fitted.

    Bounds are two-sided at `confidence`, by `bounds_method`: "fisher" or "likelihood_ratio".
    With no failure it is "weibayes": `law` is then no estimate, but the one-sided lower bound.
    """

    law: SimpleLaw
    family: Family
    method: str
    parameters: dict[str, float]
    free: tuple[str, ...]
    log_likelihood: float
    confidence: float
    bounds_method: str
    warnings: tuple[str, ...]
    data: LifeData = field(repr=False)
    scatter: Scatter = field(repr=False)
    _rim: Values = field(default_factory=dict, init=False, repr=False)

    @property
    def aicc(self) -> float | None:
        """None with no failure, or with too few units."""
        if not self.data.failures:
            return None
        return goodness.aicc(self.log_likelihood, len(self.free), self.data.units)

    @cached_property
    def anderson_darling(self) -> float | None:
        """Smaller is closer. It compares laws on the same data."""
        return goodness.anderson_darling(self.data, self.law) if self.data.failures else None

    @cached_property
    def correlation(self) -> float | None:
        return goodness.correlation(self.data, self.law)

    @cached_property
    def covariance(self) -> Array | None:
        """Of the `free` parameters, from the Fisher matrix. None with other bounds."""
        if self.bounds_method != "fisher" or not self.free:
            return None
        sizes = [self.parameters[n] if self.family.is_positive(n) else 1 for n in self.free]
        slopes = self._deviations(self._free_parameters) * sizes
        with np.errstate(over="ignore"):
            return slopes.T @ slopes

    @cached_property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """Low and high for each parameter. Both are its value if it was fixed."""
        bounds = {name: (value, value) for name, value in self.parameters.items()}
        found = self._bounded(self._free_parameters)
        for name, *ends in zip(self.free, found.low, found.high, strict=True):
            with np.errstate(over="ignore"):
                low, high = _open_ended(np.exp(ends) if self.family.is_positive(name) else ends)
            if name == LOCATION and self.family.has_threshold:
                low, high = max(low, 0), min(high, self.data.upper.min())
            value = self.parameters[name]
            bounds[name] = float(min(low, value)), float(max(high, value))
        return bounds

    def prepare_bounds(self, budget: Budget) -> None:
        """Does the slow part of all bounds now, so that it can be cancelled."""
        if self.bounds_method != "fisher" and self.free and not self._rim:
            self._rim.update(self.scatter.rim(self._distance, budget) | self._fixed)

    def cumulative_hazard(self, times: ArrayLike) -> Bounded:
        """H at these times. Both R and Q follow from it in full precision."""
        t = checked_times(times)
        standard, family = self.family.standard or LOGISTIC, self.family

        def score(values: Values) -> Array:
            parameters, grid = (
                family.formula_parameters(values),
                t + np.zeros_like(values[family.centre]),
            )
            return standard.score(family.law.cumulative_hazard_at(grid, parameters))

        found, value = self._bounded(score), self.law.cumulative_hazard(t)
        with np.errstate(all="ignore"):
            low, high = (standard.cumulative_hazard(z) for z in (found.low, found.high))
        return Bounded(value, np.fmin(low, value), np.fmax(high, value))

    def reliability(self, times: ArrayLike) -> Bounded:
        hazard = self.cumulative_hazard(times)
        return Bounded(*(chances_of(h)[0] for h in (hazard.value, hazard.high, hazard.low)))

    def unreliability(self, times: ArrayLike) -> Bounded:
        hazard = self.cumulative_hazard(times)
        return Bounded(*(chances_of(h)[1] for h in (hazard.value, hazard.low, hazard.high)))

    def b_life(self, percent: ArrayLike) -> Bounded:
        """The time by which this percentage has failed: 10 gives B10. It is never below 0."""
        hazards, family = hazards_at(percent), self.family
        is_held = family.has_threshold and LOCATION not in self.free
        origin = self.parameters.get(LOCATION, 0) if is_held else 0

        def life(values: Values) -> Array:
            time = family.law.time_at(hazards, family.formula_parameters(values))
            return np.log(time - origin) if family.logarithmic else time

        found, value = self._bounded(life), self.law.time_reaching(hazards)
        with np.errstate(over="ignore"):
            low, high = (
                _open_ended(origin + np.exp(x) if family.logarithmic else x)
                for x in (found.low, found.high)
            )
        return Bounded(*np.maximum([value, np.fmin(low, value), np.fmax(high, value)], 0))

    @cached_property
    def mean_life(self) -> tuple[float, float, float]:
        """The MTTF, ∫R dt from 0, with its lower and upper bound."""

        def log_mean(values: Values) -> Array:
            return np.log(mean_life(self.family, values))

        found = self._bounded(log_mean)
        with np.errstate(over="ignore"):
            value, low, high = _open_ended(np.exp([found.value, found.low, found.high]))[:, 0]
        if math.isinf(value) and self.bounds_method == "fisher":
            low = math.nan
        elif self.bounds_method == "fisher" and self.family.name == "loglogistic":
            # The mean is endless from σ = 1 on, which a slope cannot foresee.
            high = math.inf if self.bounds["sigma"][1] >= 1 else high
        return float(value), float(low), float(high)

    def laws_at(self, scores: ArrayLike) -> list[SimpleLaw]:
        """A law for each row of standard normal scores, which has one for each `free` parameter.

        The scores are independent, so ±1 in one column is a step of one standard deviation.
        """
        rows = np.atleast_2d(np.asarray(scores, dtype=float))
        if not self.free:
            return [self.law] * len(rows)
        values = self.scatter.at(rows) | self._fixed
        columns = {}
        for name, value in values.items():
            most = 1e6 if name == "shape" else _ENDLESS
            least = 1 / _ENDLESS if self.family.is_positive(name) else -most
            columns[name] = np.broadcast_to(np.clip(value, least, most), len(rows))
        return [
            self.family.law_of({name: column[i] for name, column in columns.items()})
            for i in range(len(rows))
        ]

    def draws(self, count: int, seed: int | np.random.Generator = 0) -> list[SimpleLaw]:
        """Laws drawn from the fit's uncertainty, to carry it through a system."""
        return self.laws_at(np.random.default_rng(seed).standard_normal((count, len(self.free))))

    @property
    def _fixed(self) -> Values:
        return {name: value for name, value in self.parameters.items() if name not in self.free}

    @property
    def _distance(self) -> float:
        return -float(special.ndtri((1 - self.confidence) / 2))

    def _free_parameters(self, values: Values) -> Array:
        columns = [
            np.log(values[n]) if self.family.is_positive(n) else values[n] for n in self.free
        ]
        return np.concatenate([values[self.family.centre][..., :0], *columns], axis=-1)

    def _deviations(self, function: Function) -> Array:
        return deviations(function, self.scatter, len(self.free), self._fixed)

    def _bounded(self, function: Function) -> Bounded:
        if not self.free:
            return by_delta(function, self.parameters, np.zeros((1, 1)), 0)
        if self.bounds_method == "fisher":
            return by_delta(function, self.parameters, self._deviations(function), self._distance)
        self.prepare_bounds(Budget())
        return over_rim(function, self.parameters, self._rim)


def _open_ended(values: ArrayLike) -> Array:
    x = np.asarray(values, dtype=float)
    return np.where(
        abs(x) > _ENDLESS, np.copysign(np.inf, x), np.where(abs(x) < 1 / _ENDLESS, 0, x)
    )


def checked_times(times: ArrayLike) -> Array:
    return _checked(times, 0, math.inf, tr("a time must be a number, 0 or more."), closed=True)


def hazards_at(percent: ArrayLike) -> Array:
    """H at B-lives."""
    shares = _checked(percent, 0, 100, tr("a B-life is a percentage above 0 and below 100."))
    return -np.log1p(-shares / 100)


def _checked(values: ArrayLike, low: float, high: float, why: str, closed: bool = False) -> Array:
    try:
        x = np.asarray(values, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError(why) from None
    if not ((x >= low if closed else x > low) & (x < high)).all():
        raise InputError(why)
    return x
