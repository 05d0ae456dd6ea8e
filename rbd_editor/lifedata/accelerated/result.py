"""What any accelerated test shows."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import SimpleLaw
from rbd_editor.lifedata.accelerated import model
from rbd_editor.lifedata.accelerated.relations import Relation
from rbd_editor.lifedata.families import Family, NoFitError
from rbd_editor.lifedata.fitting.bounds import Bounded


@dataclass(frozen=True, eq=False)
class Acceleration(ABC):
    """ln life = intercept + slope · term. Bounds are two-sided at `confidence`, or NaN.

    The life is the Weibull scale, the exponential mean, or the median or location of other laws.
    """

    family: Family
    relation: Relation
    use: float
    confidence: float
    intercept: float
    slope: float
    # None where the shape is not known.
    sigma: float | None

    @property
    def activation_energy(self) -> float | None:
        """In eV."""
        return self.slope if self.relation.is_thermal else None

    @property
    def exponent(self) -> float | None:
        return None if self.relation.is_thermal else self.slope

    @property
    def shape(self) -> float | None:
        if self.sigma is None or not model.shape_name(self.family):
            return None
        return float(model.shape_of(self.family, self.sigma))

    @property
    def law(self) -> SimpleLaw | None:
        """At the use stress."""
        return None if self.sigma is None else self.law_at(self.use)

    def law_at(self, stress: float) -> SimpleLaw:
        if self.sigma is None:
            name = model.shape_name(self.family)
            raise NoFitError(tr('lives alone give no "{name}". Fix it to get a law.', name=name))
        log_life = self.intercept + self.slope * float(self._terms(stress)[0])
        model.check_life(log_life, self.relation.text(stress))
        return model.law_at(self.family, log_life, self.sigma)

    @property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """On the activation energy or exponent, and on the life at the use stress."""
        life = self.life(self.use)
        return {
            self.relation.slope_name: self.slope_bounds,
            "life": (float(life.low[0]), float(life.high[0])),
        }

    def life(self, stress: ArrayLike) -> Bounded:
        found = self._log_life(self._terms(stress))
        with np.errstate(over="ignore"):
            return Bounded(*np.exp([found.value, found.low, found.high]))

    def acceleration_factor(self, stress: ArrayLike) -> Bounded:
        """How many times as fast a unit ages there as at the use stress."""
        distance = self.relation.term(self.use) - self._terms(stress)
        with np.errstate(all="ignore"):
            ends = np.where(distance == 0, 0, np.multiply.outer(self.slope_bounds, distance))
            return Bounded(*np.exp([self.slope * distance, *np.sort(ends, axis=0)]))

    @abstractmethod
    def cumulative_hazard(self, times: ArrayLike) -> Bounded:
        """At the use stress."""

    @property
    @abstractmethod
    def tested(self) -> Array:
        """The stress levels, from the lowest up."""

    @property
    @abstractmethod
    def slope_bounds(self) -> tuple[float, float]: ...

    @property
    @abstractmethod
    def warnings(self) -> tuple[str, ...]: ...

    @abstractmethod
    def _log_life(self, terms: Array) -> Bounded: ...

    def _terms(self, stress: ArrayLike) -> Array:
        self.relation.check(stress, tr("a stress"))
        return np.ravel(self.relation.term(stress))
