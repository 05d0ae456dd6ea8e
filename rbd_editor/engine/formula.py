"""What the analyses need of a solved structure. A plan is one; the others are built from plans."""

from typing import Protocol

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic


class Formula(Protocol):
    """The methods are as `Plan` describes them."""

    room_for_chances: int
    room_for_slopes: int

    def chances(
        self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN
    ) -> tuple[Array, Array]: ...

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array: ...

    def density(self, r: Array, q: Array, f: Array) -> Array: ...

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]: ...


class Midway:
    """The mean of two formulas: the estimate between a lower and an upper bound."""

    def __init__(self, lower: Formula, upper: Formula) -> None:
        self.bounds = lower, upper
        self.room_for_chances = max(bound.room_for_chances for bound in self.bounds)
        self.room_for_slopes = max(bound.room_for_slopes for bound in self.bounds)

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> tuple[Array, Array]:
        low, high = (np.array(bound.chances(r, q, arithmetic)) for bound in self.bounds)
        r, q = _mean(low, high, arithmetic)
        return r, q

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array:
        low, high = (bound.birnbaum(r, q, arithmetic) for bound in self.bounds)
        return _mean(low, high, arithmetic)

    def density(self, r: Array, q: Array, f: Array) -> Array:
        low, high = (bound.density(r, q, f) for bound in self.bounds)
        return _mean(low, high)

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]:
        slopes, floors, system_q = map(_mean, *(b.sensitivities(r, q) for b in self.bounds))
        return slopes, floors, system_q


def _mean(a: Array, b: Array, arithmetic: Arithmetic = PLAIN) -> Array:
    half = 0.5 if arithmetic is PLAIN else np.log(0.5)
    return arithmetic.multiply(arithmetic.add(a, b), half)
