"""The inputs of a study of voting."""

import contextlib
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.channels import dangerous_figure
from rbd_editor.design.subjects import Maintained
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_block_row, add_number
from rbd_editor.model.blocks import Component, Group
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import VotingStudy

_USUAL_CHANNEL = 0.01
_USUAL_LIMITS = {"max_dangerous": 1e-4, "max_safe": 0.01}


def _start(document: Document) -> dict[str, Any]:
    """The selected block, or else a group that votes already."""
    selected = [b for b in document.selected_equipment() if isinstance(b, Component | Group)]
    groups = [b for b in document.diagram.blocks if isinstance(b, Group) and b.rule == "k_of_n"]
    for block in selected or [group for group in groups if 1 < group.k < group.n]:
        place = {"diagram": document.diagram.name, "block": block.id}
        return {**place, **_beta_of(block), **_USUAL_LIMITS}
    return {"dangerous": _USUAL_CHANNEL, **_USUAL_LIMITS}


def _beta_of(block: Maintained) -> dict[str, Any]:
    return {"beta": block.beta} if isinstance(block, Group) and block.beta else {}


def _inputs(project: Project, old: VotingStudy, block: Maintained | None) -> dict[str, Any]:
    """A study that leaves its block keeps that block's figure as its own."""
    if block:
        return {"dangerous": None, **_beta_of(block)}
    with contextlib.suppress(RbdError):
        return {"dangerous": float(f"{dangerous_figure(project, old):.9g}")}
    return {"dangerous": _USUAL_CHANNEL}


def _build(form: Form, study: Lens) -> None:
    form.heading(tr("Failure of one channel"))
    add_block_row(form, study, _inputs)
    if study.get(form.document.project).block is None:
        add_number(form, study, "dangerous")
    add_number(form, study, "safe")
    add_number(form, study, "beta")
    form.heading(tr("Limits of the system"))
    add_number(form, study, "max_dangerous", tr("no limit"))
    add_number(form, study, "max_safe", tr("no limit"))
    add_number(form, study, "up_to")


VOTING = Kind(
    "vote-outline",
    mark("The smallest m-of-n vote that seldom fails to trip, and seldom trips falsely."),
    _build,
    _start,
    width=23,
)
