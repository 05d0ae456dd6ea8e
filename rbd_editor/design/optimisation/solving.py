"""Chooses the method: an integer programme over the stages, else the whole front, else a search."""

import contextlib
import math

import numpy as np

from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.front import each_alone, front_of, picks_of, stages_of
from rbd_editor.design.optimisation.network import hazard_of
from rbd_editor.design.optimisation.pareto import Amounts
from rbd_editor.design.optimisation.problem import Found, Problem, with_cost
from rbd_editor.design.optimisation.programme import Programme
from rbd_editor.design.optimisation.search import search

_NONE = Found(None, True)
_MOST_PROBES = 24


def is_hopeless(problem: Problem) -> bool:
    return bool((problem.slack < 0).any()) or not all(len(c.r) for c in problem.candidates)


def most_reliable(problem: Problem, slack: Amounts, share: float = 1) -> Found:
    """With a `share` of the usual effort."""
    if is_hopeless(problem):
        return _NONE
    found, effort = Found(None, False), Effort(problem.budget, share)
    with contextlib.suppress(OutOfEffortError):
        stages = stages_of(problem, slack, effort)
        if not all(len(stage.r) for stage in stages):
            return _NONE
        found = Programme(problem, stages, share).most_reliable(slack)
        if found.proven or (found.picks and share < 1):
            return found
        front = front_of(problem, slack, effort)
        return Found(picks_of([(front, 0)]), True) if len(front.r) else _NONE
    start = found if found.picks else _any_design(problem, slack, share)
    if start.picks is None:
        return start
    better = search(problem, slack, start.picks, Effort(problem.budget, share))
    least = max(better.least_hazard or 0, found.least_hazard or 0)
    return better if better.proven else Found(better.picks, False, least)


def _any_design(problem: Problem, slack: Amounts, share: float = 1) -> Found:
    """The cheapest."""
    lean = tuple(int(c.extra[:, 0].argmin()) for c in problem.candidates)
    if (problem.extra(lean) <= slack).all():
        return Found(lean, True)
    return Programme(problem, each_alone(problem), share).cheapest(slack, math.inf)


def cheapest(problem: Problem, hazard: float) -> Found:
    """With no more than this −ln R. Of designs that cost the same, the most reliable."""
    if is_hopeless(problem) or problem.hazard((0,) * len(problem.candidates)) > hazard:
        return _NONE
    if hazard == math.inf:
        return _any_design(problem, problem.slack)
    found = Found(None, False)
    with contextlib.suppress(OutOfEffortError):
        stages = stages_of(problem, problem.slack, Effort(problem.budget))
        if not all(len(stage.r) for stage in stages):
            return _NONE
        found = Programme(problem, stages).cheapest(problem.slack, hazard)
    if not found.proven:
        with contextlib.suppress(OutOfEffortError):
            return _cheapest_on_front(problem, hazard)
    if found.picks is None:
        return found if found.proven else _cheapest_by_halving(problem, hazard)
    if found.proven:
        best = most_reliable(problem, with_cost(problem.slack, problem.extra(found.picks)[0])).picks
        if best and problem.hazard(best) < problem.hazard(found.picks):
            return Found(best, True)
    return found


def _cheapest_on_front(problem: Problem, hazard: float) -> Found:
    """The money grows by steps, since a front with no limit on it can be vast."""
    effort, all_of_it = Effort(problem.budget), int(problem.slack[0])
    cost = all_of_it >> 10
    while True:
        front = front_of(problem, with_cost(problem.slack, cost), effort)
        if len(rows := np.flatnonzero(hazard_of(front.r, front.q) <= hazard)):
            return Found(picks_of([(front, rows[front.extra[rows, 0].argmin()])]), True)
        if cost >= all_of_it:
            return _NONE
        cost += cost // 2 + 1


def _cheapest_by_halving(problem: Problem, hazard: float) -> Found:
    low, high, best, proven = 0, int(problem.slack[0]), None, True
    for probe in range(_MOST_PROBES):
        # Now and then it asks whether anything cheaper will do, which can end it early.
        cost = high if probe % 6 == 5 else (low + high) // 2
        if best is None:
            cost = min(high, 2 * low + (high >> 6))
        found = most_reliable(problem, with_cost(problem.slack, cost), 2 / _MOST_PROBES)
        if found.picks and problem.hazard(found.picks) <= hazard:
            best, high = found.picks, int(problem.extra(found.picks)[0]) - 1
        else:
            # What is proven of a budget holds for all smaller ones.
            low, proven = cost + 1, found.proven or (found.least_hazard or 0) > hazard
        if low > high:
            return Found(best, proven)
    return Found(best, False)
