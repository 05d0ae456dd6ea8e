"""The inputs of a study of the age of replacement."""

import contextlib
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.subjects import Maintained, diagram_of, life_of, maintained_block
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_law_rows
from rbd_editor.gui.studies.kind import Kind, block_in_hand
from rbd_editor.gui.studies.rows import add_block_row, add_number
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential, Weibull
from rbd_editor.model.edits import usual_life
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import ReplacementStudy


def _start(document: Document) -> dict[str, Any]:
    project = document.project

    def may_wear(block: Maintained) -> bool:
        return not isinstance(project.resolve(life_of(block)), Exponential)

    if block := block_in_hand(document, may_wear):
        return {"diagram": document.diagram.name, "block": block.id, **_costs_of(block)}
    return {"life": Weibull.typical(usual_life(project.mission_time))}


def _costs_of(block: Maintained) -> dict[str, Any]:
    upkeep = block.maintenance
    if upkeep and all(1e-100 <= c <= 1e100 for c in (upkeep.preventive_cost, upkeep.repair_cost)):
        return {"preventive_cost": upkeep.preventive_cost, "failure_cost": upkeep.repair_cost}
    return {}


def _inputs(project: Project, old: ReplacementStudy, block: Maintained | None) -> dict[str, Any]:
    """A study that leaves its block keeps that block's law as its own."""
    if block:
        return {"life": None, **_costs_of(block)}
    with contextlib.suppress(RbdError):
        left = maintained_block(project, diagram_of(project, old), old.block or "")
        return {"life": project.resolve(life_of(left))}
    return {"life": Weibull.typical(usual_life(project.mission_time))}


def _build(form: Form, study: Lens) -> None:
    add_block_row(form, study, _inputs)
    add_number(form, study, "preventive_cost")
    add_number(form, study, "failure_cost")
    life = study.field("life")
    form.assume(lambda project: study.get(project).life is None)
    if (now := study.get(form.document.project)).block is None:
        if now.life is None:
            law = Weibull.typical(usual_life(form.document.project.mission_time))
            text = tr("Give a life law")
            form.buttons((text, lambda: form.attempt(text, lambda p: life.put(p, law))))
        else:
            add_law_rows(form, life, tr("Life law"), (Fixed, StressStrength))


REPLACEMENT = Kind(
    "calendar-refresh",
    mark("The age at which to replace a unit that wears out, for the least cost."),
    _build,
    _start,
)
