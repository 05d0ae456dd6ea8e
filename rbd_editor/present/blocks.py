"""Presents the blocks and their laws."""

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.common.records import Dimension
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.model.blocks import Block, Equipment, Group, Junction
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity, unit_text
from rbd_editor.present.sections import Note, Section, Table

_NO_BREAK = "\u00a0"


def law_text(law: Law | str, project: Project, time_unit: str | None = None) -> str:
    """The law with every parameter, so that a reader can repeat the calculation."""
    if isinstance(law, str):
        return f"{law}: {law_text(project.laws[law], project, time_unit)}"
    if law.inner():
        unit = "" if isinstance(law, StressStrength) else time_unit
        return f"{tr(law.title)} [{'; '.join(law_text(p, project, unit) for p in law.inner())}]"
    parts = [tr(law.title)]
    for name, about in law.described_fields().items():
        value = getattr(law, name)
        if value != type(law).model_fields[name].default:
            unit = "" if time_unit == "" else unit_text(about.dimension, project.time_unit)
            digits = 15 if about.dimension is Dimension.PROBABILITY else 10
            text = f"{about.symbol} = {quantity(value, unit, digits)}"
            parts.append(text.rstrip().replace(" ", _NO_BREAK))
    return ", ".join(parts)


def block_text(block: Block, project: Project) -> str:
    if isinstance(block, Junction):
        if block.k == 1:
            return tr("Junction; never fails")
        return tr("Vote: needs {k} live inputs; never fails", k=block.k)
    assert isinstance(block, Equipment)
    parts = [law_text(block.life, project)]
    if isinstance(block, Group):
        parts.insert(0, _group_text(block))
        parts += [tr("common cause β = {beta}", beta=format_exactly(block.beta))] * bool(block.beta)
    if block.duty != 1:
        parts.append(tr("duty {duty}", duty=format_exactly(block.duty)))
    return "; ".join(parts)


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
    r, q = (p[:, 0].tolist() for p in system.lives.chances(np.array([time], dtype=float)))
    return {block.id: (r[row], q[row]) for row, block in enumerate(system.blocks)}


def blocks_section(system: System) -> Section:
    project = system.project
    chances = block_chances(system, project.mission_time)
    unused = set(system.structure.unused)
    remarks = {"failed": tr("forced failed"), "working": tr("forced working")}
    rows = []
    for block in system.diagram.blocks:
        notes = [block_text(block, project)]
        notes += [remarks[system.forced[block.id]]] if block.id in system.forced else []
        notes += [tr("left out")] if block.id in unused else []
        notes += [tr("part {number}", number=block.part_number)] if block.part_number else []
        name = f"{block.label}\n{block.description}".rstrip()
        r, q = chances.get(block.id, (1, 0))
        figures = format_reliability(r, q, 6, 10), quantity(q, digits=4)
        rows.append((block.id, name, "; ".join(notes), *figures))
    headings = (tr("Id"), tr("Name"), tr("Life law"), "R", "Q")
    time = quantity(project.mission_time, project.time_unit, 8)
    items = [Note(tr("R and Q are each block's own, at {time}.", time=time))]
    formulas = tuple(Note(f"{tr(law.title)}:  {tr(law.formula)}") for law in _kinds_of_law(system))
    return Section(tr("Blocks"), (*items, Table(headings, tuple(rows), 2), *formulas))


def _kinds_of_law(system: System) -> list[type[Law]]:
    laws = [system.project.resolve(life) for life in dict.fromkeys(b.life for b in system.blocks)]
    for law in laws:
        laws += [part for part in law.inner() if isinstance(part, Law)]
    return list(dict.fromkeys(map(type, laws)))
