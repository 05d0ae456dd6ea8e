"""Laws without a spread of lives: a fixed probability, and a fixed time."""

import math
from typing import Annotated, Literal, Self

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark
from rbd_editor.common.numbers import complement
from rbd_editor.common.records import About, Dimension, NonNegative, Probability
from rbd_editor.laws.base import Parameters, SimpleLaw


class TimelessLaw(SimpleLaw):
    """The same chance at all times: the item has failed from the start, or never does."""

    def fixed_chances(self) -> tuple[float, float]:
        raise NotImplementedError

    def parameters(self) -> Parameters:
        r, q = self.fixed_chances()
        if q < 0.5:
            return (-math.log1p(-q),)
        return (-math.log(r) if r else math.inf,)

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        return np.zeros_like(t) + p[0]

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        return np.zeros(np.broadcast(t, p[0]).shape)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        return np.where(cumulative_hazard <= p[0], 0, np.inf)


class Fixed(TimelessLaw):
    kind: Literal["fixed"] = "fixed"
    reliability: Annotated[
        Probability | None, About(mark("Reliability"), Dimension.PROBABILITY, "R")
    ] = None
    unreliability: Annotated[
        Probability | None, About(mark("Unreliability"), Dimension.PROBABILITY, "Q")
    ] = None
    # An imported formula that no law follows was worked out for this one time.
    holds_at: NonNegative | None = None

    title = mark("Fixed probability")
    formula = "R(t) = R = 1 − Q"
    alternatives = ("reliability", "unreliability")

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(reliability=0.9)

    def with_value(self, name: str, value: float) -> Self:
        return super().with_value(name, value).replaced(holds_at=None)

    def _from_alternative(self) -> float:
        given = "unreliability" if self.reliability is None else "reliability"
        return complement(self.value_of(given))

    def fixed_chances(self) -> tuple[float, float]:
        return self.value_of("reliability"), self.value_of("unreliability")


class Constant(SimpleLaw):
    kind: Literal["constant"] = "constant"
    value: Annotated[NonNegative, About(mark("Time"), Dimension.TIME, "T")]

    title = mark("Fixed time")
    formula = "R(t) = 1 (t < T),  0 (t ≥ T)"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(value=life)

    def parameters(self) -> Parameters:
        return (self.value,)

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        return np.where(t < p[0], 0, np.inf)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        return np.zeros(np.broadcast(t, p[0]).shape)

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        return np.zeros_like(cumulative_hazard) + p[0]
