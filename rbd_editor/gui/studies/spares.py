"""The inputs of a study of spares."""

import contextlib
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.spares import spares_for
from rbd_editor.design.subjects import Maintained
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind, block_in_hand
from rbd_editor.gui.studies.rows import add_block_row, add_number
from rbd_editor.model.edits import usual_life
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import SparesStudy


def _start(document: Document) -> dict[str, Any]:
    if block := block_in_hand(document):
        return {"diagram": document.diagram.name, "block": block.id}
    return {"rate": 1 / usual_life(document.project.mission_time)}


def _inputs(project: Project, old: SparesStudy, block: Maintained | None) -> dict[str, Any]:
    """A study that leaves its block keeps that block's figures as its own."""
    if block:
        return {"rate": None, "units": None}
    with contextlib.suppress(RbdError):
        result = spares_for(project, old)
        return {"rate": float(f"{result.rate:.9g}"), "units": result.units}
    return {"rate": 1 / usual_life(project.mission_time)}


def _build(form: Form, study: Lens) -> None:
    add_block_row(form, study, _inputs)
    tied = study.get(form.document.project).block is not None
    if not tied:
        add_number(form, study, "rate")
    add_number(form, study, "units", tr("as in the block") if tied else "1")
    add_number(form, study, "time", tr("mission time"))
    add_number(form, study, "confidence")


SPARES = Kind(
    "package-variant-closed",
    mark("How many spares to hold, so that the stock does not run short."),
    _build,
    _start,
)
