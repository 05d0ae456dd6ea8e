"""Turns a circuit into a plan, with one step for each module."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.gates.circuit import ODD, Circuit
from rbd_editor.engine.gates.graph import FIRST_EVENT
from rbd_editor.engine.gates.modules import Module, modules_of
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import Step, StepKind, StepRecorder

# Gives None for a module that is out of its reach.
ModuleSolver = Callable[[Module], DecisionDiagram | None]

_NOT = replace(DecisionDiagram.from_table([0], np.array([True, False])), monotone=False)


def plan_of(circuit: Circuit, solve: ModuleSolver, earlier: Sequence[Step] = ()) -> Plan | None:
    """None if a module is out of reach. The circuit's last events stand for the `earlier` steps."""
    blocks = circuit.events - len(earlier)
    recorder = StepRecorder(blocks)
    recorder.steps += earlier
    part_of: dict[int, int] = {}
    for gate, module, variables in modules_of(circuit):
        parts = [part_of.get(variable, variable >> 1) for variable in variables]
        if (part := _step(recorder, module, parts, solve)) is None:
            return None
        part_of[gate] = part
    top = circuit.top & ~1
    root = _signed(recorder, part_of.get(top, top >> 1), circuit.top & 1)
    return Plan(blocks, recorder.steps, root)


def partly_planned(circuit: Circuit, solve: ModuleSolver) -> tuple[list[Step], Circuit]:
    """The steps of the branches within reach, and the rest, in which those are events."""
    recorder = StepRecorder(circuit.events)
    part_of: dict[int, int] = {}
    left: dict[int, tuple[Module, list[int]]] = {}
    for gate, module, variables in modules_of(circuit):
        parts = [part_of.get(variable, variable >> 1) for variable in variables]
        ready = left.keys().isdisjoint(variables)
        if ready and (part := _step(recorder, module, parts, solve)) is not None:
            part_of[gate] = part
        else:
            left[gate] = module, variables
    # FAILS and WORKS are their own literals.
    literal = {gate: 2 * part if part >= FIRST_EVENT else part for gate, part in part_of.items()}
    rest = Circuit(circuit.events + len(recorder.steps))
    for gate, (module, variables) in left.items():
        own = [literal.get(variable, variable) for variable in variables]
        for need, inputs in module.gates:
            own.append(rest.add(need, [own[x >> 1] ^ (x & 1) for x in inputs]))
        literal[gate] = own[-1]
    top = circuit.top & ~1
    return recorder.steps, rest.topped(literal.get(top, top) ^ (circuit.top & 1))


def _step(
    recorder: StepRecorder, module: Module, parts: list[int], solve: ModuleSolver
) -> int | None:
    need, inputs = module.gates[-1]
    if len(module.gates) == 1 and need != ODD and len(inputs) == module.variables:
        parts = [_signed(recorder, parts[literal >> 1], literal & 1) for literal in inputs]
        if need == len(parts):
            return recorder.parallel(parts)
        return recorder.vote(len(parts) - need + 1, parts)
    if not (diagram := solve(module)):
        return None
    if diagram.root <= WORKS:
        return diagram.root
    return recorder.record(Step(StepKind.DECOMPOSITION, tuple(parts), diagram))


def _signed(recorder: StepRecorder, part: int, negated: int) -> int:
    if not negated:
        return part
    if part <= WORKS:
        return WORKS if part == FAILS else FAILS
    return recorder.record(Step(StepKind.DECOMPOSITION, (part,), _NOT))
