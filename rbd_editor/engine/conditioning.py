"""Sums a formula over every state of a few blocks, which may then stand in any number of places.

A block that is known to work, or to have failed, is independent of itself. The cost doubles with
each such block, but not with its uses, and nothing has to be compiled again.
"""

from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic
from rbd_editor.engine.formula import Formula

MOST_PIVOTS = 12
_CHUNK = 4_000_000


class Conditioned:
    def __init__(
        self, inner: Formula, pivots: Sequence[int], budget: Budget, monotone: bool = True
    ) -> None:
        """`pivots` are rows of the blocks' chances. Unless `monotone`, their slopes have a sign."""
        self.monotone = monotone
        self.inner, self.pivots, self.budget = inner, list(pivots), budget
        # One row a pivot, one column a state. Pivot i works in the states whose bit i is set.
        self._works = np.arange(1 << len(pivots)) >> np.arange(len(pivots))[:, None] & 1 == 1
        self.room_for_chances = inner.room_for_chances << len(pivots)
        self.room_for_slopes = inner.room_for_slopes << len(pivots)

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> tuple[Array, Array]:
        given = self._given_each_state(r, q, arithmetic)
        r, q = np.minimum(self._expected(given, r, q, arithmetic), arithmetic.one)
        return r, q

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array:
        def slopes_of(r: Array, q: Array) -> Array:
            return self.inner.birnbaum(r, q, arithmetic)

        slopes = self._summed(slopes_of, r, q, arithmetic)
        slopes[self.pivots] = self._of_pivots(r, q, arithmetic)[0]
        return slopes

    def density(self, r: Array, q: Array, f: Array) -> Array:
        others = f.copy()
        others[self.pivots] = 0

        def density_of(r: Array, q: Array) -> Array:
            return self.inner.density(r, q, np.tile(others, r.shape[1] // f.shape[1]))[None]

        with np.errstate(invalid="ignore"):
            own = (self._of_pivots(r, q, PLAIN)[0] * f[self.pivots]).sum(axis=0)
            return self._summed(density_of, r, q, PLAIN)[0] + own

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]:
        found = self._summed(lambda r, q: np.vstack(self.inner.sensitivities(r, q)), r, q, PLAIN)
        slopes, floors = np.split(found[:-1], 2)
        slopes[self.pivots], floors[self.pivots] = self._of_pivots(r, q, PLAIN)
        return slopes, floors, found[-1]

    def _of_pivots(self, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """Each pivot's ∂R/∂r, and the system's Q if it works."""
        given, found = self._given_each_state(r, q, arithmetic), []
        for number, works in enumerate(self._works):
            (r_up, q_up), (r_down, q_down) = given[:, works], given[:, ~works]
            # R(works) − R(failed) equals Q(failed) − Q(works); the smaller pair loses less.
            larger, smaller = np.where(r_up < q_down, (r_up, r_down), (q_down, q_up))
            signed = arithmetic is PLAIN and not self.monotone
            gain = larger - smaller if signed else _difference(larger, smaller, arithmetic)
            terms = np.array([gain, q_up])
            factors = np.delete(self._factors(r, q)[:, works], number, axis=0)
            weights = arithmetic.multiply.reduce(factors, axis=0)
            found.append(arithmetic.add.reduce(arithmetic.multiply(terms, weights), axis=1))
        return np.stack(found, axis=1)

    def _factors(self, r: Array, q: Array) -> Array:
        """By pivot, state and time: the chance that the pivot is as the state has it."""
        return np.where(self._works[..., None], r[self.pivots, None], q[self.pivots, None])

    def _expected(
        self, values: Array, r: Array, q: Array, arithmetic: Arithmetic, states: slice = slice(None)
    ) -> Array:
        weights = arithmetic.multiply.reduce(self._factors(r, q)[:, states], axis=0)
        return arithmetic.add.reduce(arithmetic.multiply(values, weights), axis=1)

    def _given_each_state(self, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        def chances_of(r: Array, q: Array) -> Array:
            return np.array(self.inner.chances(r, q, arithmetic))

        chunks = self._chunks(self.inner.room_for_chances * r.shape[1])
        return np.concatenate([self._run(chances_of, r, q, arithmetic, c) for c in chunks], axis=1)

    def _summed(
        self, run: Callable[[Array, Array], Array], r: Array, q: Array, arithmetic: Arithmetic
    ) -> Array:
        sums = [
            self._expected(self._run(run, r, q, arithmetic, states), r, q, arithmetic, states)
            for states in self._chunks(self.inner.room_for_slopes * r.shape[1])
        ]
        return arithmetic.add.reduce(sums, axis=0)

    def _chunks(self, room: int) -> list[slice]:
        size = max(1, _CHUNK // max(room, 1))
        return [slice(first, first + size) for first in range(0, self._works.shape[1], size)]

    def _run(
        self,
        run: Callable[[Array, Array], Array],
        r: Array,
        q: Array,
        arithmetic: Arithmetic,
        states: slice,
    ) -> Array:
        """The rows that `run` gives, by state and time."""
        self.budget.check()
        works, times = self._works[:, states], r.shape[1]
        r, q = (np.tile(p, works.shape[1]) for p in (r, q))
        for p, certain in ((r, works), (q, ~works)):
            p[self.pivots] = np.where(certain, arithmetic.one, arithmetic.zero).repeat(times, 1)
        rows = run(r, q)
        return rows.reshape(len(rows), works.shape[1], times)


def _difference(larger: Array, smaller: Array, arithmetic: Arithmetic) -> Array:
    if arithmetic is PLAIN:
        return np.maximum(larger - smaller, 0)
    with np.errstate(all="ignore"):
        return np.where(larger > smaller, larger + np.log(-np.expm1(smaller - larger)), -np.inf)
