"""The curve of reliability against cost."""

from dataclasses import replace

import numpy as np

from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.front import front_of, picks_of
from rbd_editor.design.optimisation.pareto import odds_of_failure, unbeaten
from rbd_editor.design.optimisation.problem import Picks, Problem, with_cost
from rbd_editor.design.optimisation.result import Curve, Design, design_of
from rbd_editor.design.optimisation.solving import most_reliable

# It goes on past the answer, to show what more money would buy.
_REACH = 1.5
# Of the usual effort, for the whole curve, and then for its samples together.
_SHARE = 0.5
_MOST_POINTS, _MOST_FILLINGS, _SAMPLES = 300, 20_000, 12


def curve_of(problem: Problem, answer: Design) -> Curve:
    reach = _REACH * answer.used[problem.cost] or problem.limits.get(problem.cost)
    limits = {name: limit for name, limit in problem.limits.items() if name != problem.cost}
    wide = replace(problem, limits=limits if reach is None else limits | {problem.cost: reach})
    try:
        (points, complete), proven = _from_front(wide), True
    except OutOfEffortError:
        (points, proven), complete = _sampled(wide), False
    designs = [answer, *(design_of(wide, picks) for picks in points)]
    r, q, costs = np.array([(d.reliability, d.unreliability, d.used[wide.cost]) for d in designs]).T
    # The same design may differ in its last bit between two ways of working it out.
    odds = odds_of_failure(r, q).round(12)
    kept = unbeaten(odds[:, None], costs[:, None], Effort(problem.budget))
    return Curve(tuple(designs[row] for row in kept[::-1]), proven, complete)


def _from_front(problem: Problem) -> tuple[list[Picks], bool]:
    """With whether these are all."""
    front = front_of(problem, problem.slack, Effort(problem.budget, _SHARE))
    odds = odds_of_failure(front.r, front.q)
    rows = unbeaten(odds[:, None], front.extra[:, :1], Effort(problem.budget))
    most = min(len(rows), _MOST_POINTS, max(_SAMPLES, _MOST_FILLINGS // len(problem.subsystems)))
    shown = rows[np.linspace(0, len(rows) - 1, most).round().astype(int)]
    return [picks_of([(front, row)]) for row in shown], most == len(rows)


def _sampled(problem: Problem) -> tuple[list[Picks], bool]:
    """With whether each is proven the best for its cost."""
    points = []
    for sample in range(_SAMPLES + 1):
        problem.budget.check(sample / _SAMPLES)
        slack = with_cost(problem.slack, int(problem.slack[0]) * sample // _SAMPLES)
        points.append(most_reliable(problem, slack, _SHARE / _SAMPLES))
    return [found.picks for found in points if found.picks], all(f.proven for f in points)
