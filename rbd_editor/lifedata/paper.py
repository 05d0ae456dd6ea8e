"""Probability paper: the axes on which a law is a straight line."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law, Parameters, SimpleLaw
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.lifedata.families import FAMILIES, LOCATION


@dataclass(frozen=True)
class Paper:
    """Across is t − `origin`, on a logarithmic scale if `log_time`.

    Up is the quantile of the law `unit_law` with `parameters`, or its logarithm if `log_score`.
    """

    log_time: bool
    unit_law: type[SimpleLaw]
    parameters: Parameters
    origin: float = 0.0
    log_score: bool = False

    def x(self, times: ArrayLike) -> Array:
        age = np.asarray(times, dtype=float) - self.origin
        with np.errstate(all="ignore"):
            return np.log(age) if self.log_time else age

    def time(self, x: ArrayLike) -> Array:
        with np.errstate(over="ignore"):
            return self.origin + (np.exp(x) if self.log_time else np.asarray(x, dtype=float))

    def y(self, unreliability: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            return self.y_of_hazard(-np.log1p(-np.asarray(unreliability, dtype=float)))

    def y_of_hazard(self, cumulative_hazard: ArrayLike) -> Array:
        """Precise in both tails."""
        with np.errstate(all="ignore"):
            hazard = np.asarray(cumulative_hazard, dtype=float)
            score = self.unit_law.time_at(hazard, self.parameters)
            return np.log(score) if self.log_score else score

    def cumulative_hazard(self, y: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            score = np.exp(y) if self.log_score else np.asarray(y, dtype=float)
            return self.unit_law.cumulative_hazard_at(score, self.parameters)

    def unreliability(self, y: ArrayLike) -> Array:
        return -np.expm1(-self.cumulative_hazard(y))


def paper_of(law: Law) -> Paper:
    """Gamma paper depends on the shape. A law with no paper of its own gets Weibull paper."""
    if isinstance(law, Exponential):
        return Paper(False, Exponential, (1.0, 0.0))
    if isinstance(law, Gamma):
        return Paper(True, Gamma, (law.shape, 1.0), log_score=True)
    family = FAMILIES.get(law.kind, FAMILIES["weibull"])
    assert family.standard
    origin = getattr(law, LOCATION, 0.0) if law.kind == "weibull" else 0.0
    return Paper(family.logarithmic, family.standard.law, (0.0, 1.0), origin)
