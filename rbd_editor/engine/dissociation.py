"""Bounds a plan in which too many blocks repeat, by making each use a block of its own.

A block with d uses is the same as d independent ones in series, each with R^(1/d). Giving each use
just one of those can only help the system; with d in parallel, each with Q^(1/d), it can only harm.
"""

from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step


class Dissociated:
    def __init__(
        self, blocks: int, steps: Sequence[Step], root: int, parted: set[int], optimistic: bool
    ) -> None:
        """`parted` are the parts whose uses are made independent."""
        uses = [part for step in steps for part in step.inputs if part in parted]
        fresh = iter(range(FIRST_BLOCK + blocks, FIRST_BLOCK + blocks + len(uses)))

        def moved(part: int) -> int:
            if part in parted:
                return next(fresh)
            return part + len(uses) * (part >= FIRST_BLOCK + blocks)

        steps = [Step(s.kind, tuple(map(moved, s.inputs)), s.diagram, s.need) for s in steps]
        self.plan = Plan(blocks + len(uses), steps, moved(root))
        self.blocks, self.optimistic = blocks, optimistic
        self._rows = np.array(uses, dtype=np.intp) - FIRST_BLOCK
        self._power = 1 / np.bincount(self._rows)[self._rows, None]
        self.room_for_chances = self.plan.room_for_chances
        self.room_for_slopes = self.plan.room_for_slopes

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> tuple[Array, Array]:
        return self.plan.chances(*self._with_uses(r, q, arithmetic), arithmetic)

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array:
        slopes = self.plan.birnbaum(*self._with_uses(r, q, arithmetic), arithmetic)
        own = slopes[: self.blocks]
        with np.errstate(invalid="ignore"):
            terms = arithmetic.multiply(slopes[self.blocks :], self._gains(r, q, arithmetic))
            arithmetic.add.at(own, self._rows, terms)
        return own

    def density(self, r: Array, q: Array, f: Array) -> Array:
        with np.errstate(invalid="ignore"):
            of_uses = np.where(f[self._rows] > 0, f[self._rows] * self._gains(r, q, PLAIN), 0)
        return self.plan.density(*self._with_uses(r, q, PLAIN), np.vstack([f, of_uses]))

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]:
        """A parted block has none: its bound is not linear in its chance."""
        slopes, floors, system_q = self.plan.sensitivities(*self._with_uses(r, q, PLAIN))
        slopes[self._rows] = floors[self._rows] = np.nan
        return slopes[: self.blocks], floors[: self.blocks], system_q

    def _logarithms(self, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """Of the chance that is shared out among the uses."""
        shared, other = (p[self._rows] for p in ((r, q) if self.optimistic else (q, r)))
        if arithmetic is not PLAIN:
            return shared
        with np.errstate(divide="ignore"):
            return np.where(shared < other, np.log(shared), np.log1p(-other))

    def _with_uses(self, r: Array, q: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
        log = self._logarithms(r, q, arithmetic) * self._power
        with np.errstate(divide="ignore"):
            rest = -np.expm1(log)
            pair = (np.exp(log), rest) if arithmetic is PLAIN else (log, np.log(rest))
        of_r, of_q = pair if self.optimistic else pair[::-1]
        return np.vstack([r, of_r]), np.vstack([q, of_q])

    def _gains(self, r: Array, q: Array, arithmetic: Arithmetic) -> Array:
        """How fast each use's R changes with its block's."""
        log = self._logarithms(r, q, arithmetic) * (self._power - 1) + np.log(self._power)
        return np.exp(log) if arithmetic is PLAIN else log
