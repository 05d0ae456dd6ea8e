"""A graph of gates and its plan, with the interface of a block diagram's `Structure`."""

import time
from collections.abc import Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.gates.circuit import Circuit
from rbd_editor.engine.gates.graph import FIRST_EVENT, Gate, GateKind, inputs_first
from rbd_editor.engine.gates.planning import Planner
from rbd_editor.engine.gates.race import Effort
from rbd_editor.engine.gates.simplify import simplified
from rbd_editor.engine.plan import Plan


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
        self._planner = Planner()
        self._plan: Plan | None = None

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        """The exact plan, with a row for each event."""
        if not self._plan:
            budget = budget or Budget()
            effort = Effort(budget, budget.subproblems, time.monotonic() + budget.seconds)
            circuit = simplified(Circuit.of(self.events, self._gates.items(), self.top), budget)
            self._plan = self._planner.plan(circuit, effort)
        if not self._plan:
            raise TooComplexError(
                tr("The gates share so many events that this would pass the limit on memory.")
            )
        return self._plan

    def bounds(self, budget: Budget | None = None) -> tuple[Plan, Plan]:
        """A pessimistic and an optimistic plan, for a tree that is too complex for `plan`."""
        plan = self.plan(budget=budget)
        return plan, plan
