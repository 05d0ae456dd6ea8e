"""Laws whose cumulative hazard is a power of time."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension, NonNegative, Number, Positive
from rbd_editor.laws.base import MANY, Parameters, SimpleLaw
from rbd_editor.laws.descriptions import THRESHOLD


class Exponential(SimpleLaw):
    kind: Literal["exponential"] = "exponential"
    rate: Annotated[NonNegative | None, About(mark("Failure rate"), Dimension.RATE, "λ")] = None
    mean: Annotated[
        Positive | None,
        About(mark("Mean life"), Dimension.TIME, "1/λ", mark("Counted from the location.")),
    ] = None
    location: Annotated[Number, THRESHOLD] = 0

    title = mark("Exponential")
    formula = "R(t) = exp(−λ·(t − γ))"
    alternatives = ("rate", "mean")

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(rate=float(f"{1 / life:.3g}"))

    def _from_alternative(self) -> float:
        given = self.rate or self.mean
        return 1 / given if given else math.inf

    def parameters(self) -> Parameters:
        return self.value_of("rate"), self.location

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        rate, location = p
        return np.where((t > location) & (rate > 0), rate * (t - location), 0)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        rate, location = p
        return np.where(t >= location, rate, 0.0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        rate, location = p
        return location + cumulative_hazard / rate


def _share_their_times(t: Array, scale: Any, location: Any) -> bool:
    """Whether many laws of much the same scale are asked about one row of times."""
    is_stack = np.size(t) > MANY and np.ndim(t) == np.ndim(scale) == 2 and not t.strides[0]
    return bool(is_stack and not location.any() and scale.max() < 1e3 * scale.min())


class _PowerLaw(SimpleLaw):
    """The parameters are a Weibull's shape, scale and location."""

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        shape, scale, location = p
        # This is the commonest law on the longest curves.
        if _share_their_times(t, scale, location):
            # One logarithm then serves all the laws, and exp is thrice as fast as a power.
            unit = scale[0]
            exponent = np.log(t[0] / unit) - np.log(scale / unit)
            exponent *= shape
            return np.exp(exponent, out=exponent)
        age = np.asarray(t - location, dtype=float)
        np.maximum(age, 0, out=age)
        age /= scale
        return np.power(age, shape, out=age)[()]

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        shape, scale, location = p
        return np.where(t >= location, shape / scale * ((t - location) / scale) ** (shape - 1), 0)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        shape, scale, location = p
        return location + scale * cumulative_hazard ** (1 / shape)


class Weibull(_PowerLaw):
    kind: Literal["weibull"] = "weibull"
    shape: Annotated[
        Positive,
        About(
            mark("Shape"),
            symbol="β",
            help=mark("Below 1: early failures. 1: random failures. Above 1: wear-out."),
        ),
    ]
    scale: Annotated[Positive | None, About(mark("Scale"), Dimension.TIME, "η")] = None
    characteristic_life: Annotated[
        Number | None,
        About(
            mark("Char. life"),
            Dimension.TIME,
            "γ + η",
            mark("The characteristic life: the time by which 63.2% have failed."),
        ),
    ] = None
    location: Annotated[Number, THRESHOLD] = 0

    title = mark("Weibull")
    formula = "R(t) = exp(−((t − γ)/η)^β)"
    alternatives = ("scale", "characteristic_life")

    @model_validator(mode="after")
    def _life_after_location(self) -> Self:
        if self.characteristic_life is not None and self.characteristic_life <= self.location:
            raise ValueError(tr("characteristic_life must be greater than location."))
        return self

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(shape=2, scale=life)

    def _from_alternative(self) -> float:
        if self.scale is None:
            return self.value_of("characteristic_life") - self.location
        return self.location + self.scale

    def parameters(self) -> Parameters:
        return self.shape, self.value_of("scale"), self.location


class Rayleigh(_PowerLaw):
    kind: Literal["rayleigh"] = "rayleigh"
    scale: Annotated[
        Positive,
        About(mark("Scale"), Dimension.TIME, "σ", mark("A Weibull of shape 2 and scale σ·√2.")),
    ]

    title = mark("Rayleigh")
    formula = "R(t) = exp(−t²/(2σ²))"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(scale=life)

    def parameters(self) -> Parameters:
        return 2.0, self.scale * math.sqrt(2), 0.0
