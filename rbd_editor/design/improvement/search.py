"""Finds the cheapest point that it can, and a cost that no point undercuts.

Where the problem is not convex, it descends from several starts, and then branches and bounds.
The work is counted, not timed, so every machine gives the same answer.
"""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.design.improvement.bounds import box_bound, convex_bound, is_convex
from rbd_editor.design.improvement.descent import descended, polished, settled
from rbd_editor.design.improvement.problem import Problem

# The optimum counts as proven once no design can be cheaper by more than this share.
GAP = 1e-3
_MOST_STARTS = 6
_WORK_OF_STARTS = 20_000
# Past this many variables a proof is unlikely, and a short search only gives a bound.
_SMALL = 12
_MOST_BRANCHED = 40
_WORK_OF_BOXES = 3_000_000
_MOST_BOXES_A_ROUND = 2000


def cheapest(problem: Problem) -> tuple[Array, float]:
    best = polished(problem, descended(problem, np.zeros(problem.size)))
    whole = problem.whole
    if is_convex(problem) and not whole.is_bound:
        return best, convex_bound(problem, best)
    generator = np.random.default_rng(0)
    reach = np.minimum(problem.room, 2 * best.max())
    starts = max(1, min(_MOST_STARTS, _WORK_OF_STARTS // whole.formula.room_for_slopes))
    others = [descended(problem, generator.uniform(0, reach)) for _ in range(starts)]
    for other in sorted(others, key=problem.costs.dot)[: None if problem.size <= _SMALL else 1]:
        best = _cheaper(problem, best, polished(problem, other))
    if whole.is_bound or not whole.has_every_copy or problem.size > _MOST_BRANCHED:
        return best, 0
    return _branched(problem, best)


def _cheaper(problem: Problem, best: Array, other: Array) -> Array:
    return other if problem.costs @ other < problem.costs @ best * (1 - 1e-9) else best


def _branched(problem: Problem, best: Array) -> tuple[Array, float]:
    low, high, floors = np.zeros((problem.size, 1)), problem.room[:, None].copy(), np.zeros(1)
    allowed = _WORK_OF_BOXES // (problem.whole.formula.room_for_slopes + 2 * problem.size)
    allowed, done = allowed if problem.size <= _SMALL else allowed // 5, 0
    while True:
        cutoff = float(problem.costs @ best) * (1 - GAP)
        open_ = np.flatnonzero(floors < cutoff)
        if not open_.size or done >= allowed:
            return best, float(floors[open_].min(initial=cutoff))
        problem.whole.budget.check(done / allowed)
        open_ = open_[np.argsort(floors[open_], kind="stable")]
        now, later = np.split(open_, [min(_MOST_BOXES_A_ROUND, allowed // 20 + 1)])
        done += len(now) + 50
        *halves, hopeful = _split(problem, low[:, now], high[:, now], floors[now], best, cutoff)
        low, high, floors = (
            np.concatenate([old[..., later], new], axis=-1)
            for old, new in zip((low, high, floors), halves, strict=True)
        )
        if (found := settled(problem, hopeful)) is not None and _cheaper(
            problem, best, found
        ) is found:
            best = polished(problem, found)


def _split(
    problem: Problem, low: Array, high: Array, floors: Array, best: Array, cutoff: float
) -> tuple[Array, Array, Array, Array]:
    """The halves of the boxes that may hold a cheaper point, their floors, and a likely point."""
    costs = problem.costs[:, None]
    high = np.minimum(high, low + np.maximum(cutoff - problem.costs @ low, 0) / costs)
    at = (low + high) / 2
    for turn in range(3):
        relaxed, looseness = box_bound(problem, low, high, at)
        floors = np.maximum(floors, relaxed.cost)
        with np.errstate(divide="ignore", over="ignore"):
            reach = np.maximum(cutoff - relaxed.cost, 1e-300) / np.abs(relaxed.penalties)
        low, high = (
            np.where(relaxed.penalties < 0, np.maximum(low, high - reach), low),
            np.where(relaxed.penalties > 0, np.minimum(high, low + reach), high),
        )
        at = np.clip(best[:, None] if turn else (at + relaxed.point) / 2, low, high)
    middle = (low + high) / 2
    tops, middles = (problem.whole.hazard(problem.hazards(x)) for x in (high, middle))
    kept = (floors < cutoff) & (tops <= problem.goal)
    with np.errstate(divide="ignore"):
        guesses = (
            problem.costs @ middle
            + np.log(middles / problem.goal) / problem.gains(best).sum() * problem.costs.sum()
        )
    hopeful = middle[:, np.argmin(np.where(kept, guesses, np.inf))]
    cut = (np.arange(problem.size)[:, None] == looseness.argmax(axis=0))[:, kept]
    low, middle, high = low[:, kept], middle[:, kept], high[:, kept]
    return (
        np.hstack([low, np.where(cut, middle, low)]),
        np.hstack([np.where(cut, middle, high), high]),
        np.tile(floors[kept], 2),
        hopeful,
    )
