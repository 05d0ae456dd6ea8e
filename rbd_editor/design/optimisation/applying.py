"""Draws a design as a new diagram, or puts it into the diagram that it is about."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.design.optimisation.blocks import own_law, unit_chances, with_block_ids
from rbd_editor.design.optimisation.result import Design, Filling
from rbd_editor.layout.placing import with_all_placed
from rbd_editor.model.blocks import Block, Component, Equipment, Group, Junction, Subdiagram
from rbd_editor.model.copying import Names, free_labels
from rbd_editor.model.diagram import END, START, TERMINALS, Diagram, Link
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.project import Project
from rbd_editor.model.studies.optimisation import OptimisationStudy, Option


def with_design(project: Project, study: OptimisationStudy, design: Design) -> Project:
    """A project that has the design already comes back as it is."""
    if study.diagram is None:
        return drawn(project, design)[0]
    before, blocks = project, {}
    for filling in design.fillings:
        project, block = _refilled(project, study.diagram, filling)
        blocks[block.id] = block
    studies = tuple(
        _pinned(before, other, blocks)
        if isinstance(other, OptimisationStudy) and other.diagram == study.diagram
        else other
        for other in project.studies
    )
    diagram = replace_blocks(project.diagram(study.diagram), blocks.values())
    return project.with_diagram(diagram).replaced(studies=studies)


def drawn(project: Project, design: Design) -> tuple[Project, str]:
    """With the name of its diagram. It takes the place of a system that is still empty."""
    diagram, first = _diagram(design.fillings), project.diagrams[0]
    if first.type == "rbd" and not (first.blocks or first.links or first.notes):
        return project.with_diagram(with_all_placed(diagram.replaced(name=first.name))), first.name
    return _with_diagram(project, diagram, tr("Best design"))


def _with_diagram(project: Project, diagram: Diagram, name: str) -> tuple[Project, str]:
    for other in (other for other in project.diagrams if other.links == diagram.links):
        unplaced = tuple(block.replaced(x=None, y=None) for block in other.blocks)
        if unplaced == diagram.blocks and not other.common_causes:
            return project, other.name
    name = free_labels([other.name for other in project.diagrams]).claim(name)
    new = with_all_placed(diagram.replaced(name=name))
    return project.replaced(diagrams=(*project.diagrams, new)), name


def _diagram(fillings: Sequence[Filling]) -> Diagram:
    ids, blocks, links, sources = free_labels(TERMINALS), list[Block](), [], [START]
    for filling in fillings:
        units, needed = _side_by_side(filling, ids), filling.subsystem.needed
        if len(units) > 1 < len(sources):
            blocks.append(joint := Junction(id=ids.claim("J")))
            links += [Link.between(source, joint.id) for source in sources]
            sources = [joint.id]
        blocks += units
        links += [Link.between(source, unit.id) for source in sources for unit in units]
        sources = [unit.id for unit in units]
        if needed > 1 < len(units):
            blocks.append(vote := Junction(id=ids.claim("V"), k=needed))
            links += [Link.between(source, vote.id) for source in sources]
            sources = [vote.id]
    links += [Link.between(source, END) for source in sources]
    return Diagram(blocks=tuple(blocks), links=tuple(links))


def _side_by_side(filling: Filling, ids: Names) -> list[Block]:
    """Like units are one group, unless a vote has to count them with others."""
    part, used = filling.subsystem, _used(filling)
    if part.needed > 1 < len(used):
        used = [(option, 1) for option, count in used for _ in range(count)]
    blocks = []
    for option, count in used:
        name = part.name if len(part.options) == 1 else f"{part.name} {option.option}"
        keys = {"id": ids.claim(name[: limits.NAME_LENGTH])}
        blocks.append(_units(filling, option, part.needed if len(used) == 1 else 1, count, keys))
    return blocks


def _used(filling: Filling) -> list[tuple[Option, int]]:
    return [(o, n) for o, n in zip(filling.subsystem.options, filling.counts, strict=True) if n]


def _units(filling: Filling, option: Option, k: int, n: int, keys: dict[str, Any]) -> Block:
    """Repair and upkeep stay as the block had them. An option's own R covers its duty."""
    if isinstance(old := filling.subsystem.block, Equipment):
        keys |= {key: getattr(old, key) for key in ("life", "repair", "duty", "maintenance")}
    if law := own_law(option):
        keys |= {"life": law, "duty": 1}
    return Component(**keys) if n == 1 else Group(**keys, k=k, n=n)


def _refilled(project: Project, diagram: str, filling: Filling) -> tuple[Project, Block]:
    """The block keeps its id and its place, so a mixture becomes a subdiagram."""
    assert filling.subsystem.block
    (old,) = project.diagram(diagram).pick([filling.subsystem.block.id])
    keys = {key: getattr(old, key) for key in Block.model_fields if key != "kind"}
    (option, count), *others = _used(filling)
    if not others:
        return project, _units(filling, option, filling.subsystem.needed, count, keys)
    if isinstance(old, Subdiagram) and _has_mixture(project, old.diagram, filling):
        return project, old
    project, name = _with_diagram(project, _diagram([filling]), old.label)
    return project, Subdiagram(**keys, diagram=name)


def _has_mixture(project: Project, name: str, filling: Filling) -> bool:
    """Its units may still have the laws of which the options have kept only the reliability."""
    if project.diagram(name).links != _diagram([filling]).links:
        return False
    r, q = System(project, name).chances(np.array([project.mission_time]))[:, 0]
    return math.isclose(r, filling.reliability) and math.isclose(q, filling.unreliability)


def _pinned(
    before: Project, study: OptimisationStudy, blocks: Mapping[str, Block]
) -> OptimisationStudy:
    """Options that followed a block keep what it was, now that it is one of the new `blocks`."""
    old_blocks, options = before.diagram(study.diagram).by_id(), []
    rows = with_block_ids(before, study).options
    stated = {row.subsystem for row in rows if row.needed}
    for option, row in zip(study.options, rows, strict=True):
        old, new = old_blocks.get(row.subsystem), blocks.get(row.subsystem)
        values: dict[str, Any] = {}
        if isinstance(old, Equipment) and new:
            life, needed = (old.life, old.duty), old.k_and_n()[0]
            is_same = isinstance(new, Equipment) and (new.life, new.duty) == life
            if not (is_same or own_law(option)):
                r, q = unit_chances(before, old)
                values = {"unreliability": q} if q < 1e-3 else {"reliability": r}
            if needed != (new.k if isinstance(new, Group) else 1) and row.subsystem not in stated:
                values["needed"] = needed
        options.append(option.replaced(**values))
    return study.replaced(options=tuple(options))
