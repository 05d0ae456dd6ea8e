"""The Availability dock: the figures of a system that is repaired."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy, QToolButton, QWidget

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.docks.results import require_path
from rbd_editor.gui.docks.sections_view import SectionsView
from rbd_editor.gui.inspector.fields import NumberField
from rbd_editor.gui.widgets import configured, lay_out_panel, plain_label
from rbd_editor.model.lenses import setting
from rbd_editor.model.project import Project
from rbd_editor.present.repair import view_sections
from rbd_editor.present.sections import Note, Section

_VIEWS = {
    "availability": mark("Availability"),
    "maintainability": mark("Maintainability"),
    "markov": mark("Markov chain"),
}


class AvailabilityPanel(QWidget):
    simulation_wanted = Signal()

    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.document = analyst.document
        self.sections: list[Section] = []
        self.view = configured(SectionsView(notes_apart=True), accessibleName=tr("Availability"))
        self.kind = configured(QComboBox(), accessibleName=tr("Figures to show"))
        for name, label in _VIEWS.items():
            self.kind.addItem(tr(label), name)
        self.remark = plain_label(soft=True, wrap=True)
        self.remark.hide()
        simulate = configured(QToolButton(autoRaise=True), text=tr("Simulate…"))
        simulate.setToolTip(tr("Takes any laws, and counts crews, spares, delays and costs."))
        simulate.clicked.connect(self.simulation_wanted)
        self._crews = self._field("crews", tr("Crews"), tr("no limit"))
        since = self._field("availability_since", tr("From"), "")
        lay_out_panel(
            self, [self.kind, *self._crews, *since, None, simulate], self.remark, self.view
        )
        self.document.changed.connect(self._follow)
        self.setFocusProxy(self.view)

        self.feed = analyst.feed(self._job, rank=4)
        self.kind.currentIndexChanged.connect(self.feed.refresh)
        self.feed.delivered.connect(self._show)
        self.feed.failed.connect(self._show_failure)
        self.feed.went_stale.connect(lambda: self._show(self.sections, stale=True))

    def _follow(self) -> None:
        for widget in self._crews:
            widget.setVisible(not rules_of(self.document.diagram).no_blocks)

    def _job(self) -> Job:
        view = self.kind.currentData()

        def job(system: System) -> list[Section]:
            require_path(system)
            return view_sections(system, view)

        return job

    def _field(self, name: str, label: str, empty: str) -> tuple[QWidget, QWidget]:
        field = NumberField(self.document, setting(name), Project.described_fields()[name], empty)
        field.editor.setFixedWidth(10 * field.fontMetrics().averageCharWidth())
        field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        field.said.connect(self._say)
        self.document.changed.connect(field.refresh)
        field.refresh()
        return plain_label(label), field

    def _say(self, text: str) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))

    def _show(self, sections: list[Section], stale: bool = False) -> None:
        self.sections = sections
        if sections:
            self.view.show_sections((), [(section, stale) for section in sections])

    def _show_failure(self, message: str) -> None:
        self.sections = []
        self.view.show_sections([Note(message)], [])
