"""The inputs of a study of stress and strength."""

import contextlib
from collections.abc import Callable
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.subjects import Maintained, life_of, maintained_blocks
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_parameters, shape_of
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.outcome_rows import selected_block
from rbd_editor.gui.studies.rows import add_block_row
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.lifedata.stress_strength import law_of
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.interference import StressStrengthStudy


def _has_the_law(project: Project, block: Maintained) -> bool:
    return isinstance(project.resolve(life_of(block)), StressStrength)


def _can_follow(project: Project, study: StressStrengthStudy) -> bool:
    with contextlib.suppress(RbdError):
        return isinstance(law_of(project, study.replaced(life=None)), StressStrength)
    return False


def _own_copy(project: Project, study: StressStrengthStudy) -> Law:
    with contextlib.suppress(RbdError):
        if isinstance(law := law_of(project, study), StressStrength):
            return law
    return StressStrength.typical(1)


def _start(document: Document) -> dict[str, Any]:
    project = document.project
    suited = (b for b in maintained_blocks(project, document.diagram) if _has_the_law(project, b))
    block = selected_block(document) or next(suited, None)
    place = {"diagram": document.diagram.name, "block": block.id} if block else {}
    return (
        place
        if block and _has_the_law(project, block)
        else place | {"life": StressStrength.typical(1)}
    )


def _inputs(project: Project, old: StressStrengthStudy, block: Maintained | None) -> dict[str, Any]:
    """Laws that were typed here stay, to be given to the block."""
    if old.life is not None or (block and _has_the_law(project, block)):
        return {}
    return {"life": _own_copy(project, old)}


def _build(form: Form, study: Lens) -> None:
    def button(text: str, law: Callable[[Project], Law | None]) -> None:
        form.buttons((text, lambda: form.attempt(text, lambda p: life.put(p, law(p)))))

    add_block_row(form, study, _inputs)
    life = study.field("life")
    form.assume(lambda project: shape_of(life.get(project)))
    now = study.get(form.document.project)
    if not isinstance(now.life, StressStrength):
        if now.block and now.life is None:
            form.remark(tr("The study follows the block's law."))
        button(tr("Try other laws"), lambda project: _own_copy(project, study.get(project)))
        return
    add_parameters(form, life, now.life, timed=False)
    form.assume(lambda project: _can_follow(project, study.get(project)))
    if _can_follow(form.document.project, now):
        button(tr("Follow the block's law"), lambda project: None)


STRESS_STRENGTH = Kind(
    "weight",
    mark("How far a strength lies above the stress on it, and the chance that it holds."),
    _build,
    _start,
    width=21,
)
