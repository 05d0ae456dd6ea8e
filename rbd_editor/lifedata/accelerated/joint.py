"""One law fitted to the data of all stresses. What is not asked for is not computed."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.laws.base import SimpleLaw
from rbd_editor.lifedata.accelerated import cautions
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.accelerated.staged import (
    Check,
    Level,
    Staged,
    common_shape_check,
    levels_of,
    relation_check,
    staged_fit,
)
from rbd_editor.lifedata.accelerated.uncertainty import (
    AtStress,
    Uncertainty,
    log_life_at,
    log_sigma_of,
    open_ended,
    slope_of,
)
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.fitting import goodness
from rbd_editor.lifedata.fitting.bounds import Bounded, Function, over_rim
from rbd_editor.lifedata.fitting.result import Fit


class _FitAtStress(Fit):
    @property
    def aicc(self) -> float | None:
        return goodness.aicc(self.log_likelihood, len(self.free) + 1, self.data.units)

    def _bounded(self, function: Function) -> Bounded:
        if self.family.logarithmic:
            return super()._bounded(function)
        # The uncertainty is a factor on time, which a margin of time would take below 0.
        return over_rim(function, self.parameters, self.scatter.rim(self._distance, Budget()))


@dataclass(frozen=True, eq=False)
class AcceleratedFit(Acceleration):
    """The joint fit by maximum likelihood. `at_use` has the bounds on R(t) and B-lives."""

    sigma: float
    log_likelihood: float
    bounds_method: str
    data: LifeData = field(repr=False)
    uncertainty: Uncertainty = field(repr=False)

    @property
    def law(self) -> SimpleLaw:
        return self.law_at(self.use)

    @property
    def fits_shape(self) -> bool:
        return self.uncertainty.solution.surface.free_spread

    @property
    def tested(self) -> Array:
        return np.unique(self.data.stress)

    def cumulative_hazard(self, times: ArrayLike) -> Bounded:
        return self.at_use.cumulative_hazard(times)

    @cached_property
    def at_use(self) -> Fit:
        return self.at(self.use)

    def at(self, stress: float) -> Fit:
        """The law at any stress, with its uncertainty. Its data are the test's, moved there."""
        law, term, data = self.law_at(stress), float(self.relation.term(stress)), self.data
        with np.errstate(all="ignore"):
            slower = np.exp(self.slope * (term - self.relation.term(data.stress)))
            moved = replace(data, lower=data.lower * slower, upper=data.upper * slower)
        family = self.family
        parameters = {name: law.value_of(name) for name in family.parameters}
        free = family.parameters if self.fits_shape else (family.centre,)
        return _FitAtStress(
            *(law, family, "mle", parameters, free, self.log_likelihood, self.confidence),
            *(self.bounds_method, (), moved, AtStress(self.uncertainty, family, term)),
        )

    @cached_property
    def slope_bounds(self) -> tuple[float, float]:
        found = self.uncertainty.bounded(slope_of)
        return open_ended(found.low[0]), open_ended(found.high[0])

    @cached_property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """Also on the shape, and on each parameter of the law at the use stress."""
        bounds = super().bounds | self.at_use.bounds
        if not self.family.logarithmic:
            found = self.uncertainty.bounded(log_sigma_of)
            low, high = (open_ended(np.exp(x[0])) for x in (found.low, found.high))
            bounds["relative_spread"] = low, high
        return bounds

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        return levels_of(self.data, self.family, self._held_sigma, self.uncertainty.budget)

    @cached_property
    def staged(self) -> Staged | None:
        """None unless two levels have a life of their own, and one a shape."""
        return staged_fit(self.levels, self.relation)

    @cached_property
    def common_shape(self) -> Check | None:
        """None unless two levels have a shape of their own."""
        if not self.fits_shape:
            return None
        return common_shape_check(self.levels, self.data, self.family)

    @cached_property
    def linearity(self) -> Check | None:
        """None unless three levels have a life of their own."""
        return relation_check(self.levels, self.data, self.family, self.relation, self._held_sigma)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        failing = self.data.stress[~self.data.is_suspended]
        return (*cautions.about_the_line(self, failing), *cautions.about_the_fit(self))

    @property
    def _held_sigma(self) -> float | None:
        return None if self.fits_shape else self.sigma

    def _log_life(self, terms: Array) -> Bounded:
        return self.uncertainty.bounded(log_life_at(terms))
