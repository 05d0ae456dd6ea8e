"""The Cut sets dock: the smallest groups of blocks that fail the system, or keep it working."""

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from rbd_editor.analysis.minimal_sets import minimal_sets_of
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.gui.analyst import Analyst, Job
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.ranked_table import RankedTable
from rbd_editor.gui.docks.result_export import export_button
from rbd_editor.gui.docks.results import require_blocks
from rbd_editor.gui.widgets import configured, lay_out_panel, plain_label
from rbd_editor.present.minimal_sets import count_text, sets_table, single_points_note
from rbd_editor.present.sections import Table

_MOST_LISTED = 200


class CutSetsPanel(QWidget):
    def __init__(self, analyst: Analyst, canvas: Canvas) -> None:
        super().__init__()
        self.kind = configured(QComboBox(), accessibleName=tr("Kind of set"))
        self.kind.addItems([tr("Cut sets"), tr("Path sets")])
        self.order = QSpinBox(minimum=0, maximum=999, prefix=tr("order ≤") + " ")
        configured(self.order, accessibleName=tr("Highest order"), specialValueText=tr("any order"))
        self.count, self.single_points = plain_label(), plain_label(wrap=True)
        self.single_points.setMaximumHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.table = RankedTable(tr("Minimal sets"), canvas)
        lay_out_panel(
            self,
            [self.kind, self.order, self.count, None, export_button(self.table.export)],
            self.table,
            self.single_points,
        )
        self.feed = analyst.feed(self._job, rank=6)
        self.feed.delivered.connect(self._show)
        self.feed.failed.connect(self._show_failure)
        self.feed.went_stale.connect(self.table.dim)
        self.kind.currentIndexChanged.connect(self.feed.refresh)
        self.order.valueChanged.connect(self.feed.refresh)

    def _job(self) -> Job:
        cuts, order = not self.kind.currentIndex(), self.order.value() or None

        def job(system: System) -> tuple[Table, str, str]:
            system = require_blocks(system)
            result = minimal_sets_of(system, cuts, None, order, _MOST_LISTED)
            count = count_text(result)
            if result.count > len(result.sets):
                count += " " + tr("Listed: {n}.", n=len(result.sets))
            return sets_table(system, result), count, single_points_note(system, result).text * cuts

        return job

    def _show(self, result: tuple[Table, str, str]) -> None:
        table, count, single_points = result
        self.table.has_cuts = not self.kind.currentIndex()
        self.table.show_table(table)
        self.count.setText(count)
        self.single_points.setText(single_points)

    def _show_failure(self, message: str) -> None:
        self.table.show_message(message)
        self.count.clear()
        self.single_points.clear()
