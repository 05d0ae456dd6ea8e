"""Lets a worksheet have the whole page of a study, in turn with the inputs and results."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.gui.studies.runner import StudyRunner
from rbd_editor.gui.widgets import configured
from rbd_editor.model.studies.fmeca import FmecaStudy

if TYPE_CHECKING:
    from rbd_editor.gui.studies.fmeca.worksheet import Worksheet


class WorksheetTabs(QWidget):
    """For any other study it shows just `results`. The worksheet is made when first needed."""

    def __init__(self, runner: StudyRunner, results: QWidget) -> None:
        super().__init__()
        self.runner, self.results = runner, results
        self.worksheet: Worksheet | None = None
        self.bar = configured(QTabBar(drawBase=False), accessibleName=tr("Parts of the study"))
        self.bar.addTab(tr("Worksheet"))
        self.bar.addTab(tr("Results"))
        self.bar.hide()
        self._top, self._column = QHBoxLayout(), QVBoxLayout(self)
        self._top.addWidget(self.bar)
        self._top.addStretch()
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addLayout(self._top)
        self._column.addWidget(results, 1)
        self.bar.currentChanged.connect(self._turn)
        runner.changed.connect(self._follow)

    @property
    def shows_worksheet(self) -> bool:
        return isinstance(self.runner.document.study, FmecaStudy) and not self.bar.currentIndex()

    def _turn(self) -> None:
        if self.worksheet:
            self.worksheet.table.commit()
        self._follow()

    def _follow(self) -> None:
        shown = self.shows_worksheet
        if shown and not self.worksheet:
            from rbd_editor.gui.studies.fmeca.worksheet import Worksheet

            self.worksheet = Worksheet(self.runner)
            self._top.addWidget(self.worksheet.tools, 100)
            self._column.addWidget(self.worksheet, 1)
        self.bar.setVisible(isinstance(self.runner.document.study, FmecaStudy))
        self.results.setVisible(not shown)
        if self.worksheet:
            if shown:
                self.worksheet.follow()
            self.worksheet.setVisible(shown)
            self.worksheet.tools.setVisible(shown)
        if page := self.parentWidget():
            page.setFocusProxy(self.worksheet if shown else None)  # type: ignore[arg-type]
