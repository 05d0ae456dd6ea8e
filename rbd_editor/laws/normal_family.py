"""The normal law, truncated at zero, and on a logarithmic time scale."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Number, Positive
from rbd_editor.laws.base import Parameters, SimpleLaw
from rbd_editor.laws.descriptions import DEVIATION, LOG_CENTRE, LOG_SPREAD, MEAN

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(5)


def _standard_cumulative_hazard(z: Array) -> Array:
    return -special.log_ndtr(-z)


def standard_hazard(z: Array) -> Array:
    return math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))


def _standard_score(cumulative_hazard: Array) -> Array:
    return -special.ndtri_exp(-cumulative_hazard)


class Normal(SimpleLaw):
    kind: Literal["normal"] = "normal"
    mean: Annotated[Number, MEAN]
    sd: Annotated[Positive, DEVIATION]

    title = mark("Normal")
    formula = "R(t) = 1 − Φ((t − μ)/σ)"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(mean=life, sd=life / 5)

    def parameters(self) -> Parameters:
        return self.mean, self.sd

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        mean, sd = p
        return _standard_cumulative_hazard((t - mean) / sd)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        mean, sd = p
        return standard_hazard((t - mean) / sd) / sd

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        mean, sd = p
        return mean + sd * _standard_score(cumulative_hazard)


class TruncatedNormal(SimpleLaw):
    kind: Literal["truncated_normal"] = "truncated_normal"
    mean: Annotated[Number, MEAN]
    sd: Annotated[Positive, DEVIATION]

    title = mark("Truncated normal")
    formula = "R(t) = (1 − Φ((t − μ)/σ)) / Φ(μ/σ)"

    @model_validator(mode="after")
    def _something_is_left(self) -> Self:
        if self.mean < -1000 * self.sd:
            raise ValueError(tr("the mean lies so far below 0 that nothing is left of the law."))
        return self

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(mean=life, sd=life / 2)

    def parameters(self) -> Parameters:
        return self.mean, self.sd

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        mean, sd = p
        t = np.maximum(t, 0)
        origin, step = -mean / sd, t / sd
        at_origin = _standard_cumulative_hazard(origin)
        difference = _standard_cumulative_hazard((t - mean) / sd) - at_origin
        # Soon after 0 the difference cancels, so the hazard is integrated instead.
        integral = sum(
            weight / 2 * step * standard_hazard(origin + step * (node + 1) / 2)
            for node, weight in zip(_GAUSS_NODES, _GAUSS_WEIGHTS, strict=True)
        )
        return np.where(difference <= 0.05 * at_origin, integral, difference)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        return np.where(t >= 0, Normal.hazard_at(t, p), 0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        at_origin = Normal.cumulative_hazard_at(np.zeros(()), p)
        difference = Normal.time_at(cumulative_hazard + at_origin, p)
        first_order = cumulative_hazard / Normal.hazard_at(np.zeros(()), p)
        return np.where(cumulative_hazard <= 1e-8 * at_origin, first_order, difference)


class Lognormal(SimpleLaw):
    kind: Literal["lognormal"] = "lognormal"
    mu: Annotated[Number, LOG_CENTRE]
    sigma: Annotated[Positive, LOG_SPREAD]

    title = mark("Lognormal")
    formula = "R(t) = 1 − Φ((ln t − μ)/σ)"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(mu=round(math.log(life), 2), sigma=1)

    def parameters(self) -> Parameters:
        return self.mu, self.sigma

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        return Normal.cumulative_hazard_at(np.log(np.maximum(t, 0)), p)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        return np.where(t > 0, Normal.hazard_at(np.log(t), p) / t, 0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        return np.exp(Normal.time_at(cumulative_hazard, p))
