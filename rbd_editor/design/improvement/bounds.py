"""Costs that no design can undercut. Boxes are columns, from the corner `low` to `high`.

Both bounds replace the target by a plane that cuts off no design that meets it. The cheapest
point of a box behind a plane is then found by sorting.
"""

import math
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.design.improvement.problem import Problem
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, StepKind


class Relaxed(NamedTuple):
    """The least cost, where it is, and what moving each variable from there would add."""

    cost: Array
    point: Array
    penalties: Array


def is_convex(problem: Problem) -> bool:
    """Whether ln H of the system is convex, as for a series of parallel groups.

    A Q with a convex logarithm keeps it in parallel with others, and in series with a constant.
    It has an H with a convex logarithm, and a sum of those has one too.
    """
    if not isinstance(plan := problem.whole.formula, Plan):
        return False
    constant, convex_q, convex_h, neither = range(4)
    rows = np.where(problem.whole.shares == 1, convex_q, convex_h)
    kinds = [constant] * FIRST_BLOCK + np.where(problem.of_row < 0, constant, rows).tolist()
    for step in plan.steps:
        varying = [kinds[part] for part in step.inputs if kinds[part] != constant]
        if len(varying) <= 1 and max(varying, default=constant) <= convex_q:
            kinds.append(max(varying, default=constant))
        elif step.kind is StepKind.SERIES:
            kinds.append(max(*varying, convex_h))
        else:
            is_product = step.kind is StepKind.PARALLEL and max(varying) == convex_q
            kinds.append(convex_q if is_product else neither)
    return bool(kinds[plan.root] != neither)


def convex_bound(problem: Problem, point: Array) -> float:
    """From the tangent at the point."""
    gains = problem.gains(point)
    need = np.array([problem.excess(point) + gains @ point])
    low, high = np.zeros((problem.size, 1)), problem.room[:, None]
    return float(_cheapest(problem.costs, gains[:, None], need, low, high).cost[0])


def box_bound(problem: Problem, low: Array, high: Array, at: Array) -> tuple[Relaxed, Array]:
    """For any diagram. Also gives how much each variable's width loosens the bound.

    Q · exp(ΣH) is a sum, over the failed states, of products of the odds q/r. So ln Q + ΣH is
    convex, and lies above its tangent `at` a point; and each H lies below its chord.
    """
    pulls, q = problem.pulls(at)
    q, masses, widths = np.maximum(q, 1e-300), problem.masses[:, None], high - low
    first, here, last = (problem.own_hazards(points) for points in (low, at, high))
    falls = pulls / q + masses * np.expm1(here)
    chords = masses * (first - last) / np.where(widths > 0, widths, 1)
    need = np.log(q) - math.log(-math.expm1(-problem.goal))
    need += (masses * (here - first) + falls * (at - low)).sum(axis=0)
    looseness = widths**2 * (pulls / q + chords + 1e-3)
    return _cheapest(problem.costs, falls - chords, need, low, high), looseness


def _cheapest(costs: Array, gains: Array, need: Array, low: Array, high: Array) -> Relaxed:
    """The least cost with Σ gains · (x − low) ≥ need; infinite if there is no such x."""
    costs, widths = costs[:, None], high - low
    with np.errstate(divide="ignore", over="ignore"):
        prices = np.where(gains > 1e-150, costs / gains, np.inf)
    order = np.argsort(prices, axis=0)
    reach = np.take_along_axis(np.maximum(gains, 0) * widths, order, 0).cumsum(axis=0)
    columns = np.arange(len(need))
    last = order[np.argmax(reach >= need, axis=0), columns]
    price = np.where((need > 0) & np.isfinite(prices[last, columns]), prices[last, columns], 0)
    penalties = costs - price * gains
    penalties[last, columns] *= price == 0
    # By Lagrange, this is a bound at any price, so rounding cannot make it wrong.
    cost = (costs * low + np.minimum(penalties, 0) * widths).sum(axis=0) + price * need
    point = np.where(penalties < 0, high, low)
    short = need - (gains * (point - low)).sum(axis=0)
    point[last, columns] += np.where(price > 0, short * price / costs[last, 0], 0)
    cost = np.where(reach[-1] < need - 1e-9, np.inf, cost)
    return Relaxed(cost, np.clip(point, low, high), penalties)
