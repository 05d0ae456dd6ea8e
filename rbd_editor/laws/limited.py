"""The limited failure population: only a share of the units can fail at all."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Number, Positive
from rbd_editor.laws.base import Parameters, SimpleLaw
from rbd_editor.laws.descriptions import THRESHOLD
from rbd_editor.laws.weibull_family import Weibull


class Limited(SimpleLaw):
    kind: Literal["limited"] = "limited"
    share: Annotated[
        Positive,
        Field(le=1),
        About(
            mark("Share"),
            Dimension.PROBABILITY,
            "p",
            mark("The share of units that fail at some time. The rest never do."),
        ),
    ]
    shape: Annotated[Positive, About(mark("Shape"), symbol="β")]
    scale: Annotated[Positive, About(mark("Scale"), Dimension.TIME, "η")]
    location: Annotated[Number, THRESHOLD] = 0

    title = mark("Limited failure population")
    formula = "R(t) = 1 − p·(1 − exp(−((t − γ)/η)^β))"

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(share=0.9, shape=1, scale=life)

    def parameters(self) -> Parameters:
        return self.share, self.shape, self.scale, self.location

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        share, of_the_weak = p[0], Weibull.cumulative_hazard_at(t, p[1:])
        q = -share * np.expm1(-of_the_weak)
        late = np.logaddexp(np.log1p(-share), np.log(share) - of_the_weak)
        return -np.where(q < 0.5, np.log1p(-q), late)

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        share, of_the_weak = p[0], Weibull.cumulative_hazard_at(t, p[1:])
        sound_to_weak = np.where(share < 1, (1 - share) / share * np.exp(of_the_weak), 0)
        return np.where(sound_to_weak < np.inf, Weibull.hazard_at(t, p[1:]), 0) / (
            1 + sound_to_weak
        )

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        share = p[0]
        of_the_share = np.minimum(-np.expm1(-cumulative_hazard) / share, 1)
        of_the_weak = np.where(share < 1, -np.log1p(-of_the_share), cumulative_hazard)
        return Weibull.time_at(of_the_weak, p[1:])
