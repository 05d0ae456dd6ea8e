"""Presents the blocks and their laws."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from rbd_editor.analysis.gate_chances import gate_chances
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import (
    Block,
    Equipment,
    Group,
    Junction,
    LoadSharing,
    Shared,
    Standby,
    Subdiagram,
)
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate, House
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.markov import MarkovDiagram, State
from rbd_editor.model.petri import NetPlace, NetTransition, PetriNet
from rbd_editor.model.project import Project
from rbd_editor.present.drift import drift_sections
from rbd_editor.present.gates import gate_table, gate_text
from rbd_editor.present.law_text import law_text
from rbd_editor.present.net_labels import node_text
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Item, Note, Section, Table
from rbd_editor.present.states import state_chances, state_tables
from rbd_editor.present.upkeep import upkeep_tables

_TITLES: dict[type, str] = {
    MarkovDiagram: mark('States of "{name}"'),
    FaultTree: mark('Gates and events of "{name}"'),
    PetriNet: mark('Places and transitions of "{name}"'),
}


def block_text(block: Block, project: Project) -> str:
    if isinstance(block, Junction):
        if block.k == 1:
            return tr("Junction; never fails")
        return tr("Vote: needs {k} live inputs; never fails", k=block.k)
    if isinstance(block, Gate):
        return gate_text(block)
    if isinstance(block, House):
        return tr("House event, set true") if block.occurred else tr("House event, set false")
    if isinstance(block, State):
        return tr("The system is up") if block.up else tr("The system is down")
    if isinstance(block, NetPlace | NetTransition):
        return node_text(block, project)
    if isinstance(block, Subdiagram):
        return tr('A copy of the diagram "{name}"', name=block.diagram)
    if isinstance(block, Shared):
        item = tr('Shared item "{name}"', name=block.item)
        return f"{item}; {block_text(project.seen(block), project)}"
    if isinstance(block, Standby):
        return "; ".join(_standby_texts(block, project))
    assert isinstance(block, Equipment)
    parts = [law_text(block.life, project)]
    if isinstance(block, Group):
        parts.insert(0, _group_text(block))
        parts += [tr("common cause β = {beta}", beta=format_exactly(block.beta))] * bool(block.beta)
    elif isinstance(block, LoadSharing):
        text = tr(
            "{k} of {n} units sharing a load, exponent {exponent}",
            k=block.k,
            n=block.n,
            exponent=format_exactly(block.exponent),
        )
        parts.insert(0, text)
    if block.duty != 1:
        parts.append(tr("duty {duty}", duty=format_exactly(block.duty)))
    return "; ".join(parts)


def _standby_texts(block: Standby, project: Project) -> Iterator[str]:
    yield tr("Standby, {k} of {n} running", k=block.k, n=len(block.units))
    if block.switch != 1:
        yield tr("switch {chance}", chance=format_exactly(block.switch))
    texts = [law_text(unit.life, project) for unit in block.units]
    for place, unit in list(enumerate(block.units))[block.k :]:
        waiting = tr("cold")
        if unit.dormant:
            law = law_text(unit.dormant, project)
            waiting = tr("hot") if unit.dormant == unit.life else tr("waiting: {law}", law=law)
        texts[place] += f" ({waiting})"
    for text, run in itertools.groupby(enumerate(texts, 1), lambda entry: entry[1]):
        first, *others = (number for number, _ in run)
        units = tr("units {a}–{b}", a=first, b=others[-1]) if others else tr("unit {n}", n=first)
        yield f"{units}: {text}"


def _group_text(group: Group) -> str:
    if group.rule == "k_of_n":
        return tr("{k} of {n} units", k=group.k, n=group.n)
    units = (
        tr("{n} units in a ring", n=group.n)
        if group.circular
        else tr("{n} units in a line", n=group.n)
    )
    if group.rule == "consecutive_good":
        return tr("{units}; works while {k} in a row work", units=units, k=group.k)
    return tr("{units}; fails once {k} in a row have", units=units, k=group.k)


def block_chances(system: System, time: float) -> dict[str, tuple[float, float]]:
    """R and Q of the blocks that are drawn, or the chances of being and not being in each state.

    One that has none as yet is left out. In a fault tree, the gates have theirs too.
    """
    if isinstance(system.diagram, MarkovDiagram):
        return state_chances(system, system.diagram, time)
    if isinstance(system.diagram, PetriNet):
        from rbd_editor.analysis.nets.places import place_chances

        return place_chances(system, system.diagram, time)
    own = own_chances(system, time)
    return own | gate_chances(system, time) if system.is_tree else own


def own_chances(system: System, time: float) -> dict[str, tuple[float, float]]:
    """R and Q of the blocks that fail by themselves, which need no solution of the structure."""
    chances = system.lives_of_drawn(system.drawn).chances(np.array([time], dtype=float))
    r, q = (p[:, 0].tolist() for p in chances)
    return {b.id: (r[row], q[row]) for row, b in enumerate(system.drawn) if not math.isnan(r[row])}


def blocks_sections(system: System) -> list[Section]:
    """The diagram's blocks, and those of each subdiagram."""
    time = quantity(system.project.mission_time, system.project.time_unit, 8)
    formulas = (Note(f"{tr(law.title)}:  {tr(law.formula)}") for law in _kinds_of_law(system))
    note = Note(tr("R and Q are each block's own, at {time}.", time=time))
    if isinstance(system.diagram, MarkovDiagram):
        return [Section(tr("States and transitions"), _tables(system))]
    if isinstance(system.diagram, PetriNet):
        return [Section(tr("Places and transitions"), _tables(system))]
    if system.is_tree:
        note = Note(tr("Q is the probability of each gate and event at {time}.", time=time))
    title = tr("Gates and events") if system.is_tree else tr("Blocks")
    sections = [Section(title, (note, *_tables(system), *formulas))]
    for inner in system.subsystems():
        title = _TITLES.get(type(inner.diagram), mark('Blocks of "{name}"'))
        sections.append(Section(tr(title, name=inner.diagram.name), _tables(inner)))
    return sections + drift_sections(system)


def _tables(system: System) -> tuple[Item, ...]:
    project, diagram = system.project, system.diagram
    if isinstance(diagram, MarkovDiagram):
        return state_tables(system, diagram)
    if isinstance(diagram, PetriNet):
        from rbd_editor.present.nets.tables import net_tables

        return net_tables(project, diagram)
    chances = block_chances(system, project.mission_time)
    unused = set(system.structure.unused)
    remarks = {"failed": tr("forced failed"), "working": tr("forced working")}
    rows = []
    for block in (block for block in diagram.blocks if not isinstance(block, Gate)):
        notes = [block_text(block, project)]
        notes += [remarks[system.forced[block.id]]] if block.id in system.forced else []
        notes += [tr("left out")] if block.id in unused else []
        notes += [tr("part {number}", number=block.part_number)] if block.part_number else []
        name = f"{block.label}\n{block.description}".rstrip()
        figures = ABSENT, ABSENT
        if block.id in chances or isinstance(block, Junction):
            r, q = chances.get(block.id, (1, 0))
            figures = format_reliability(r, q, 6, 10), quantity(q, digits=4)
        rows.append((block.id, name, "; ".join(notes), *figures))
    blocks = Table((tr("Id"), tr("Name"), tr("Life law"), "R", "Q"), tuple(rows), 2)
    ties = [tie for block in system.drawn for tie in system.nest.ties_of(system.nest.top, block)]
    causes = tuple(
        (
            cause.name,
            ", ".join(b.label for b in holder.pick(cause.members)),
            format_exactly(cause.beta),
        )
        for holder, cause in {(d.name, c.name): (d, c) for d, c in ties}.values()
    )
    table = Table((tr("Common cause"), tr("Members"), "β"), causes, 1)
    gates = gate_table(diagram, diagram.gates, chances) if isinstance(diagram, FaultTree) else ()
    return (*gates, blocks, *[table] * bool(causes), *upkeep_tables(project, diagram))


def _kinds_of_law(system: System) -> list[type[Law]]:
    project = system.project
    blocks = (project.seen(block) for copy in system.nest.top.family() for block in copy.blocks)
    used = dict.fromkeys(law for block in blocks for law in laws_of(block))
    laws = [project.resolve(law) for law in used]
    for law in laws:
        laws += [part for part in law.inner() if isinstance(part, Law)]
    return list(dict.fromkeys(map(type, laws)))
