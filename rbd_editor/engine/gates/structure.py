"""A graph of gates and its plan, with the interface of a block diagram's `Structure`."""

from collections.abc import Sequence

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.bdd import NodeTable, TableFullError
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.gates.graph import FIRST_EVENT, Gate, GateKind, inputs_first
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step, StepKind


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
        self._plan: Plan | None = None

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        """The exact plan, with a row for each event."""
        if not self._plan:
            try:
                self._plan = self._compile(NodeTable(4_000_000, budget or Budget()))
            except TableFullError:
                raise TooComplexError(
                    tr("The gates share so many events that this would pass the limit on memory.")
                ) from None
        return self._plan

    def bounds(self, budget: Budget | None = None) -> tuple[Plan, Plan]:
        """A pessimistic and an optimistic plan, for a tree that is too complex for `plan`."""
        plan = self.plan(budget=budget)
        return plan, plan

    def _compile(self, table: NodeTable) -> Plan:
        order = [p for p in self._parts if p >= FIRST_EVENT and p not in self._gates]
        node = {FAILS: FAILS, WORKS: WORKS} | {p: table.variable(i) for i, p in enumerate(order)}
        for part, (kind, parts, k) in self._gates.items():
            inputs = [node[p] for p in parts]
            if kind == GateKind.AT_LEAST:
                vote = DecisionDiagram.at_least(len(inputs) - k + 1, len(inputs))
                node[part] = table.substitute(vote, inputs)
            elif kind in (GateKind.AND, GateKind.OR):
                node[part] = table.join(inputs, kind == GateKind.OR)
            else:
                even = FAILS if kind == GateKind.NOT else WORKS
                for one in inputs:
                    even = table.choose(one, even, table.choose(even, FAILS, WORKS))
                node[part] = even
        if node[self.top] <= WORKS:
            return Plan(self.events, [], node[self.top])
        diagram, tested = table.layered(node[self.top])
        diagram = DecisionDiagram(diagram.levels, diagram.root, self.coherent)
        step = Step(StepKind.DECOMPOSITION, tuple(order[i] for i in tested), diagram)
        return Plan(self.events, [step], FIRST_EVENT + self.events)
