"""The rows that the forms of several studies share."""

from collections.abc import Callable
from typing import Any

from rbd_editor.common.i18n import tr
from rbd_editor.design.subjects import Maintained, maintained_blocks
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.edits import replace_study


def study_lens(name: str) -> Lens:
    return Lens(
        lambda project: project.study(name),
        lambda project, study: replace_study(project, name, study),
    )


def add_number(form: Form, study: Lens, name: str, empty: str = "") -> None:
    about = study.get(form.document.project).described_fields()[name]
    form.number(about, study.field(name), empty)


def add_diagram_row(form: Form, study: Lens, optional: bool = False) -> None:
    """Left out where there is nothing to choose."""
    project = form.document.project
    form.assume(lambda p: ([d.name for d in p.diagrams], study.get(p).diagram is None))
    options: list[tuple[str, str | None]] = [(one_line(d.name), d.name) for d in project.diagrams]
    if optional:
        options.append((tr("None"), None))
    if len(options) > 1 or study.get(project).diagram is None:
        form.choice(tr("Diagram"), study.field("diagram"), options).setPlaceholderText("")


def add_block_row(
    form: Form,
    study: Lens,
    inputs: Callable[[Project, Any, Maintained | None], dict[str, Any]],
    none: str = "",
) -> None:
    """Offers the blocks of every diagram.

    `inputs` gives the values that change with the choice, from the study as it was and the new
    block, or None for none.
    """

    def choices(project: Project) -> dict[tuple[str, str], Maintained]:
        return {(d.name, b.id): b for d in project.diagrams for b in maintained_blocks(project, d)}

    def get(project: Project) -> object:
        now = study.get(project)
        return now.block and (now.diagram, now.block)

    def put(project: Project, choice: tuple[str, str] | None) -> Project:
        if choice == get(project):
            return project
        old = study.get(project)
        diagram, block = choice or (None, None)
        values = inputs(project, old, choice and choices(project)[choice])
        return study.put(project, old.changed(diagram=diagram, block=block, **values))

    def options(project: Project) -> list[tuple[str, tuple[str, str] | None]]:
        several = len(project.diagrams) > 1
        return [(none or tr("None: own inputs"), None)] + [
            (one_line(f"{place[0]} / {block.label}" if several else block.label), place)
            for place, block in choices(project).items()
        ]

    form.assume(lambda project: (options(project), study.get(project).block is None))
    chooser = form.choice(tr("Block"), Lens(get, put), options(form.document.project))
    chooser.setPlaceholderText(tr("deleted"))
