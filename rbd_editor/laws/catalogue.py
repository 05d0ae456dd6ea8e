"""The list of laws, with those that are made of other laws and so refer back to the list."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union

import numpy as np
from pydantic import Discriminator, Field, Tag

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.bisection import first_true
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import Name
from rbd_editor.laws.base import Law, SimpleLaw
from rbd_editor.laws.drift import Drift
from rbd_editor.laws.fixed import Constant, Fixed, TimelessLaw
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.interference import interference
from rbd_editor.laws.limited import Limited
from rbd_editor.laws.location_scale import ExtremeValue, Logistic, Loglogistic
from rbd_editor.laws.normal_family import Lognormal, Normal, TruncatedNormal
from rbd_editor.laws.weibull_family import Exponential, Rayleigh, Weibull

NAMED = "named"


def _resolved(law: Law | str) -> Law:
    if isinstance(law, str):
        raise TypeError(f"the named law {law!r} must be resolved before it is evaluated")
    return law


class Competing(Law):
    kind: Literal["competing"] = "competing"
    parts: tuple["LawOrName", ...] = Field(min_length=1, max_length=limits.LAW_PARTS)

    title = mark("Competing causes (bathtub)")
    formula = "R(t) = R₁(t) · R₂(t) · …"

    @classmethod
    def typical(cls, life: float) -> Self:
        early, wear = Weibull(shape=0.5, scale=100 * life), Weibull(shape=5, scale=life)
        return cls(parts=(early, Exponential.typical(10 * life), wear))

    def inner(self) -> tuple[Law | str, ...]:
        return self.parts

    def with_inner(self, laws: tuple[Law | str, ...]) -> Self:
        return self.replaced(parts=laws)

    def causes(self) -> Iterator[SimpleLaw]:
        for part in self.parts:
            yield from _resolved(part).causes()

    def time_reaching(self, cumulative_hazard: Array) -> Array:
        target = np.reshape(cumulative_hazard, (-1, 1))
        # A part such as the normal law may reach the target before 0: search that side mirrored.
        early = self.cumulative_hazard(0.0) >= target
        sign = np.where(early, -1.0, 1.0)
        distance = first_true(
            lambda x: (self.cumulative_hazard(sign * x) >= target) != early, target.size, np.inf, 3
        )
        times = np.where(early[:, 0], -np.nextafter(distance, 0), distance)
        return times.reshape(np.shape(cumulative_hazard))


class StressStrength(TimelessLaw):
    kind: Literal["stress_strength"] = "stress_strength"
    stress: "LawOrName"
    strength: "LawOrName"

    title = mark("Stress and strength")
    formula = mark("R = P(strength > stress)")

    @classmethod
    def typical(cls, life: float) -> Self:
        return cls(stress=Normal(mean=300, sd=40), strength=Normal(mean=450, sd=30))

    def inner(self) -> tuple[Law | str, ...]:
        return self.stress, self.strength

    def with_inner(self, laws: tuple[Law | str, ...]) -> Self:
        stress, strength = laws
        return self.replaced(stress=stress, strength=strength)

    def fixed_chances(self) -> tuple[float, float]:
        return interference(_resolved(self.stress), _resolved(self.strength))


LAWS: dict[str, type[Law]] = {
    law.model_fields["kind"].default: law
    for law in (
        Fixed,
        Exponential,
        Weibull,
        Rayleigh,
        Normal,
        TruncatedNormal,
        Lognormal,
        Gamma,
        Logistic,
        Loglogistic,
        ExtremeValue,
        Limited,
        Drift,
        Constant,
        Competing,
        StressStrength,
    )
}


def _kind(value: Any) -> str | None:
    if isinstance(value, str):
        return NAMED
    kind = value.get("kind") if isinstance(value, dict) else getattr(value, "kind", None)
    return None if kind is None else str(kind)


if TYPE_CHECKING:
    LawOrName = Law | str
else:
    _choices = (*(Annotated[law, Tag(k)] for k, law in LAWS.items()), Annotated[Name, Tag(NAMED)])
    LawOrName = Annotated[Union[_choices], Discriminator(_kind)]  # noqa: UP007
