"""Each drawn block's present figure against its allocation, for the canvas."""

import math
from typing import NamedTuple

from rbd_editor.analysis.system import System
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.design.allocation.on_diagram import DiagramAllocator
from rbd_editor.design.allocation.result import Allocation, Share
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.studies.allocation import METHODS, AllocationStudy
from rbd_editor.present.quantities import quantity

# Of the two figures together, so that they fit into a block.
_MOST_CHARACTERS = 19


class Mark(NamedTuple):
    """A block that keeps its figure neither misses nor meets."""

    text: str
    misses: bool | None


class Marks(NamedTuple):
    title: str
    blocks: dict[str, Mark]
    # What it means to miss, and to meet, if it is not about an allocation.
    meanings: tuple[str, ...] = ()


def study_on_canvas(project: Project, diagram: str) -> AllocationStudy | None:
    for study in project.studies:
        if isinstance(study, AllocationStudy) and study.on_canvas and study.diagram:
            inside = diagrams_inside(project.diagrams, study.diagram)
            if diagram in (study.diagram, *(inner.name for inner in inside)):
                return study
    return None


def allocation_marks(system: System, study: AllocationStudy) -> Marks:
    project, diagram = system.project, system.diagram
    try:
        if study.diagram != diagram.name:
            system = System(project, study.diagram, budget=system.budget)
        result = DiagramAllocator(system, study).allocate(study.method)
    except RbdError:
        return Marks(tr("No allocation: see its study"), {})
    shares = {block: s for s in result.shares for place, block in s.places if place == diagram.name}
    wholes = {share.label: share for share in result.subdiagrams}
    for block in diagram.blocks:
        if isinstance(block, Subdiagram) and block.diagram in wholes:
            shares.setdefault(block.id, wholes[block.diagram])
    time = quantity(result.time, project.time_unit, 4)
    title = tr("{method} at {time}", method=tr(METHODS[study.method]), time=time)
    marked = {name: s for name, s in shares.items() if s.kept in ("", "locked", "tied")}
    return Marks(title, {name: _mark(result, share) for name, share in marked.items()})


def _mark(result: Allocation, share: Share) -> Mark:
    hazards = share.present_hazard or 0, share.hazard
    chances = [(math.exp(-hazard), -math.expm1(-hazard)) for hazard in hazards]
    present, allocated = (format_reliability(r, q, 4, 8) for r, q in chances)
    if share.kept:
        return Mark(tr("{r} locked", r=present), None)
    misses = result.misses(share)
    signs = "<>" if misses else "≥≤" if (share.ratio or 1) <= 1 else "≈≈"
    if len(text := f"{present} {signs[0]} {allocated}") > _MOST_CHARACTERS or "−" in text:
        present, allocated = (format_number(q, 2) for _, q in chances)
        text = f"Q {present} {signs[1]} {allocated}"
    return Mark(text, misses)
