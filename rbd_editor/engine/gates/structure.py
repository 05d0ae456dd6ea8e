"""A graph of gates and its plan, with the interface of a block diagram's `Structure`."""

import time
from collections.abc import Sequence
from functools import partial

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.gates.circuit import Circuit
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.graph import FIRST_EVENT, Gate, GateKind, inputs_first
from rbd_editor.engine.gates.planning import plan_of
from rbd_editor.engine.gates.pruning import bounds_of
from rbd_editor.engine.gates.race import Diagrams
from rbd_editor.engine.gates.simplify import simplified
from rbd_editor.engine.plan import Plan

# Of the budget's seconds. With the default, an estimate comes within a minute.
_SHARE_FOR_THE_PLAN = 0.75
_SHARE_FOR_BOUNDS = 0.5
_FEWEST_SECONDS = 2


class GateStructure:
    """`unused` are the rows of the events that are not under the top.

    `coherent` says that no NOT or XOR is. Minimal sets hold only then.
    """

    def __init__(self, events: int, gates: Sequence[Gate], top: int) -> None:
        self.events, self.top = events, top
        gate_at = dict(enumerate(gates, FIRST_EVENT + events))
        self._parts = inputs_first(top, lambda p: gate_at[p].inputs if p in gate_at else ())
        self._gates = {part: gate_at[part] for part in self._parts if part in gate_at}
        used = set(self._parts)
        self.unused = [row for row in range(events) if FIRST_EVENT + row not in used]
        self.coherent = all(
            gate.kind not in (GateKind.NOT, GateKind.XOR) for gate in self._gates.values()
        )
        self._diagrams = Diagrams()
        self._circuit: Circuit | None = None
        self._plan: Plan | None = None
        self._bounds: tuple[Plan, Plan] | None = None
        # The seconds and subproblems with which the plan was refused, and the bounds were found.
        self._refused = self._bounded = -1.0, -1

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        """The exact plan, with a row for each event. A refusal holds until the budget grows."""
        budget = budget or Budget()
        if not self._plan and _passes(budget, self._refused):
            deadline = time.monotonic() + budget.seconds * _SHARE_FOR_THE_PLAN
            effort = Effort(budget, budget.subproblems, deadline)
            self._plan = plan_of(
                self._simplified(budget), partial(self._diagrams.of, effort=effort)
            )
            self._refused = budget.seconds, budget.subproblems
        if not self._plan:
            raise TooComplexError(
                tr(
                    "The gates share so many events that this would pass the limit on time or "
                    "memory."
                )
            )
        return self._plan

    def bounds(self, budget: Budget | None = None) -> tuple[Plan, Plan]:
        """A pessimistic and an optimistic plan, for a tree that is too complex for `plan`.

        In every state of the events pessimistic ≤ true ≤ optimistic. A larger budget renews them.
        """
        if self._plan:
            return self._plan, self._plan
        budget = budget or Budget()
        if not self._bounds or _passes(budget, self._bounded):
            deadline = time.monotonic() + max(budget.seconds * _SHARE_FOR_BOUNDS, _FEWEST_SECONDS)
            circuit = self._simplified(budget)
            self._bounds = bounds_of(circuit, self.coherent, self._diagrams, budget, deadline)
            self._bounded = budget.seconds, budget.subproblems
        return self._bounds

    def _simplified(self, budget: Budget) -> Circuit:
        if not self._circuit:
            circuit = Circuit.of(self.events, self._gates.items(), self.top)
            self._circuit = simplified(circuit, budget)
        return self._circuit


def _passes(budget: Budget, earlier: tuple[float, int]) -> bool:
    return budget.seconds > earlier[0] or budget.subproblems > earlier[1]
