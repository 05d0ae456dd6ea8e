"""The rows that the forms of life tests and their plans share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from rbd_editor.common.i18n import tr
from rbd_editor.design.subjects import Maintained, maintained_blocks
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.rows import add_block_row
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Sheet, field_column
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_tests import FailureTime


def add_mode_row(
    form: Form,
    study: Lens,
    label: str,
    modes: Mapping[Any, str],
    mode_of: Callable[[Any], Any],
    switch: Callable[[Project, Any, Any], dict[str, Any]],
) -> Any:
    """A choice that decides which other inputs there are. Returns the present mode.

    `switch` gives the values that change, from the study as it was and the new mode.
    """

    def get(project: Project) -> Any:
        return mode_of(study.get(project))

    def put(project: Project, mode: Any) -> Project:
        if mode == get(project):
            return project
        old = study.get(project)
        return study.put(project, old.changed(**switch(project, old, mode)))

    form.assume(get)
    form.choice(label, Lens(get, put), [(text, mode) for mode, text in modes.items()])
    return get(form.document.project)


def add_failure_times(form: Form, study: Lens, most_rows: int) -> None:
    def new_row(rows: Sequence[FailureTime]) -> FailureTime:
        return rows[-1] if rows else FailureTime(time=0)

    rows, column = study.field("failure_times"), field_column(FailureTime, "time")
    add_table(form, tr("Times of failure"), Sheet(rows, lambda _: [column], new_row), most_rows)


def selected_block(document: Document) -> Maintained | None:
    blocks = maintained_blocks(document.project, document.diagram)
    return next((block for block in blocks if block.id in document.selection.nodes), None)


def about_the_selected_block(document: Document) -> dict[str, Any]:
    block = selected_block(document)
    return {"diagram": document.diagram.name, "block": block.id} if block else {}


def add_target_rows(form: Form, study: Lens, estimate: str) -> None:
    """The block that Apply changes, and which figure it gets."""
    form.heading(tr("Use for a block"))
    add_block_row(form, study, lambda project, old, block: {}, tr("None"))
    if study.get(form.document.project).block is not None:
        options = [(tr("The one-sided limit"), "limit"), (estimate, "estimate")]
        form.choice(tr("Give it"), study.field("use"), options)


def usual_time(project: Project) -> float:
    """The scale of a new study's sample."""
    return project.mission_time if 1e-90 < project.mission_time < 1e90 else 1000.0
