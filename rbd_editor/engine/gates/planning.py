"""Turns a circuit into a plan, with one step for each module."""

from dataclasses import replace

import numpy as np

from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.gates.circuit import ODD, Circuit
from rbd_editor.engine.gates.modules import Module, modules_of
from rbd_editor.engine.gates.race import Effort, diagram_of
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step, StepKind, StepRecorder

_NOT = replace(DecisionDiagram.from_table([0], np.array([True, False])), monotone=False)


class Planner:
    """Keeps the diagrams that it has found, so that like modules share one."""

    def __init__(self) -> None:
        self._diagrams: dict[Module, DecisionDiagram] = {}

    def plan(self, circuit: Circuit, effort: Effort) -> Plan | None:
        """None if the effort does not reach."""
        recorder = StepRecorder(circuit.events)
        part_of: dict[int, int] = {}
        for gate, module, variables in modules_of(circuit):
            effort.spend(0)
            parts = [part_of.get(variable, variable >> 1) for variable in variables]
            if (part := self._step(recorder, module, parts, effort)) is None:
                return None
            part_of[gate] = part
        top = circuit.top & ~1
        root = _signed(recorder, part_of.get(top, top >> 1), circuit.top & 1)
        return Plan(circuit.events, recorder.steps, root)

    def _step(
        self, recorder: StepRecorder, module: Module, parts: list[int], effort: Effort
    ) -> int | None:
        need, inputs = module.gates[-1]
        if len(module.gates) == 1 and need != ODD and len(inputs) == module.variables:
            parts = [_signed(recorder, parts[literal >> 1], literal & 1) for literal in inputs]
            if need == len(parts):
                return recorder.parallel(parts)
            return recorder.vote(len(parts) - need + 1, parts)
        if not (diagram := self._diagrams.get(module) or diagram_of(module, effort)):
            return None
        self._diagrams[module] = diagram
        if diagram.root <= WORKS:
            return diagram.root
        return recorder.record(Step(StepKind.DECOMPOSITION, tuple(parts), diagram))


def _signed(recorder: StepRecorder, part: int, negated: int) -> int:
    if not negated:
        return part
    if part <= WORKS:
        return WORKS if part == FAILS else FAILS
    return recorder.record(Step(StepKind.DECOMPOSITION, (part,), _NOT))
