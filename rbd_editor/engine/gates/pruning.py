"""Two plans that enclose a fault tree whose gates share too much for an exact one.

Branches within reach stay exact. In the rest, once only events are negated, taking a gate as having
happened can only make the top likelier, and taking it as never happening only less likely. So the
gates that matter least are replaced by the one constant or the other, as few as will bring the tree
within reach. The results are bounds in every state, and they are coherent if the tree is.
If it is not, a truncated sweep is tried too, and the closer bound of each side is taken.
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
from rbd_editor.engine.gates.modules import Module, module_under
from rbd_editor.engine.gates.planning import partly_planned, plan_of
from rbd_editor.engine.gates.race import Diagrams
from rbd_editor.engine.gates.simplify import negating_only_events, simplified, with_constants
from rbd_editor.engine.gates.trials import Trials, telling_chances
from rbd_editor.engine.gates.truncation import truncated
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step, StepKind

# Of the work allowed for an exact plan, the shares of the parts of this work.
_A_TRY = 1 / 15
_A_RANKING = 1 / 4
_A_TRUNCATION = 1 / 3
_TRIES = 6


def bounds_of(
    circuit: Circuit, coherent: bool, diagrams: Diagrams, budget: Budget, deadline: float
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

    common = telling_chances(rest, chances_of)
    trials = Trials.in_bands(rest, chances_of(common))
    more = [] if coherent else _by_truncation(trials, steps, budget, _part_of_the_time(deadline, 2))
    lower = _least_pruned(trials, HAPPENED, steps, budget, _part_of_the_time(deadline, 2))
    upper = _least_pruned(trials, NEVER, steps, budget, deadline)
    q = np.tile(common, (circuit.events, 1))

    def likelihood(plan: Plan) -> float:
        return float(plan.chances(1 - q, q)[1] @ _weights(trials))

    return min([lower, *more[:1]], key=likelihood), max([upper, *more[1:]], key=likelihood)


def _weights(trials: Trials) -> Array:
    """A gap in Q counts relative to Q."""
    return 1 / (trials.shares + 1e-4)


def _by_truncation(
    trials: Trials, steps: Sequence[Step], budget: Budget, deadline: float
) -> list[Plan]:
    circuit = trials.circuit
    module, variables = module_under(circuit.top, circuit.gates)
    parts = np.array(variables) >> 1
    effort = Effort(budget, int(budget.subproblems * _A_TRUNCATION), deadline)
    diagrams = truncated(module, trials.chances[parts - FIRST_EVENT], _weights(trials), effort)
    lasts = [Step(StepKind.DECOMPOSITION, tuple(parts.tolist()), diagram) for diagram in diagrams]
    blocks, root = circuit.events - len(steps), FIRST_EVENT + circuit.events
    return [Plan(blocks, [*steps, last], root) for last in lasts]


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
