"""The logistic, log-logistic and smallest extreme value laws."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Number, Positive
from rbd_editor.laws.base import Parameters, SimpleLaw
from rbd_editor.laws.descriptions import CENTRE, LOG_CENTRE, LOG_SPREAD, SPREAD


class _LocationScale(SimpleLaw):
    location: Annotated[Number, CENTRE]
    scale: Annotated[Positive, SPREAD]

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls.model_validate({"location": life, "scale": life / 10})

    def parameters(self) -> Parameters:
        return self.location, self.scale


class Logistic(_LocationScale):
    kind: Literal["logistic"] = "logistic"

    title = mark("Logistic")
    formula = "R(t) = 1/(1 + exp((t − μ)/s))"

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        location, scale = p
        return np.logaddexp(0, (t - location) / scale)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        location, scale = p
        return special.expit((t - location) / scale) / scale

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        location, scale = p
        return location + scale * (cumulative_hazard + np.log(-np.expm1(-cumulative_hazard)))


class Loglogistic(SimpleLaw):
    kind: Literal["loglogistic"] = "loglogistic"
    mu: Annotated[Number, LOG_CENTRE]
    sigma: Annotated[Positive, LOG_SPREAD]

    title = mark("Log-logistic")
    formula = "R(t) = 1/(1 + exp((ln t − μ)/σ))"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(mu=round(math.log(life), 2), sigma=0.25)

    def parameters(self) -> Parameters:
        return self.mu, self.sigma

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        return Logistic.cumulative_hazard_at(np.log(np.maximum(t, 0)), p)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        mu, sigma = p
        at_zero = np.where(sigma == 1, np.exp(-mu), np.where(sigma > 1, np.inf, 0))
        return np.where(t > 0, Logistic.hazard_at(np.log(t), p) / t, np.where(t == 0, at_zero, 0))

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        return np.exp(Logistic.time_at(cumulative_hazard, p))


class ExtremeValue(_LocationScale):
    kind: Literal["extreme_value"] = "extreme_value"

    title = mark("Smallest extreme value")
    formula = "R(t) = exp(−exp((t − μ)/s))"

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        location, scale = p
        return np.exp((t - location) / scale)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        location, scale = p
        return np.exp((t - location) / scale) / scale

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        location, scale = p
        return location + scale * np.log(cumulative_hazard)
