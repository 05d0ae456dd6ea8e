"""The Sweep dock: vary one parameter, plot a system figure, and solve for a target."""

from typing import Any

from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from rbd_editor.analysis.sweeping import Sweeper
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.appearance import appearance, icon
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.docks.plot_export import export_plot
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.docks.results import require_path
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.fields import NumberField
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.form_host import FormHost
from rbd_editor.gui.widgets import configured, plain_label
from rbd_editor.model.lenses import Lens
from rbd_editor.model.parameters import Parameter, parameters_of, sweep_in, swept_parameter
from rbd_editor.model.project import Project
from rbd_editor.model.settings import Sweep
from rbd_editor.present.sweep import SWEPT_FIGURES, SweepView, sweep_view

# A block's id and a law's name, of which at most one is given.
_Subject = tuple[str | None, str | None]


def _compute(system: System) -> SweepView:
    require_path(system)
    if not (sweep := sweep_in(system.project, system.diagram)):
        raise InputError(
            tr("Choose what to vary. Give a target to solve for the value that meets it.")
        )
    return sweep_view(Sweeper(system, sweep))


def with_subject(document: Document, subject: _Subject | None) -> Project:
    """The project, sweeping the first parameter of the subject, towards the same target."""
    project, old = document.project, document.project.sweep
    if subject is None or (old and subject == (old.block, old.law)):
        return project if subject else project.replaced(sweep=None)
    block, law = subject
    if not (name := next(iter(parameters_of(project, document.diagram, block, law)), None)):
        raise InputError(tr(rules_of(document.diagram).no_parameter))
    old = old or Sweep(parameter=name, target=project.required_reliability)
    return project.replaced(
        sweep=old.changed(block=block, law=law, parameter=name, low=None, high=None)
    )


class SweepPanel(QWidget):
    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.document = analyst.document
        self.solved: float | None = None
        self.form = FormHost(self.document, lambda: self.document.diagram.name, _build_form)
        self.form.setFixedWidth(15 * self.fontMetrics().height())
        self.view = PlotView(tr("Sweep"))
        self.answer = plain_label(wrap=True)
        self.apply = configured(
            QToolButton(), text=tr("Apply"), toolTip=tr("Give the parameter this value.")
        )
        self.export = configured(
            QToolButton(autoRaise=True), text=tr("Export…"), toolTip=tr("Export…")
        )
        self._lay_out()
        self._paint_icon()
        appearance().changed.connect(self._paint_icon)
        self.feed = analyst.feed(lambda: _compute, rank=5)
        self.feed.delivered.connect(self._show)
        self.feed.failed.connect(self._show_failure)
        self.feed.went_stale.connect(self.view.dim)
        self.feed.went_stale.connect(self.answer.clear)
        self.apply.clicked.connect(self._apply)
        self.export.clicked.connect(lambda: export_plot(self.view))

    def set_wanted(self, wanted: bool) -> None:
        self.feed.set_wanted(wanted)
        self.form.set_wanted(wanted)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.form.focus_on()

    def _paint_icon(self) -> None:
        self.export.setIcon(icon("export"))

    def _lay_out(self) -> None:
        foot = QHBoxLayout()
        foot.addWidget(self.answer, 1)
        foot.addWidget(self.apply)
        foot.addWidget(self.export)
        self.view.setMinimumHeight(60)
        right = QVBoxLayout()
        right.setSpacing(0)
        right.addWidget(self.view)
        right.addLayout(foot)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 2, 2)
        row.setSpacing(2)
        row.addWidget(self.form)
        row.addLayout(right)

    def _show(self, view: SweepView) -> None:
        self.solved = view.solution.value if view.solution else None
        self.view.show_plot(view.plot)
        self.answer.setText(view.answer.text if view.answer else "")
        self.apply.setVisible(self.solved is not None)
        self.export.show()

    def _show_failure(self, message: str) -> None:
        self.view.show_message(message)
        self.answer.clear()
        self.apply.hide()
        self.export.hide()

    def _apply(self) -> None:
        project = self.document.project
        if project.sweep and self.solved is not None and not self.feed.pending:
            lens = swept_parameter(project, self.document.diagram, project.sweep).lens
            self.document.apply(tr("Apply the solution"), lens.put(project, self.solved))


def _field(name: str, *cleared: str) -> Lens:
    """`cleared` are the fields that lose their meaning when this one changes."""

    def put(project: Project, value: Any) -> Project:
        assert project.sweep
        stale = {} if value == getattr(project.sweep, name) else dict.fromkeys(cleared)
        return project.replaced(sweep=project.sweep.changed(**{name: value}, **stale))

    return Lens(lambda project: getattr(project.sweep, name), put)


def _parameters(document: Document) -> dict[str, Parameter]:
    sweep = document.project.sweep
    try:
        return (
            parameters_of(document.project, document.diagram, sweep.block, sweep.law)
            if sweep
            else {}
        )
    except InputError:
        return {}


def _subjects(document: Document) -> list[tuple[str, _Subject | None]]:
    return [
        (tr("Nothing"), None),
        (tr("Mission time"), (None, None)),
        *((tr("Law {name}", name=name), (None, name)) for name in document.project.laws),
        *((block.label, (block.id, None)) for block in document.diagram.blocks),
    ]


def _build_form(form: Form) -> None:
    document = form.document
    form.assume(
        lambda project: (_subjects(document), list(_parameters(document)), bool(project.baseline))
    )
    subject = Lens(
        lambda project: project.sweep and (project.sweep.block, project.sweep.law),
        lambda project, chosen: with_subject(document, chosen),
    )
    form.choice(tr("Vary"), subject, _subjects(document)).setPlaceholderText("")
    sweep, parameters = document.project.sweep, _parameters(document)
    if not (sweep and parameters):
        return
    form.assume(lambda p: p.sweep and (p.sweep.parameter, p.sweep.figure, p.sweep.match_baseline))
    options = [(parameter.label, name) for name, parameter in parameters.items()]
    form.choice(tr("Parameter"), _field("parameter", "low", "high"), options).setPlaceholderText("")
    if parameter := parameters.get(sweep.parameter):
        ends = ((mark("From"), "low"), (mark("To"), "high"))
        fields = [
            NumberField(
                document, _field(name), About(label, parameter.dimension), tr(label).lower()
            )
            for label, name in ends
        ]
        for field in fields:
            field.unit.setMaximumWidth(0)
        form.fields(tr("Range"), fields)
    figures = [(tr(label), name) for name, label in SWEPT_FIGURES.items()]
    form.choice(tr("Figure"), _field("figure", "target"), figures)
    if document.project.baseline or sweep.match_baseline:
        form.choice(
            tr("Meet"),
            _field("match_baseline"),
            [(tr("A target"), False), (tr("The baseline"), True)],
        )
    if not sweep.match_baseline:
        dimension = Dimension.TIME if sweep.figure == "mttf" else Dimension.PROBABILITY
        form.number(About(mark("Target"), dimension), _field("target"), empty=tr("none"))
