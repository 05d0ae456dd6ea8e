"""Writes a fault tree or block diagram as one tree over all that fails independently."""

from collections.abc import Iterator
from functools import cached_property
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from rbd_editor.analysis.converting.to_tree import tree_of
from rbd_editor.analysis.expansion import Depth, Expansion, Placed
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.listing import listed
from rbd_editor.common.numbers import format_exactly
from rbd_editor.common.units import conversion
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.exchange.xml import xml_bytes
from rbd_editor.formats.open_psa import HOLDS_AT, MISSION_TIME
from rbd_editor.formats.open_psa.document import (
    Document,
    describe,
    helper_of,
    identifier,
    too_large,
)
from rbd_editor.formats.open_psa.written_laws import TIME, number, probability_of
from rbd_editor.model.blocks import Block, Component, Group, is_repaired
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate, House
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.time_unit import with_time_unit

# A larger group is written as one event.
_MOST_UNITS = 1_000


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    if type(diagram) not in (Diagram, FaultTree):
        message = tr('"{name}" has states, not blocks, so it has no fault tree.', name=diagram.name)
        raise InputError(message)
    unit, notes = project.time_unit, []
    if not (hours := conversion(unit, "h")):
        notes.append(
            tr("Open-PSA knows only time: each of your {unit} is an hour there.", unit=unit)
        )
    elif hours != 1:
        project = with_time_unit(project, "h")
        notes.append(tr("Times and rates were converted from {unit} to hours.", unit=unit))
    writing = _Writing(System(project, diagram.name, budget=budget))
    content = xml_bytes(writing.root())
    if len(content) > limits.FILE_BYTES:
        message = tr(
            "The file would be larger than the limit of {n} MB.", n=limits.FILE_BYTES >> 20
        )
        raise InputError(message)
    return Written(content, [*notes, *writing.notes()])


class _Writing:
    def __init__(self, system: System) -> None:
        system.require_result()
        if system.nest.top.size > limits.BLOCKS:
            raise too_large()
        self.system, self.project = system, system.project
        self.expansion = Expansion(system.nest, system.nest.top, Depth.EVERY_COPY)
        self.document = Document()
        self.frozen: list[str] = []
        self.unused: dict[str, None] = {}
        self._trees: dict[str, FaultTree] = {}
        self._rows: dict[int, Element] = {}

    def root(self) -> Element:
        self._tree(self.expansion.top, "")
        root = Element("opsa-mef")
        describe(root, self.project.title, {MISSION_TIME: repr(float(self.project.mission_time))})
        tree = SubElement(root, "define-fault-tree", name=identifier(self.system.diagram.name))
        describe(tree, self.project.description, {})
        tree.extend(reversed(self.document.gates))
        SubElement(root, "model-data").extend(self.document.events)
        return root

    def _tree(self, placed: Placed, prefix: str) -> Element:
        diagram = placed.copy.diagram
        if diagram.name not in self._trees:
            self._trees[diagram.name] = tree_of(diagram, self.system.budget)
        tree = self._trees[diagram.name]
        blocks, inputs = tree.by_id(), tree.inputs()
        entries = dict(zip((b.id for b in placed.copy.blocks), placed.entries, strict=True))
        written: dict[str, Element] = {}
        for name in tree.branch():
            self.system.budget.check()
            block = blocks[name].replaced(id=prefix + name) if prefix else blocks[name]
            if isinstance(block, Gate):
                feeds = [written[one] for one in inputs[name]]
                written[name] = self.document.gate(block, block.kind, feeds, block.k or 0)
            elif isinstance(block, House):
                written[name] = self.document.house_event(block, block.occurred)
            elif isinstance(entry := entries[name], Placed):
                inner = self._tree(entry, f"{block.id}-")
                written[name] = self.document.gate(block, "or", [inner])
            else:
                written[name] = self._any_of(block, [self._row(row) for row in entry])
        self.unused |= {prefix + name: None for name in blocks if name not in written}
        top = written[tree.top or ""]
        if top.tag == "gate":
            return top
        return self.document.gate(helper_of(blocks[tree.top or ""], "top"), "or", [top])

    def _any_of(self, block: Block, causes: list[Element]) -> Element:
        return (
            self.document.gate(helper_of(block, "any"), "or", causes) if causes[1:] else causes[0]
        )

    def _row(self, row: int) -> Element:
        if row not in self._rows:
            self._rows[row] = self._event(row)
        return self._rows[row]

    def _event(self, row: int) -> Element:
        block, expansion = self.expansion.blocks[row], self.expansion
        share = expansion.shares.get(block.id, 1)
        if forced := expansion.forced.get(block.id):
            return self.document.house_event(block, forced == "failed")
        if isinstance(block, Component) and (chance := self._chance(block, share)) is not None:
            return self.document.basic_event(block, chance, {})
        if isinstance(block, Group) and share == 1 and block.n <= _MOST_UNITS:
            own, common = (self._chance(block, part) for part in (1 - block.beta, block.beta))
            if own is not None and common is not None:
                return self._group(block, own, common)
        self.frozen.append(block.id)
        holds_at = {HOLDS_AT: repr(float(self.project.mission_time))}
        return self.document.basic_event(block, number(self._at_mission_time[row]), holds_at)

    def _chance(self, block: Component | Group, share: float) -> Element | None:
        return probability_of(self.project.resolve(block.life), block.duty, share)

    def _group(self, group: Group, own: Element, common: Element) -> Element:
        document, n, k = self.document, group.n, group.k
        units = [document.basic_event(helper_of(group, str(i + 1)), own, {}) for i in range(n)]
        whole = helper_of(group, "units") if group.beta else group
        if group.rule == "k_of_n":
            failed = document.gate(whole, "atleast", units, n - k + 1)
        else:
            inner, outer = ("or", "and") if group.rule == "consecutive_good" else ("and", "or")
            starts = range(n if group.circular else n - k + 1)
            rows = ([units[(start + i) % n] for i in range(k)] for start in starts)
            gates = [document.gate(helper_of(group, "row"), inner, row) for row in rows]
            failed = document.gate(whole, outer, gates)
        if not group.beta:
            return failed
        cause = document.basic_event(helper_of(group, "common"), common, {})
        return document.gate(group, "or", [failed, cause])

    @cached_property
    def _at_mission_time(self) -> list[float]:
        times = np.array([self.project.mission_time], dtype=float)
        return self.system.solver.lives(self.expansion).chances(times)[1][:, 0].tolist()

    def notes(self) -> Iterator[str]:
        project, expansion, diagram = self.project, self.expansion, self.system.diagram
        blocks = [expansion.blocks[row] for row in self._rows]
        time = format_exactly(project.mission_time)
        if any(event.find(f".//{TIME}") is not None for event in self.document.events):
            yield tr("Give the other program the mission time, {time} h.", time=time)
        if self.frozen:
            yield tr(
                "Open-PSA has no formula for {names}. Its probability at {time} h is written, so "
                "figures hold at that time only.",
                names=listed(self.frozen),
                time=time,
            )
        if names := [b.id for b in blocks if is_repaired(b) or b.__dict__.get("maintenance")]:
            yield tr("Repair and maintenance are left out: {names}.", names=listed(names))
        if names := [block.id for block in blocks if block.id in expansion.causes]:
            yield tr("Common causes became basic events: {names}.", names=listed(names))
        if names := [block.id for block in blocks if block.id in expansion.forced]:
            yield tr("What is forced became a house event: {names}.", names=listed(names))
        if self.unused:
            yield tr(
                "Left out, as the top does not depend on them: {names}.", names=listed(self.unused)
            )
        if self.document.renamed:
            names = self.document.renamed
            yield tr("Renamed, as Open-PSA allows fewer characters: {names}.", names=listed(names))
        inside = {diagram.name, *(d.name for d in diagrams_inside(project.diagrams, diagram.name))}
        if names := [other.name for other in project.diagrams if other.name not in inside]:
            yield tr("The other diagrams are not written: {names}.", names=listed(names))
