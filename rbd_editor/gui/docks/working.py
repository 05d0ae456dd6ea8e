"""The Working dock: how the number comes about."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QToolButton, QWidget

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.docks.results import require_path
from rbd_editor.gui.docks.sections_view import SectionsView
from rbd_editor.gui.inspector.form import Chooser
from rbd_editor.gui.widgets import configured, lay_out_panel, plain_label
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.petri import PetriNet
from rbd_editor.present.api import Explanation, explain_system
from rbd_editor.present.sections import Note


def _explain(system: System) -> Explanation:
    # What a net can reach is known before it has a down place.
    if not isinstance(system.diagram, PetriNet):
        require_path(system)
    return explain_system(system)


class WorkingPanel(QWidget):
    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self.document = analyst.document
        self.explanation: Explanation | None = None
        self.pivot = Chooser(tr("Pivot"))
        self.pivot.setMinimumContentsLength(16)
        self.view = configured(SectionsView(side_by_side=False), accessibleName=tr("Working"))
        self.copy_text = configured(QToolButton(autoRaise=True), text=tr("Copy formula"))
        self.copy_latex = configured(QToolButton(autoRaise=True), text=tr("Copy LaTeX"))
        self._controls = [plain_label(tr("Pivot")), self.pivot, self.copy_text, self.copy_latex]
        lay_out_panel(self, [*self._controls[:2], None, *self._controls[2:]], self.view)
        self.setFocusProxy(self.view)
        self.feed = analyst.feed(lambda: _explain, rank=7)
        self.feed.delivered.connect(self._show)
        self.feed.failed.connect(self._show_failure)
        self.feed.went_stale.connect(self._dim)
        self.pivot.activated.connect(self._choose_pivot)
        self.copy_text.clicked.connect(lambda: self._copy(latex=False))
        self.copy_latex.clicked.connect(lambda: self._copy(latex=True))

    def _show(self, explanation: Explanation | None) -> None:
        self.explanation = explanation
        for control in self._controls:
            control.setVisible(rules_of(self.document.diagram).has_pivots)
            control.setEnabled(bool(explanation and explanation.formula))
        self.pivot.clear()
        is_tree = isinstance(self.document.diagram, FaultTree)
        self.pivot.addItem(tr("Most uses") if is_tree else tr("Most links"), None)
        for block, label in explanation.pivots if explanation else ():
            self.pivot.addItem(label, block)
        self.pivot.setCurrentIndex(max(0, self.pivot.findData(self.document.project.pivot)))
        if explanation:
            self.view.show_sections((), [(section, False) for section in explanation.sections])

    def _show_failure(self, message: str) -> None:
        self._show(None)
        self.view.show_sections([Note(message)], [])

    def _dim(self) -> None:
        if self.explanation:
            self.view.show_sections((), [(section, True) for section in self.explanation.sections])

    def _choose_pivot(self) -> None:
        self.document.apply(
            tr("Change pivot"), self.document.project.replaced(pivot=self.pivot.currentData())
        )

    def _copy(self, latex: bool) -> None:
        if self.explanation:
            text = self.explanation.latex if latex else self.explanation.formula
            QGuiApplication.clipboard().setText(text or "")
