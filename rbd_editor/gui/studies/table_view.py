"""A table of results, which can be copied and exported."""

import re

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QTableView

from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.writing import Value, table_text
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.ranked_table import RankedTable
from rbd_editor.gui.tables.files import export_table
from rbd_editor.gui.widgets import configured
from rbd_editor.present.sections import BAR_COLUMN, Table

_MOST_ROWS_SHOWN = 17
_ROOM = 460
_NUMBER = re.compile(r"-?\d[\d.]*(e-?\d+)?")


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

    def copy(self) -> None:
        """The selected rows, or else all."""
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        QApplication.clipboard().setText(table_text(self._values(chosen)))

    def export(self) -> None:
        export_table(self, self._values([]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _values(self, chosen: list[int]) -> list[list[Value]]:
        table = self.rows.table
        first_number = len(table.headings) - table.numeric_columns
        rows = [table.rows[row] for row in chosen] or table.rows
        headings: list[Value] = [*table.headings]
        return [headings] + [
            [
                float(cell) if place >= first_number and _NUMBER.fullmatch(cell) else cell
                for place, cell in enumerate(row)
            ]
            for row in rows
        ]

    def _light(self, index: QModelIndex) -> None:
        """The canvas is out of sight, so its selection is left alone."""
