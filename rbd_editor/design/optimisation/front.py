"""Every design that no other beats, by dynamic programming along the engine's plan.

The inputs of a step share no block, and a better input never makes a step worse. So a best design
is made of unbeaten designs of each input, and only those are kept.
"""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.pareto import Amounts, odds_of_failure, unbeaten
from rbd_editor.design.optimisation.problem import Picks, Problem
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind

_CHUNK, _MOST_DESIGNS = 2_000_000, 10**9
_SERIES = Step(StepKind.SERIES, ())


@dataclass(frozen=True, eq=False)
class Front:
    """One row a design, the most reliable first.

    The rows are a `subsystem`'s candidates, or are `made_of` rows of other fronts.
    """

    extra: Amounts
    r: Array
    q: Array
    subsystem: int | None = None
    made_of: Sequence[tuple["Front", Indices]] = ()


def picks_of(rows: Iterable[tuple[Front, int]]) -> Picks:
    found, waiting = {}, list(rows)
    for front, row in waiting:
        if front.subsystem is not None:
            found[front.subsystem] = int(row)
        waiting += [(part, places[row]) for part, places in front.made_of]
    return tuple(found[subsystem] for subsystem in sorted(found))


def each_alone(problem: Problem) -> list[Front]:
    return [Front(c.extra, c.r, c.q, number) for number, c in enumerate(problem.candidates)]


def front_of(problem: Problem, slack: Amounts, effort: Effort) -> Front:
    """Of the whole system. Raises OutOfEffortError where there are too many designs."""
    nothing = Front(0 * slack[None], np.ones(1), np.zeros(1))
    return _joined(_SERIES, [nothing, *stages_of(problem, slack, effort)], slack, effort)


def stages_of(problem: Problem, slack: Amounts, effort: Effort) -> list[Front]:
    """Of each of the parts that are in series. Raises OutOfEffortError likewise."""
    network = problem.network
    if not isinstance(plan := network.formula, Plan):
        raise OutOfEffortError
    r, q = plan.chances_of_parts(network.r, network.q)
    # For each part that has options, the fronts of its own parts in series.
    fronts = {
        row + FIRST_BLOCK: [front]
        for row, front in zip(network.rows, each_alone(problem), strict=True)
    }
    used = _parts_used(plan)

    def take(part: int) -> list[Front]:
        if part in fronts and used[part] > 1:
            raise OutOfEffortError
        return fronts.pop(part, None) or [Front(0 * slack[None], r[part], q[part])]

    for part, step in enumerate(plan.steps, plan.first_step):
        if not (used[part] and any(entry in fronts for entry in step.inputs)):
            continue
        if step.kind is StepKind.SERIES:
            fronts[part] = [front for entry in step.inputs for front in take(entry)]
        else:
            inputs = [_joined(_SERIES, take(entry), slack, effort) for entry in step.inputs]
            fronts[part] = [_joined(step, inputs, slack, effort)]
    stages = take(plan.root)
    # A subsystem that makes no difference must still be paid for.
    idle = (Front(f.extra, np.ones_like(f.r), 0 * f.q, f.subsystem) for (f,) in fronts.values())
    return [*stages, *idle]


def _parts_used(plan: Plan) -> Counter[int]:
    used = Counter([plan.root])
    for part, step in reversed(list(enumerate(plan.steps, plan.first_step))):
        used.update(step.inputs if used[part] else ())
    return used


def _joined(step: Step, inputs: Sequence[Front], slack: Amounts, effort: Effort) -> Front:
    if step.diagram:
        return _at_once(step, inputs, slack, effort)
    return functools.reduce(
        lambda so_far, front: _at_once(step, (so_far, front), slack, effort),
        sorted(inputs, key=lambda front: len(front.r)),
    )


def _at_once(step: Step, inputs: Sequence[Front], slack: Amounts, effort: Effort) -> Front:
    if math.prod(len(front.r) for front in inputs) > _MOST_DESIGNS:
        raise OutOfEffortError
    count = len(inputs)
    alone = Step(step.kind, tuple(range(FIRST_BLOCK, FIRST_BLOCK + count)), step.diagram, step.need)
    plan = Plan(count, [alone], FIRST_BLOCK + count)
    best, extra, chances = np.zeros((count, 0), np.intp), slack[None][:0], np.zeros((2, 0))
    size = _CHUNK // (plan.room_for_chances + len(slack))
    for rows, uses in _combinations(inputs, slack, size, effort):
        effort.spend(2 * len(uses) * plan.room_for_slopes)
        given = np.array([(f.r[row], f.q[row]) for f, row in zip(inputs, rows, strict=True)])
        chances = np.hstack([chances, plan.chances(given[:, 0], given[:, 1])])
        best, extra = np.hstack([best, rows]), np.vstack([extra, uses])
        kept = unbeaten(odds_of_failure(*chances)[:, None], extra, effort)
        best, extra, chances = best[:, kept], extra[kept], chances[:, kept]
    return Front(extra, chances[0], chances[1], made_of=list(zip(inputs, best, strict=True)))


def _combinations(
    inputs: Sequence[Front], slack: Amounts, size: int, effort: Effort
) -> Iterator[tuple[Indices, Amounts]]:
    """Those within the slack, about `size` at a time: a row of each input, and what they use."""
    waiting = [(np.zeros((0, 1), np.intp), 0 * slack[None])]
    while waiting:
        rows, extra = waiting.pop()
        if len(rows) == len(inputs):
            yield rows, extra
            continue
        more = inputs[len(rows)].extra
        if len(extra) > (now := size // (len(more) + 1) + 1):
            waiting.append((rows[:, now:], extra[now:]))
        fits = np.ones((len(extra[:now]), len(more)), bool)
        for so_far, amounts, most in zip(extra[:now].T, more.T, slack, strict=True):
            fits &= amounts <= (most - so_far)[:, None]
        old, new = np.nonzero(fits)
        effort.spend(fits.size * len(slack) + 4 * len(old) * (len(rows) + len(slack)))
        if len(old):
            waiting.append((np.vstack([rows[:, old], new]), extra[old] + more[new]))
