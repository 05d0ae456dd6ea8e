"""Two plans that enclose a fault tree whose gates share too much for an exact one.

Branches within reach stay exact. In the rest, once only events are negated, taking a gate as having
happened can only make the top likelier, and taking it as never happening only less likely. So the
gates that matter least are replaced by the one constant or the other, as few as will bring the tree
within reach. The results are bounds in every state, and they are coherent if the tree is.
"""

import functools
import time
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.gates.circuit import Circuit
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER
from rbd_editor.engine.gates.modules import Module
from rbd_editor.engine.gates.planning import partly_planned, plan_of
from rbd_editor.engine.gates.race import Diagrams
from rbd_editor.engine.gates.simplify import negating_only_events, simplified, with_constants
from rbd_editor.engine.gates.trials import Trials
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step

# Of the work allowed for an exact plan, the share of each try at a pruned one and of a ranking.
_A_TRY = 1 / 15
_A_RANKING = 1 / 4
_TRIES = 6


def bounds_of(
    circuit: Circuit, diagrams: Diagrams, budget: Budget, deadline: float
) -> tuple[Plan, Plan]:
    """The pessimistic plan and the optimistic one."""
    work = int(budget.subproblems * _A_TRY)
    soon = _part_of_the_time(deadline, 5)

    @functools.cache
    def solve(module: Module) -> DecisionDiagram | None:
        return diagrams.of(module, Effort(budget, work // 4, soon))

    steps, rest = partly_planned(circuit, solve)
    rest = negating_only_events(rest)
    if not rest.gates:
        plan = plan_of(rest, solve, steps)
        assert plan
        return plan, plan
    branches = Plan(circuit.events, steps, NEVER)

    def chances_of(common: Array) -> Array:
        q = np.tile(common, (circuit.events, 1))
        return branches.chances_of_parts(1 - q, q)[1][FIRST_EVENT:]

    trials = Trials.across_the_range(rest, chances_of)
    lower = _least_pruned(trials, HAPPENED, steps, budget, _part_of_the_time(deadline, 2))
    return lower, _least_pruned(trials, NEVER, steps, budget, deadline)


def _least_pruned(
    trials: Trials, constant: int, steps: Sequence[Step], budget: Budget, deadline: float
) -> Plan:
    """Finds, by bisection, how far down the ranking the literals must be replaced."""
    effort = Effort(budget, int(budget.subproblems * _A_RANKING), _part_of_the_time(deadline, 2))
    ranked = trials.least_needed_first(constant == HAPPENED, effort)
    # With nothing shared, every gate is a step of its own.
    best = plan_of(with_constants(trials.circuit, trials.shared, constant), lambda _: None, steps)
    assert best
    too_few, enough = -1, len(ranked)
    for left in range(_TRIES, 0, -1):
        if enough - too_few < 2:
            break
        count = (too_few + enough + 1) // 2
        pruned = with_constants(trials.circuit, set(ranked[:count]), constant)
        effort = Effort(budget, int(budget.subproblems * _A_TRY), _part_of_the_time(deadline, left))
        solve = functools.partial(Diagrams().of, effort=effort)
        if plan := plan_of(simplified(pruned, budget), solve, steps):
            best, enough = plan, count
        else:
            too_few = count
    return best


def _part_of_the_time(deadline: float, parts: int) -> float:
    now = time.monotonic()
    return now + (deadline - now) / parts
