"""Presents the working: the steps with their numbers, formulas, truth table and bounds."""

import contextlib
import itertools
from collections.abc import Iterator

import numpy as np

from rbd_editor.analysis.approximations import approximations_of
from rbd_editor.analysis.closed_form import closed_form
from rbd_editor.analysis.coherence import why_not_coherent
from rbd_editor.analysis.system import System
from rbd_editor.analysis.working import Case, Term, Working
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.engine.network import SINK, SOURCE
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Component, Junction, Standby
from rbd_editor.model.conversion import waiting_of
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.present.formulas import (
    mttf_formula,
    standby_formula,
    step_formula,
    symbol,
    system_formula,
)
from rbd_editor.present.method import step_name
from rbd_editor.present.minimal_sets import sets_are_quick
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Item, Note, Picture, Section, Table

_MOST_IN_A_TRUTH_TABLE = 5
LONGEST_FORMULA = 1500


def working_sections(system: System, time: float, working: Working | None) -> list[Section]:
    """What is too large to follow is left out; Method still lists the engine's steps."""
    sections = []
    title = tr("Working at {time}", time=quantity(time, system.project.time_unit, 8))
    if working:
        sections += [
            Section(title, _steps(working)),
            Section(tr("Formula"), (*_formulas(system, working), *standby_formulas(system))),
        ]
    elif system.simulated:
        reason = tr("It has a net that is simulated. Method lists the steps taken.")
        return [Section(title, (Note(reason),))]
    else:
        reason = tr(
            "The diagram is too large to work through by hand. Method lists the steps taken."
        )
        if not system.coherent:
            advice = tr("So it cannot be drawn as blocks. That tree has a Working of its own.")
            reason = f"{why_not_coherent(system.nest)} {advice}"
        sections.append(Section(title, (Note(reason),)))
    return [s for s in (*sections, *checks_of(system, time, bool(working))) if s.items]


def checks_of(system: System, time: float, is_small: bool) -> list[Section]:
    """The truth table and the textbook's approximations, where they can be had."""
    sections = []
    if is_small and 0 < len(system.blocks) <= _MOST_IN_A_TRUTH_TABLE:
        sections.append(_truth_table(system, time))
    if system.coherent and sets_are_quick(system):
        with contextlib.suppress(TooComplexError):
            sections.append(_approximations(system, time))
    return sections


def _number(term: Term) -> str:
    text = format_reliability(term.r, term.q)
    return f"({text})" if " " in text else text


def _steps(working: Working) -> tuple[Item, ...]:
    items: list[Item] = []
    for step in working.steps:
        if isinstance(step, Case):
            name = step.pivot.name
            text = (
                tr("Decompose on {name}. If it works:", name=name)
                if step.works
                else tr("If {name} has failed:", name=name)
            )
            items.append(_picture(text, step, working))
        else:
            lines = (
                f"{step.name} {step_name(step.kind, step.need, len(step.inputs))}",
                f"{symbol(step)} = {step_formula(step, symbol)}",
                f"= {step_formula(step, _number)} = {format_reliability(step.r, step.q)}",
            )
            items.append(Note("\n".join(lines)))
    result = working.result
    figure = format_reliability(result.r, result.q)
    return (*items, Note(tr("The system: R = {term} = {r}", term=symbol(result), r=figure)))


def _picture(caption: str, case: Case, working: Working) -> Item:
    network = case.network
    if not network.pred[SINK]:
        return Note(f"{caption} {tr('No path leads from start to end.')}")
    names = {node: f"n{node}" for node in network.inner_nodes()} | {SOURCE: START, SINK: END}
    terms = {names[node]: working.terms[part] for node, part in network.part.items()}
    blocks: list[Block] = [
        Component(id=name, name=terms[name].name, life=Fixed(reliability=min(terms[name].r, 1)))
        if name in terms
        else Junction(id=name, k=network.need.get(node, 1))
        for node, name in names.items()
        if node >= 0
    ]
    links = tuple(
        Link.between(names[a], names[b], two_way=a in network.succ[b])
        for a in names
        for b in sorted(network.succ[a])
        if a < b or a not in network.succ[b]
    )
    chances = {name: (term.r, term.q) for name, term in terms.items()}
    return Picture(caption, Diagram(blocks=tuple(blocks), links=links), chances)


def _formulas(system: System, working: Working) -> tuple[Item, ...]:
    formula = system_formula(working.result)
    items: list[Item] = [Note(f"R = {formula}")] if len(formula) <= LONGEST_FORMULA else []
    if form := closed_form(system, working.result):
        total, rates = mttf_formula(form, system.project.time_unit)
        items.append(Note(tr("MTTF = {sum}\nwhere {rates}", sum=total, rates=rates)))
    return tuple(items)


def standby_formulas(system: System) -> Iterator[Note]:
    """The textbook's, for like cold spares of constant rate."""
    for block in system.blocks:
        if not isinstance(block, Standby) or block.id in system.expansion.forced:
            continue
        law, *others = {system.project.resolve(unit.life) for unit in block.units}
        spares = block.units[block.k :]
        textbook = waiting_of(spares) == {"cold"} and block.id not in system.expansion.shares
        if textbook and not others and isinstance(law, Exponential) and not law.location:
            unit, rate = system.project.time_unit, law.value_of("rate")
            yield Note(standby_formula(block.label, block.k, len(spares), block.switch, rate, unit))


def _truth_table(system: System, time: float) -> Section:
    r, q = system.lives.chances(np.array([time], dtype=float))
    states = np.array(list(itertools.product((1.0, 0.0), repeat=len(system.blocks)))).T
    works, chances = system.plan.chances(states, 1 - states)[0], np.where(states, r, q).prod(axis=0)
    if system.is_tree:
        states, works, outcome = 1 - states, 1 - works, tr("Top event")
        text = tr(
            "1 has occurred, 0 has not. The rows with the top event sum to {q}.",
            q=quantity(chances @ works),
        )
    else:
        outcome, total = tr("System"), format_reliability(chances @ works, chances @ (1 - works))
        text = tr("1 is working, 0 failed. The rows in which the system works sum to {r}.", r=total)
    rows = tuple(
        (*(str(int(up)) for up in (*state, up_too)), quantity(chance))
        for state, up_too, chance in zip(states.T, works, chances, strict=True)
    )
    headings = (*(block.label for block in system.blocks), outcome, tr("Probability"))
    return Section(tr("Truth table"), (Note(text), Table(headings, rows, 2)))


def _approximations(system: System, time: float) -> Section:
    found = approximations_of(system, time)
    entries = (
        (tr("Exact"), found.exact),
        (tr("Rare-event approximation"), found.rare_event),
        (tr("The same, with λt for q"), found.rare_event_linear),
        (tr("Upper bound from cut sets"), found.upper),
        (tr("Lower bound from path sets"), found.lower),
    )
    rows = tuple(
        (
            label,
            quantity(q),
            quantity(round(100 * (q / found.exact - 1), 9), "%", 3) if found.exact else ABSENT,
        )
        for label, q in entries
        if q is not None
    )
    return Section(tr("Approximations"), (Table(("", "Q", tr("Error")), rows, 2),))
