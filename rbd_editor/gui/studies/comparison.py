"""The inputs of a comparison of designs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.candidates import whole_designs
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.widgets import configured, tooltip
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project


def _is_chosen(study: Lens, name: str) -> Lens:
    def chosen(project: Project) -> set[str]:
        names = study.get(project).designs
        return set(whole_designs(project) if names is None else names)

    def put(project: Project, wanted: bool) -> Project:
        names = chosen(project) | {name} if wanted else chosen(project) - {name}
        ordered = tuple(diagram.name for diagram in project.diagrams if diagram.name in names)
        return study.field("designs").put(project, ordered)

    return Lens(lambda project: name in chosen(project), put)


def _add_tick(form: Form, label: str, lens: Lens) -> None:
    metrics = form.fontMetrics()
    text = metrics.elidedText(one_line(label), Qt.TextElideMode.ElideMiddle, 15 * metrics.height())
    box = configured(QCheckBox(text.replace("&", "&&")), accessibleName=label)
    box.setToolTip("" if text == label else tooltip(label))
    box.clicked.connect(
        lambda on: form.attempt(tr("Choose designs"), lambda project: lens.put(project, on))
    )
    form.rows.addRow(box)
    form.follow(lambda: box.setChecked(lens.get(form.document.project)))


def _build(form: Form, study: Lens) -> None:
    form.assume(lambda project: ([d.name for d in project.diagrams], bool(project.baseline)))
    project = form.document.project
    for diagram in project.diagrams:
        _add_tick(form, diagram.name, _is_chosen(study, diagram.name))
    if project.baseline:
        _add_tick(form, tr("The pinned baseline"), study.field("with_baseline"))


COMPARISON = Kind(
    "chart-multiline",
    mark("Several diagrams side by side, and the times at which their curves cross."),
    _build,
    lambda document: {},
)
