"""Every design that no other beats, by dynamic programming along the engine's plan.

The inputs of a step share no block, and a better input never makes a step worse. So a best design
is made of unbeaten designs of each input, and only those are kept.
"""

import functools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.pareto import Amounts, odds_of_failure, unbeaten
from rbd_editor.design.optimisation.problem import Picks, Problem
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind

_MOST_NUMBERS, _CHUNK = 8_000_000, 2_000_000


@dataclass(frozen=True, eq=False)
class Front:
    """One row a design: a `subsystem`'s candidates, or rows of the fronts that it is `made_of`."""

    extra: Amounts
    r: Array
    q: Array
    subsystem: int | None = None
    made_of: Sequence[tuple["Front", Indices]] = ()

    def picks(self, row: int) -> Picks:
        found, waiting = {}, [(self, row)]
        for front, place in waiting:
            if front.subsystem is not None:
                found[front.subsystem] = int(place)
            waiting += [(part, rows[place]) for part, rows in front.made_of]
        return tuple(found[subsystem] for subsystem in sorted(found))


def front_of(problem: Problem, slack: Amounts, effort: Effort) -> Front:
    """Raises OutOfEffortError where there are too many designs."""
    network = problem.network
    if not isinstance(plan := network.formula, Plan):
        raise OutOfEffortError
    r, q = plan.chances_of_parts(network.r, network.q)
    fronts = {
        row + FIRST_BLOCK: Front(c.extra, c.r, c.q, number)
        for number, (row, c) in enumerate(zip(network.rows, problem.candidates, strict=True))
    }
    used = _parts_used(plan)

    def take(part: int) -> Front:
        if part in fronts and used[part] > 1:
            raise OutOfEffortError
        return fronts.pop(part, None) or Front(0 * slack[None], r[part], q[part])

    def join(step: Step, *inputs: Front) -> Front:
        return _joined(step, inputs, slack, effort)

    for part, step in enumerate(plan.steps, plan.first_step):
        if used[part] and any(entry in fronts for entry in step.inputs):
            inputs = [take(entry) for entry in step.inputs]
            if step.diagram:
                fronts[part] = join(step, *inputs)
            else:
                inputs.sort(key=lambda front: len(front.r))
                fronts[part] = functools.reduce(functools.partial(join, step), inputs)
    whole = take(plan.root)
    # A subsystem that makes no difference must still be paid for.
    idle = [Front(f.extra, np.ones_like(f.r), 0 * f.q, f.subsystem) for f in fronts.values()]
    for front in idle or [Front(0 * slack[None], np.ones(1), np.zeros(1))]:
        whole = join(Step(StepKind.SERIES, ()), whole, front)
    return whole


def _parts_used(plan: Plan) -> Counter[int]:
    used = Counter([plan.root])
    for part, step in reversed(list(enumerate(plan.steps, plan.first_step))):
        used.update(step.inputs if used[part] else ())
    return used


def _joined(step: Step, inputs: Sequence[Front], slack: Amounts, effort: Effort) -> Front:
    """The most reliable come first."""
    rows, extra = np.zeros((0, 1), np.intp), 0 * slack[None]
    for front in inputs:
        pairs = len(extra) * len(front.r)
        effort.spend(3 * pairs * len(slack))
        fits = np.ones((len(extra), len(front.r)), bool)
        for so_far, more, most in zip(extra.T, front.extra.T, slack, strict=True):
            fits &= more <= (most - so_far)[:, None]
        if np.count_nonzero(fits) * (len(rows) + 1 + len(slack)) > _MOST_NUMBERS:
            raise OutOfEffortError
        old, new = np.nonzero(fits)
        rows, extra = np.vstack([rows[:, old], new]), extra[old] + front.extra[new]
    count = len(inputs)
    alone = Step(step.kind, tuple(range(FIRST_BLOCK, FIRST_BLOCK + count)), step.diagram, step.need)
    plan, pieces = Plan(count, [alone], FIRST_BLOCK + count), []
    for piece in np.array_split(rows, len(extra) * plan.room_for_chances // _CHUNK + 1, axis=1):
        effort.spend(3 * piece.shape[1] * plan.room_for_slopes)
        given = np.array([(f.r[row], f.q[row]) for f, row in zip(inputs, piece, strict=True)])
        pieces.append(plan.chances(given[:, 0], given[:, 1]))
    r, q = np.concatenate(pieces, axis=1)
    kept = unbeaten(odds_of_failure(r, q)[:, None], extra, effort)
    return Front(
        extra[kept], r[kept], q[kept], made_of=list(zip(inputs, rows[:, kept], strict=True))
    )
