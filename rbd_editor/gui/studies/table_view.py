"""A table of results, which can be copied and exported."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from rbd_editor.common.i18n import tr
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.ranked_table import RankedTable
from rbd_editor.gui.widgets import configured
from rbd_editor.present.sections import BAR_COLUMN, Table

_MOST_ROWS_SHOWN = 17
_ROOM = 460


class TableView(RankedTable):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(tr("Table of results"), canvas)
        configured(self, alternatingRowColors=True)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self._bars, self._plain = self.itemDelegateForColumn(BAR_COLUMN), QStyledItemDelegate(self)

    def show_table(self, table: Table, message: str = "") -> None:
        self.setItemDelegateForColumn(BAR_COLUMN, self._bars if table.bars else self._plain)
        self.rows.show(table)
        header, letter = self.horizontalHeader(), self.fontMetrics().averageCharWidth()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setStretchLastSection(True)
        header.setDefaultAlignment(self.verticalHeader().defaultAlignment())
        widths = []
        for column in range(len(table.headings)):
            width = max(self.sizeHintForColumn(column), header.sectionSizeHint(column))
            widths.append(min(width + 2 * letter, 40 * letter))
            self.setColumnWidth(column, widths[-1])
        # Beside a plot it is the plot that gives way.
        self.setMinimumWidth(min(sum(widths) + self.verticalScrollBar().sizeHint().width(), _ROOM))
        rows = min(len(table.rows), _MOST_ROWS_SHOWN)
        self.setFixedHeight(
            header.sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + self.horizontalScrollBar().sizeHint().height()
        )

    def _light(self, index: QModelIndex) -> None:
        """The canvas is out of sight, so its selection is left alone."""
