"""The truth table of a graph of gates: it tries every combination of the events under the top."""

import functools
import operator
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.decision_diagram import WORKS, DecisionDiagram
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER, Gate, GateKind, inputs_first
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step, StepKind
from rbd_editor.engine.truth_table import MOST_PARTS, column


def tabulated(events: int, gates: Sequence[Gate], top: int, budget: Budget) -> Plan:
    gate_at = dict(enumerate(gates, FIRST_EVENT + events))
    parts = inputs_first(top, lambda part: gate_at[part].inputs if part in gate_at else ())
    used = [part for part in parts if part >= FIRST_EVENT and part not in gate_at]
    if len(used) > MOST_PARTS:
        raise TooComplexError(
            tr(
                "A truth table takes at most {most} events, and the tree has {n}. Choose the "
                "automatic method.",
                most=MOST_PARTS,
                n=len(used),
            )
        )
    # Each part is one big integer, with a bit for each row in which it has happened.
    rows = 1 << len(used)
    always = (1 << rows) - 1
    happened = {HAPPENED: always, NEVER: 0}
    happened |= {part: always ^ column(i, rows) for i, part in enumerate(used)}
    last_use = {one: part for part in parts if part in gate_at for one in gate_at[part].inputs}
    monotone = True
    for part in (part for part in parts if part in gate_at):
        budget.check()
        gate = gate_at[part]
        happened[part] = _outcome(gate, [happened[one] for one in gate.inputs], always)
        monotone &= gate.kind not in (GateKind.NOT, GateKind.XOR)
        for one in {one for one in gate.inputs if last_use[one] == part}:
            del happened[one]
    packed = np.frombuffer(happened[top].to_bytes((rows + 7) // 8, "little"), dtype=np.uint8)
    works = np.unpackbits(packed, bitorder="little")[:rows] == 0
    diagram = DecisionDiagram.from_table(range(len(used)), works)
    if diagram.root <= WORKS:
        return Plan(events, [], diagram.root)
    step = Step(StepKind.TRUTH_TABLE, tuple(used), replace(diagram, monotone=monotone))
    return Plan(events, [step], FIRST_EVENT + events)


def _outcome(gate: Gate, inputs: Sequence[int], always: int) -> int:
    if gate.kind == GateKind.AT_LEAST:
        at_least = [always] + [0] * gate.k
        for one in inputs:
            for count in range(gate.k, 0, -1):
                at_least[count] |= at_least[count - 1] & one
        return at_least[-1]
    join = {GateKind.AND: operator.and_, GateKind.OR: operator.or_}.get(gate.kind, operator.xor)
    return functools.reduce(join, inputs) ^ (always if gate.kind == GateKind.NOT else 0)
