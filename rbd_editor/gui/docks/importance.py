"""The Importance dock: which blocks matter most, now and over time."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QStackedWidget, QWidget

from rbd_editor.analysis.importance import MEASURES, importance_of
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.plot_export import export_plot
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.docks.ranked_table import RankedTable
from rbd_editor.gui.docks.result_export import export_button
from rbd_editor.gui.docks.results import require_blocks
from rbd_editor.gui.widgets import configured, lay_out_panel, plain_label
from rbd_editor.present.importance import caveats, importance_plot, importance_table, meaning_of
from rbd_editor.present.sections import Plot, Table


class ImportancePanel(QWidget):
    def __init__(self, analyst: Analyst, canvas: Canvas) -> None:
        super().__init__()
        self.document = analyst.document
        self.measure = configured(QComboBox(), accessibleName=tr("Measure"))
        for number, (name, (label, meaning)) in enumerate(MEASURES.items()):
            self.measure.addItem(tr(label), name)
            self.measure.setItemData(number, tr(meaning), Qt.ItemDataRole.ToolTipRole)
        self.over_time, self.colour = QCheckBox(tr("Over time")), QCheckBox(tr("Colour the blocks"))
        self.table, self.view = RankedTable(tr("Importance"), canvas), PlotView(tr("Importance"))
        self.pages = QStackedWidget()
        self.pages.addWidget(self.table)
        self.pages.addWidget(self.view)
        self.meaning = plain_label(soft=True, wrap=True)
        lay_out_panel(
            self,
            [self.measure, self.over_time, self.colour, None, export_button(self._export)],
            self.pages,
            self.meaning,
        )
        self.feed = analyst.feed(self._job, rank=3)
        self.feed.delivered.connect(self._show)
        for page in (self.table, self.view):
            self.feed.failed.connect(page.show_message)
            self.feed.went_stale.connect(page.dim)
        self.measure.currentIndexChanged.connect(self.feed.refresh)
        self.measure.activated.connect(
            lambda: self._colour(True) if self.colour.isChecked() else None
        )
        self.over_time.toggled.connect(self.feed.refresh)
        self.colour.clicked.connect(self._colour)
        self.document.changed.connect(self._follow)

    def _job(self) -> Job:
        measure, over_time = self.measure.currentData(), self.over_time.isChecked()
        self.meaning.setText(tr(MEASURES[measure][1]))

        def job(system: System) -> tuple[Plot | Table, str]:
            system = require_blocks(system)
            if not system.blocks:
                raise InputError(tr("No block can fail."))
            present = importance_plot if over_time else importance_table
            remarks = [meaning_of(system, measure), *(note.text for note in caveats(system))]
            return present(system, importance_of(system), measure), " ".join(remarks)

        return job

    def _show(self, outcome: tuple[Plot | Table, str]) -> None:
        result, remark = outcome
        self.meaning.setText(remark)
        if isinstance(result, Plot):
            self.view.show_plot(result)
        else:
            self.table.show_table(result)
        self.pages.setCurrentIndex(isinstance(result, Plot))

    def _export(self) -> None:
        if self.pages.currentWidget() is self.view:
            export_plot(self.view)
        else:
            self.table.export()

    def _colour(self, on: bool) -> None:
        colouring = self.measure.currentData() if on else "own"
        self.document.apply(
            tr("Change colouring"), self.document.project.replaced(colouring=colouring)
        )

    def _follow(self) -> None:
        chosen = self.measure.findData(self.document.project.colouring)
        self.colour.setChecked(chosen >= 0)
        if chosen >= 0:
            self.measure.setCurrentIndex(chosen)
