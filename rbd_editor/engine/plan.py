"""Runs the steps of a solved diagram on arrays: one row a block, one column a time.

R and Q are carried separately and only ever added and multiplied, so each keeps its relative
precision. Like steps that do not depend on each other run as one numpy operation.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind

# A subtraction may cost four digits before it is done again without subtracting.
_TOLERATED_CANCELLATION = 1e4
# Times are taken in pieces that give the average numpy call this many numbers: enough to outweigh
# the call, and few enough to stay in the processor's cache.
_NUMBERS_A_CALL = 32_000


@dataclass(frozen=True)
class _Batch:
    kind: StepKind
    diagram: DecisionDiagram | None
    outputs: Indices
    inputs: Indices  # one row an input, one column a step


class Plan:
    def __init__(self, blocks: int, steps: Sequence[Step], root: int) -> None:
        self.steps = tuple(steps)
        self.root = root
        self.first_step = FIRST_BLOCK + blocks
        self._batches = self._schedule()
        cores = [(b.diagram, len(b.outputs)) for b in self._batches if b.diagram]
        parts = self.first_step + len(steps)
        # Roughly how many numbers one time takes, for callers that work in chunks.
        self.room_for_chances = parts + max((d.width * n for d, n in cores), default=0)
        self.room_for_slopes = parts + max((d.size * n for d, n in cores), default=0)
        calls = len(self._batches) + sum(len(d.levels) for d, _ in cores)
        numbers = parts + sum(d.size * n for d, n in cores)
        self.times_a_piece = max(_NUMBERS_A_CALL * max(calls, 1) // numbers, 16)

    def chances(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> tuple[Array, Array]:
        """R and Q of the system."""
        system_r, system_q = np.empty((2, r.shape[1]))
        for piece in self._pieces(r):
            all_r, all_q = self.chances_of_parts(r[:, piece], q[:, piece], arithmetic)
            system_r[piece], system_q[piece] = all_r[self.root], all_q[self.root]
        return np.minimum(system_r, arithmetic.one), np.minimum(system_q, arithmetic.one)

    def chances_of_parts(
        self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN
    ) -> tuple[Array, Array]:
        """R and Q of every block and step, one row a part."""
        all_r, all_q = np.empty((2, self.first_step + len(self.steps), r.shape[1]))
        all_r[FAILS] = all_q[WORKS] = arithmetic.zero
        all_r[WORKS] = all_q[FAILS] = arithmetic.one
        all_r[FIRST_BLOCK : self.first_step], all_q[FIRST_BLOCK : self.first_step] = r, q
        for batch in self._batches:
            r, q, outputs = all_r[batch.inputs], all_q[batch.inputs], batch.outputs
            if batch.diagram:
                all_r[outputs], all_q[outputs] = batch.diagram.chances(r, q, arithmetic)
            elif batch.kind is StepKind.SERIES:
                all_r[outputs], all_q[outputs] = _all_and_not_all(r, q, arithmetic)
            else:
                all_q[outputs], all_r[outputs] = _all_and_not_all(q, r, arithmetic)
        return all_r, all_q

    def birnbaum(self, r: Array, q: Array, arithmetic: Arithmetic = PLAIN) -> Array:
        """∂R/∂r of every block, free of cancellation."""
        all_r, all_q = self.chances_of_parts(r, q, arithmetic)
        slopes = np.full_like(all_r, arithmetic.zero)
        slopes[self.root] = arithmetic.one
        for batch in reversed(self._batches):
            r, q = all_r[batch.inputs], all_q[batch.inputs]
            if batch.diagram:
                local = batch.diagram.careful_slopes(r, q, arithmetic)
            else:
                local = _product_of_others(r if batch.kind is StepKind.SERIES else q, arithmetic)
            slopes[batch.inputs] = arithmetic.multiply(slopes[batch.outputs], local)
        return slopes[FIRST_BLOCK : self.first_step]

    def density(self, r: Array, q: Array, f: Array) -> Array:
        """Σ birnbaum·f. NaN where a block's density is infinite and its importance is 0."""
        density, size = sums = np.empty((2, r.shape[1]))
        f = np.broadcast_to(f, r.shape)
        with np.errstate(invalid="ignore", over="ignore"):
            for piece in self._pieces(r):
                slopes = self._backward(r[:, piece], q[:, piece], with_floors=False)[0]
                sums[:, piece] = np.einsum("kbt,bt->kt", slopes, f[:, piece])
            if (doubtful := size > _TOLERATED_CANCELLATION * abs(density)).any():
                slopes = self.birnbaum(r[:, doubtful], q[:, doubtful])
                density[doubtful] = (slopes * f[:, doubtful]).sum(axis=0)
        return density

    def sensitivities(self, r: Array, q: Array) -> tuple[Array, Array, Array]:
        """Every block's ∂R/∂r, the system's Q if that block works, and its Q as it is."""
        (slopes, sizes, floors), system_q = self._backward(r, q, with_floors=True)
        if (doubtful := (sizes > 100 * _TOLERATED_CANCELLATION * abs(slopes)).any(axis=0)).any():
            slopes[:, doubtful] = self.birnbaum(r[:, doubtful], q[:, doubtful])
        return slopes, floors, system_q

    def _pieces(self, r: Array) -> Iterator[slice]:
        size = self.times_a_piece
        return (slice(first, first + size) for first in range(0, r.shape[1], size))

    def _backward(self, r: Array, q: Array, with_floors: bool) -> tuple[Array, Array]:
        """By the chain rule, the rows of `DecisionDiagram.slopes` for every block; and Q."""
        all_r, all_q = self.chances_of_parts(r, q)
        found = np.zeros((2 + with_floors, *all_r.shape))
        found[2:] = all_q[self.root]
        found[:2, self.root], found[2:, self.root] = 1, 0
        for batch in reversed(self._batches):
            r, q, above = all_r[batch.inputs], all_q[batch.inputs], found[:, None, batch.outputs]
            floors: Array | float = 0
            if batch.diagram:
                local = batch.diagram.slopes(r, q, with_floors)
                local, floors = local[:2], local[2] if with_floors else 0
            elif batch.kind is StepKind.SERIES:
                local = _product_of_others(r, PLAIN)
                floors = _some_other_fails(r, q) if with_floors else 0
            else:
                local = _product_of_others(q, PLAIN)
            found[:2, batch.inputs] = above[:2] * local
            if with_floors:
                found[2, batch.inputs] = above[2] + above[0] * floors
        return found[:, FIRST_BLOCK : self.first_step], all_q[self.root]

    def _schedule(self) -> list[_Batch]:
        depth = [0] * self.first_step
        alike: dict[tuple[int, StepKind, int, DecisionDiagram | None], list[int]]
        alike = defaultdict(list)
        for number, step in enumerate(self.steps):
            depth.append(1 + max(depth[part] for part in step.inputs))
            alike[depth[-1], step.kind, len(step.inputs), step.diagram].append(number)
        return [
            _Batch(
                kind,
                diagram,
                np.array(numbers) + self.first_step,
                np.array([self.steps[number].inputs for number in numbers]).T,
            )
            for (_, kind, _, diagram), numbers in sorted(alike.items(), key=lambda e: e[0][0])
        ]


def _all_and_not_all(p: Array, not_p: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """The chance that all rows happen, and that some row does not. Overwrites its arguments."""
    # Halving, so that the rounding error grows with the logarithm of the count.
    count = len(p)
    while count > 1:
        half = count // 2
        first, last = slice(half), slice(count - half, count)
        arithmetic.add(not_p[first], arithmetic.multiply(p[first], not_p[last]), out=not_p[first])
        arithmetic.multiply(p[first], p[last], out=p[first])
        count -= half
    return p[0], not_p[0]


def _product_of_others(p: Array, arithmetic: Arithmetic) -> Array:
    if len(p) == 2:
        return p[::-1]
    others = np.full_like(p, arithmetic.one)
    others[1:] = arithmetic.multiply.accumulate(p[:-1], axis=0)
    after = arithmetic.multiply.accumulate(p[:0:-1], axis=0)[::-1]
    others[:-1] = arithmetic.multiply(others[:-1], after)
    return others


def _some_other_fails(r: Array, q: Array) -> Array:
    """1 − the product of the other rows' r, as a sum."""

    def before(r: Array, q: Array) -> tuple[Array, Array]:
        all_work, one_fails = np.ones_like(r), np.zeros_like(r)
        all_work[1:] = np.cumprod(r[:-1], axis=0)
        one_fails[1:] = np.cumsum((all_work * q)[:-1], axis=0)
        return all_work, one_fails

    all_before_work, one_before_fails = before(r, q)
    return one_before_fails + all_before_work * before(r[::-1], q[::-1])[1][::-1]
