"""What every law offers.

A law is defined by its cumulative hazard H = −ln R. From H, both R = exp(−H) and
Q = −expm1(−H) follow to full relative precision, however near 0 or 1 they are.
"""

from collections.abc import Iterator
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict, model_validator

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record


def _complete_schema(schema: dict[str, Any], law: type["Law"]) -> None:
    schema["required"] = ["kind", *schema.get("required", [])]
    if law.alternatives:
        schema["oneOf"] = [
            {"required": [name], "properties": {name: {"type": "number"}}}
            for name in law.alternatives
        ]


# With more numbers than this in an array, a quicker formula repays the test whether it holds.
MANY = 4096


def chances_of(cumulative_hazard: Array) -> tuple[Array, Array]:
    # In place, since fresh memory costs more than the exponentials. `[()]` keeps a scalar one.
    log_r = np.asarray(np.negative(cumulative_hazard, dtype=float))
    q = np.expm1(log_r)
    q *= -1
    if np.size(q) > MANY and q.max() < 0.75:
        # Here 1 − q is as precise, and takes a tenth of the time.
        return np.subtract(1, q, out=log_r), q
    return np.exp(log_r, out=log_r)[()], q


def density_of(hazard: Array, reliability: Array) -> Array:
    return np.where(reliability > 0, hazard, 0) * reliability


class Law(Record):
    model_config = ConfigDict(json_schema_extra=_complete_schema)

    kind: str
    title: ClassVar[str]
    formula: ClassVar[str]
    # Two ways to give the same parameter, of which a law holds exactly one.
    alternatives: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="after")
    def _one_alternative(self) -> Self:
        given = [name for name in self.alternatives if getattr(self, name) is not None]
        if self.alternatives and len(given) != 1:
            first, second = self.alternatives
            raise ValueError(tr('give either "{a}" or "{b}", and only one.', a=first, b=second))
        return self

    @classmethod
    def typical(cls, life: float) -> Self:
        """A law of this kind with a life of about `life`, for the user to start from."""
        raise NotImplementedError

    def value_of(self, name: str) -> float:
        """A parameter, worked out from its alternative if that is the one given."""
        value = getattr(self, name)
        return self._from_alternative() if value is None and name in self.alternatives else value

    def _from_alternative(self) -> float:
        raise NotImplementedError

    def with_value(self, name: str, value: float) -> Self:
        cleared = dict.fromkeys(self.alternatives) if name in self.alternatives else {}
        return self.changed(**{**cleared, name: value})

    def inner(self) -> tuple["Law | str", ...]:
        """The laws, or names of laws, that this one is made of."""
        return ()

    def with_inner(self, laws: tuple["Law | str", ...]) -> Self:
        return self

    def causes(self) -> Iterator["SimpleLaw"]:
        """Simple laws whose cumulative hazards add up to this law's."""
        raise NotImplementedError

    def fixed_chances(self) -> tuple[float, float] | None:
        """R and Q, if they do not depend on time."""
        return None

    def cumulative_hazard(self, times: ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        with np.errstate(all="ignore"):
            return np.sum([c.cumulative_hazard_at(t, c.parameters()) for c in self.causes()], 0)

    def hazard(self, times: ArrayLike) -> Array:
        t = np.asarray(times, dtype=float)
        with np.errstate(all="ignore"):
            return np.sum([c.hazard_at(t, c.parameters()) for c in self.causes()], axis=0)

    def chances(self, times: ArrayLike) -> tuple[Array, Array]:
        """R and Q."""
        return chances_of(self.cumulative_hazard(times))

    def density(self, times: ArrayLike) -> Array:
        return density_of(self.hazard(times), self.chances(times)[0])

    def time_reaching(self, cumulative_hazard: Array) -> Array:
        """The first time at which H has this value: a quantile, precise in both tails."""
        raise NotImplementedError

    def quantile(self, unreliability: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return self.time_reaching(-np.log1p(-np.asarray(unreliability, dtype=float)))

    def sample(self, generator: np.random.Generator, size: int) -> Array:
        return self.time_reaching(generator.standard_exponential(size))


# One entry a parameter: a number, or a column of them to evaluate many laws at once.
Parameters = tuple[Any, ...]


class SimpleLaw(Law):
    """A law given by formulas, which are static so that they broadcast over parameters."""

    def parameters(self) -> Parameters:
        raise NotImplementedError

    @staticmethod
    def cumulative_hazard_at(t: Array, p: Parameters) -> Array:
        raise NotImplementedError

    @staticmethod
    def hazard_at(t: Array, p: Parameters) -> Array:
        raise NotImplementedError

    @staticmethod
    def time_at(cumulative_hazard: Array, p: Parameters) -> Array:
        raise NotImplementedError

    def causes(self) -> Iterator["SimpleLaw"]:
        yield self

    def time_reaching(self, cumulative_hazard: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.time_at(cumulative_hazard, self.parameters())
