"""The parts of an arrangement: from numbers, from a study's table or from a diagram."""

import math
import numbers
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rbd_editor.analysis.arguments import checked_probabilities, checked_time
from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.model.blocks import Block, Component, Shared, Subdiagram
from rbd_editor.model.compose import block, parallel
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import causes_of_items, diagrams_inside, items_in
from rbd_editor.model.state_model import StateModel
from rbd_editor.model.studies.choosing import ArrangementStudy, LoosePart


@dataclass(frozen=True)
class Part:
    name: str
    reliability: float
    unreliability: float
    block: Block = field(repr=False)


def check_part_count(count: int) -> None:
    if not count:
        raise InputError(tr("There are no parts to arrange."))
    if count > limits.ARRANGED_PARTS:
        raise InputError(tr("At most {n} parts can be arranged.", n=limits.ARRANGED_PARTS))


def parts_for(project: Project, study: ArrangementStudy, budget: Budget) -> list[Part]:
    if study.diagram is None:
        return loose_parts(project, study.components)
    return parts_of_diagram(project, project.diagram(study.diagram), study.left_out, budget)


def parts_given(
    parts: Iterable[Any] | Project, time: float | None, diagram: str | None
) -> list[Part]:
    if not isinstance(parts, Project):
        if isinstance(parts, str | Record) or not isinstance(parts, Iterable):
            raise InputError(tr("The parts must be a list, or a project."))
        check_part_count(len(entries := list(parts)))
        parts = parallel([_named(entry, number) for number, entry in enumerate(entries, 1)])
        if len(parts.diagram().fallible()) != len(entries):
            raise InputError(tr("A part must be one block. Make a subdiagram of a larger one."))
        if time is None and _at(parts, 0) != _at(parts, limits.TIME):
            raise InputError(tr("The reliability of some parts depends on time. Give a time."))
    if time is not None:
        parts = parts.replaced(mission_time=checked_time(time, tr("The time")))
    return parts_of_diagram(parts, parts.diagram(diagram))


def _at(project: Project, time: float) -> list[Part]:
    return parts_of_diagram(project.replaced(mission_time=time), project.diagram())


def _named(entry: Any, number: int) -> Block | Project:
    if isinstance(entry, numbers.Real):
        name = tr("The reliability of part {n}", n=number)
        entry = float(checked_probabilities(float(entry), name, ends_allowed=True)[0])
    return entry if isinstance(entry, Block | Project) else block(f"P{number}", entry)


def loose_parts(project: Project, rows: Sequence[LoosePart]) -> list[Part]:
    blocks = [
        Component(id=f"P{number}", name=row.name, life=row.life)
        for number, row in enumerate(rows, 1)
    ]
    return _parts(project, blocks, BlockLives(project, blocks, {})) if blocks else []


def parts_of_diagram(
    project: Project, diagram: Diagram, left_out: Collection[str] = (), budget: Budget | None = None
) -> list[Part]:
    """Each block is one part, whatever is inside it."""
    if isinstance(diagram, StateModel):
        raise InputError(tr("A Markov diagram or a Petri net has no parts to arrange."))
    left_out = set(left_out)
    blocks = [block for block in diagram.fallible() if block.id not in left_out]
    check_part_count(len(blocks))
    _check_independent(project, diagram, blocks)
    system = System(project, diagram.name, budget=budget)
    parts = _parts(project, blocks, system.lives_of_drawn(blocks))
    for part in (part for part in parts if math.isnan(part.reliability)):
        raise InputError(tr('"{name}" has no result as yet.', name=part.name))
    if not system.faults and system.simulated:
        raise TooComplexError(f"{system.simulated[0]} {tr('Parts are ranked by exact figures.')}")
    if system.solver.estimated:
        raise TooComplexError(tr("The diagram is too closely interlinked for this."))
    return parts


def _parts(project: Project, blocks: Sequence[Block], lives: BlockLives) -> list[Part]:
    r, q = (rows[:, 0].tolist() for rows in lives.chances(np.array([project.mission_time], float)))
    return [Part(b.label, r[row], q[row], b) for row, b in enumerate(blocks)]


def _check_independent(project: Project, diagram: Diagram, blocks: Sequence[Block]) -> None:
    of_items = list(causes_of_items(project.diagrams))
    holders: dict[object, Block] = {}
    for part in blocks:
        items = {part.item} if isinstance(part, Shared) else set()
        if isinstance(part, Subdiagram):
            inside = diagrams_inside(project.diagrams, part.diagram)
            items = items_in([project.diagram(part.diagram), *inside])
        causes = diagram.causes_of([part.id]) + [c for item, _, c in of_items if item in items]
        for tie in (*items, *(cause for cause in causes if cause.beta)):
            if (other := holders.setdefault(tie, part)) is not part:
                message = tr(
                    'Parts must fail independently, but "{a}" and "{b}" have a shared item or a '
                    "common cause.",
                    a=other.label,
                    b=part.label,
                )
                raise InputError(message)
