"""Plans whose results are blocks of later plans, each use being an independent copy.

Like copies have like chances, so each plan runs once however often it is used. A block's row stands
for all its copies, and so its slope is the sum of theirs.
"""

from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic
from rbd_editor.engine.formula import Formula


class Copies:
    def __init__(self, blocks: int, stages: Sequence[tuple[Formula, Indices]]) -> None:
        """Each stage has the rows of its inputs: the blocks, then the earlier stages' results."""
        self.blocks, self.stages = blocks, stages
        rows = blocks + len(stages)
        self.room_for_chances = rows + max(plan.room_for_chances for plan, _ in stages)
        self.room_for_slopes = rows + max(plan.room_for_slopes for plan, _ in stages)

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> tuple[Array, Array]:
        r, q = self._all_chances(r, q, arithmetic)
        return r[-1], q[-1]

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array:
        r, q = self._all_chances(r, q, arithmetic)
        slopes = np.full_like(r, arithmetic.zero)
        slopes[-1] = arithmetic.one
        for row, (plan, inputs) in reversed(list(enumerate(self.stages, self.blocks))):
            local = (
                plan.sensitivities(r[inputs], q[inputs])[0]
                if arithmetic is PLAIN
                else plan.birnbaum(r[inputs], q[inputs], arithmetic)
            )
            arithmetic.add.at(slopes, inputs, arithmetic.multiply(local, slopes[row]))
        return slopes[: self.blocks]

    def density(self, r: Array, q: Array, f: Array) -> Array:
        with np.errstate(invalid="ignore", over="ignore"):
            return (self.birnbaum(r, q) * f).sum(axis=0)

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]:
        raise TypeError("a row stands for many copies, each with an importance of its own")

    def _all_chances(self, r: Array, q: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
        r, q = (np.vstack([p, np.empty((len(self.stages), p.shape[1]))]) for p in (r, q))
        for row, (plan, inputs) in enumerate(self.stages, self.blocks):
            r[row], q[row] = _summing_to_one(
                *plan.chances(r[inputs], q[inputs], arithmetic), arithmetic
            )
        return r, q


def _summing_to_one(r: Array, q: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """Takes the larger from the smaller: its rounding would otherwise multiply at every level."""
    smaller = np.minimum(r, q)
    larger = 1 - smaller if arithmetic is PLAIN else np.log1p(-np.exp(smaller))
    return np.where(r > q, larger, r), np.where(r > q, q, larger)
