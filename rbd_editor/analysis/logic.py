"""Coherent gates in one form, "at least k of these have occurred", numbered as the engine does."""

from collections.abc import Sequence

from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER, Gate, GateKind, inputs_first
from rbd_editor.engine.steps import Step, StepKind


class Logic:
    """Equal gates are one, no constant is an input, and each gate comes after its inputs."""

    def __init__(self, events: int) -> None:
        self.events, self.first_gate = events, FIRST_EVENT + events
        self.gates: list[Gate] = []
        self._known: dict[tuple[int, ...], int] = {}

    def any_of(self, inputs: Sequence[int]) -> int:
        return self.at_least(1, inputs)

    def all_of(self, inputs: Sequence[int]) -> int:
        return self.at_least(len(inputs), inputs)

    def at_least(self, k: int, inputs: Sequence[int]) -> int:
        k -= inputs.count(HAPPENED)
        parts = [part for part in inputs if part >= FIRST_EVENT]
        if not 0 < k <= len(parts):
            return HAPPENED if k <= 0 else NEVER
        kind = GateKind.OR if k == 1 else GateKind.AND if k == len(parts) else GateKind.AT_LEAST
        if kind != GateKind.AT_LEAST:
            parts = list(dict.fromkeys(parts))
            k = min(k, len(parts))
        if len(parts) == 1:
            return parts[0]
        new = self.first_gate + len(self.gates)
        if (part := self._known.setdefault((k, *sorted(parts)), new)) == new:
            self.gates.append(Gate(kind, tuple(parts), k))
        return part

    def of_step(self, step: Step, inputs: Sequence[int]) -> int:
        """The failure of a monotone step of a plan."""
        if step.kind is StepKind.VOTE:
            return self.at_least(len(inputs) - step.need + 1, inputs)
        if step.diagram:
            return self.of_decisions(step.diagram, inputs)
        return self.any_of(inputs) if step.kind is StepKind.SERIES else self.all_of(inputs)

    def of_decisions(self, diagram: DecisionDiagram, inputs: Sequence[int]) -> int:
        """Whatever fails with the pivot working also fails without it, so no NOT is needed."""
        below = [HAPPENED, NEVER]
        for level in reversed(diagram.levels):
            pivot = inputs[level.variable]
            below = [
                below[up]
                if up == down
                else self.any_of([self.all_of([pivot, below[down]]), below[up]])
                for up, down in zip(
                    level.if_working.tolist(), level.if_failed.tolist(), strict=True
                )
            ]
        return below[diagram.root]

    def gate(self, part: int) -> Gate | None:
        return self.gates[part - self.first_gate] if part >= self.first_gate else None

    def inputs_of(self, part: int) -> tuple[int, ...]:
        return gate.inputs if (gate := self.gate(part)) else ()

    def under(self, top: int) -> list[int]:
        """Each part once, after its inputs."""
        return inputs_first(top, self.inputs_of)


def without_negation(events: int, gates: Sequence[Gate], top: int) -> tuple[Logic, int] | None:
    """By De Morgan's laws; None if an event is left under a NOT or an XOR."""
    logic = Logic(events)
    gate_at = dict(enumerate(gates, logic.first_gate))
    order = inputs_first(top, lambda part: gate_at[part].inputs if part in gate_at else ())
    negates = any(gate_at[p].kind in (GateKind.NOT, GateKind.XOR) for p in order if p in gate_at)
    # Each part, and its negation. None is what cannot be written without a NOT.
    forms: dict[int, tuple[int | None, int | None]] = {}

    def at_least(k: int, inputs: list[int | None]) -> int | None:
        if None not in inputs:
            return logic.at_least(k, [part for part in inputs if part is not None])
        if inputs.count(HAPPENED) >= k:
            return HAPPENED
        return NEVER if len(inputs) - inputs.count(NEVER) < k else None

    for part in order:
        if not (gate := gate_at.get(part)):
            forms[part] = part, part ^ 1 if part < FIRST_EVENT else None
        elif gate.kind in (GateKind.NOT, GateKind.XOR):
            inputs = [forms[one] for one in gate.inputs]
            flips = (gate.kind == GateKind.NOT) + sum(own == HAPPENED for own, _ in inputs)
            free = [form for form in inputs if form[0] not in (HAPPENED, NEVER)]
            own, negated = (None, None) if free[1:] else free[0] if free else (NEVER, HAPPENED)
            forms[part] = (negated, own) if flips % 2 else (own, negated)
        else:
            n = len(gate.inputs)
            k = {GateKind.OR: 1, GateKind.AND: n}.get(gate.kind, gate.k)
            forms[part] = (
                at_least(k, [forms[one][0] for one in gate.inputs]),
                at_least(n - k + 1, [forms[one][1] for one in gate.inputs]) if negates else None,
            )
    result = forms[top][0]
    return None if result is None else (logic, result)
