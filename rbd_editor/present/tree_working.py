"""Presents the working of a fault tree: each gate with its formula and its numbers."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace

from rbd_editor.analysis.closed_form import closed_form
from rbd_editor.analysis.flat_tree import FALSE, TRUE, Node
from rbd_editor.analysis.gate_chances import gate_chances
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_working import Result, Split, TreeWorking
from rbd_editor.analysis.working import ALWAYS, NEVER, Term
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.engine.gates.graph import GateKind
from rbd_editor.engine.steps import StepKind
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate
from rbd_editor.present.formulas import mttf_formula, step_formula, system_formula
from rbd_editor.present.gates import gate_table
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Note, Section
from rbd_editor.present.working import LONGEST_FORMULA, checks_of, standby_formulas

_MOST_GATES = 200
_DUALS = {StepKind.SERIES: StepKind.PARALLEL, StepKind.PARALLEL: StepKind.SERIES}


def tree_working_sections(
    system: System, time: float, working: TreeWorking | None
) -> list[Section]:
    title = tr("Working at {time}", time=quantity(time, system.project.time_unit, 8))
    if working:
        formulas = (*_formulas(system, working), *standby_formulas(system))
        sections = [
            Section(title, tuple(_steps(system, working))),
            Section(tr("Formula"), formulas),
        ]
    else:
        sections = [Section(title, tuple(_gate_by_gate(system, time)))]
    return [s for s in (*sections, *checks_of(system, time, bool(working))) if s.items]


def top_formula(working: TreeWorking, latex: bool = False) -> str:
    return f"Q = {system_formula(_about_q(working.result), latex, 'Q')}"


def _about_q(top: Term) -> Term:
    """The formulas of Q are those of R, with series and parallel exchanged."""

    @functools.cache
    def dual(term: Term) -> Term:
        if not term.kind:
            return {ALWAYS: NEVER, NEVER: ALWAYS}.get(term) or replace(term, r=term.q, q=term.r)
        inputs = tuple(map(dual, term.inputs))
        if term.kind is StepKind.DECOMPOSITION:
            inputs = inputs[0], inputs[2], inputs[1]
        kind, need = _DUALS.get(term.kind, term.kind), len(inputs) - term.need + 1
        return Term(term.name, term.q, term.r, None, kind, inputs, need)

    return dual(top)


def _steps(system: System, working: TreeWorking) -> Iterator[Item]:
    named = [block for block in system.diagram.blocks if block.label != block.id]
    if working.by_id and named:
        yield Note(";  ".join(f"{block.id}: {block.label}" for block in named))
    if system.expansion.shares:
        yield Note(tr("A* is the event A from any cause, and A from its own causes alone."))
    for step in working.steps:
        yield Note("\n".join(_split(step) if isinstance(step, Split) else _result(step)))
    q = _number(_about_q(working.result))
    yield Note(tr("The top event: Q({name}) = {q}", name=working.top.name, q=q))


def _split(step: Split) -> Iterator[str]:
    yield _equation(step.gate)
    names = {"gate": step.gate.name, "pivot": step.pivot.name}
    if step.gate.has_independent_inputs:
        yield tr("Take the two cases of {pivot}.", **names)
    else:
        yield tr("Its inputs have {pivot} in common, so take the two cases of that.", **names)
    ends = {TRUE: tr("it is certain"), FALSE: tr("it cannot occur")}
    occurred, absent = (_expression(c) if c.kind else ends.get(c, c.name) for c in step.cases)
    yield tr("If {pivot} has occurred: {rest}", rest=occurred, **names)
    yield tr("If it has not: {rest}", rest=absent)


def _result(step: Result) -> Iterator[str]:
    term = _about_q(step.term)
    name = step.gate.name
    yield tr("{gate}, from its two cases", gate=name) if step.is_split else _equation(step.gate)
    if term.kind:
        yield f"Q({name}) = {_formula(term, _symbol)}"
        yield f"= {_formula(term, _factor)} = {_number(term)}"


def _equation(gate: Node) -> str:
    return f"{_operand(gate)} = {_expression(gate)}"


def _operand(node: Node) -> str:
    return f"({node.name})" if " | " in node.name else node.name


def _expression(gate: Node) -> str:
    inputs = list(map(_operand, gate.inputs))
    if gate.kind == GateKind.AT_LEAST:
        return tr("at least {k} of {inputs}", k=gate.k, inputs=", ".join(inputs))
    if gate.kind == GateKind.NOT:
        return f"NOT {inputs[0]}"
    return f" {str(gate.kind).upper()} ".join(inputs)


def _formula(term: Term, write: Callable[[Term], str]) -> str:
    def written(part: Term) -> str:
        if part.name:
            return write(part)
        text = step_formula(part, written)
        return text if part.inputs[1:] == (NEVER, ALWAYS) else f"({text})"

    return step_formula(term, written)


def _symbol(term: Term) -> str:
    return term.name if term in (ALWAYS, NEVER) else f"Q({term.name})"


def _number(term: Term) -> str:
    return format_reliability(term.r, term.q, 6) if term.r > 0.5 else quantity(term.r)


def _factor(term: Term) -> str:
    return f"({text})" if " " in (text := _number(term)) else text


def _formulas(system: System, working: TreeWorking) -> Iterator[Item]:
    if len(formula := top_formula(working)) <= LONGEST_FORMULA:
        yield Note(formula)
    if system.coherent and (form := closed_form(system, working.result)):
        total, rates = mttf_formula(form, system.project.time_unit)
        yield Note(tr("MTTF = {sum}\nwhere {rates}", sum=total, rates=rates))


def _gate_by_gate(system: System, time: float) -> Iterator[Item]:
    tree = system.diagram
    assert isinstance(tree, FaultTree)
    yield Note(
        tr(
            "The tree is too large to work through by hand. These are its gates, each after its "
            "inputs. Where inputs have an event in common, Q comes from a decision diagram."
        )
    )
    blocks = tree.by_id()
    gates = [blocks[name] for name in tree.branch() if isinstance(blocks[name], Gate)]
    if more := len(gates[:-_MOST_GATES]):
        yield Note(tr_n("{n} lower gate is not listed.", "{n} lower gates are not listed.", more))
    yield from gate_table(tree, gates[-_MOST_GATES:], gate_chances(system, time))
