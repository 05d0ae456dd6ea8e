"""Goes from any point to a local optimum, by way of points that all meet the target."""

import numpy as np
from scipy import optimize

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.design.improvement.problem import Problem

_MOST_STEPS = 60
_MOST_POLISHED = 80
_NEGLIGIBLE = 1e-7


def settled(problem: Problem, point: Array, moving: Mask | bool = True) -> Array | None:
    """The point with as much added to each variable as makes it just meet the target."""

    def shifted(amount: float) -> Array:
        return np.clip(point + amount * moving, 0, problem.room)

    low, high = -point.max() - 1, (problem.room - point).max() + 1
    if problem.excess(shifted(high)) > 0:
        return None
    if problem.excess(shifted(low)) <= 0:
        return shifted(low)
    amount = optimize.brentq(
        lambda a: problem.excess(shifted(a)), low, high, xtol=1e-13, disp=False
    )
    nudge = 1e-13
    while problem.excess(shifted(amount)) > 0:
        amount, nudge = amount + nudge, 4 * nudge
    return shifted(amount)


def descended(problem: Problem, start: Array) -> Array:
    """At an optimum, all variables that can move either way buy the same gain for their cost.

    Each step moves them by the logarithm of that ratio, which is the whole way for a series.
    """
    point = settled(problem, start)
    assert point is not None
    cost, stride = problem.costs @ point, 1.0
    for _ in range(_MOST_STEPS):
        worth = np.log(np.maximum(problem.gains(point), 1e-200)) - np.log(problem.costs)
        trial = settled(problem, point + stride * (worth - worth.max()))
        assert trial is not None
        if (saving := cost - problem.costs @ trial) > 0:
            point, cost = trial, cost - saving
        if abs(saving) <= 1e-11 * cost or (stride := stride * (1.5 if saving > 0 else 0.3)) < 1e-3:
            break
    return point


def polished(problem: Problem, point: Array) -> Array:
    """By sequential quadratic programming, whose work grows with the cube of the size."""
    if problem.size > _MOST_POLISHED or not (cost := problem.costs @ point):
        return point
    costs = problem.costs / cost
    found = optimize.minimize(
        lambda x: costs @ x,
        point,
        jac=lambda _: costs,
        method="SLSQP",
        bounds=optimize.Bounds(0, problem.room),
        constraints={"type": "ineq", "fun": lambda x: -problem.excess(x), "jac": problem.gains},
        options={"ftol": 1e-14, "maxiter": 100},
    ).x
    if not np.isfinite(found).all():
        return point
    found = np.where(found < _NEGLIGIBLE, 0, found)
    found = np.where(found > problem.room - _NEGLIGIBLE, problem.room, found)
    better = settled(problem, found, (found > 0) & (found < problem.room))
    return better if better is not None and costs @ better <= 1 + 1e-9 else point
