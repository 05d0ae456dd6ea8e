"""A table of results, which can be copied and exported."""

import csv
import io
import re

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QTableView

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.csv_table import inert
from rbd_editor.formats.files import write_atomically
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.docks.ranked_table import RankedTable
from rbd_editor.gui.widgets import configured, show_error
from rbd_editor.present.sections import BAR_COLUMN, Table

_MOST_ROWS_SHOWN = 17
_ROOM = 460
_NUMBER = re.compile(r"-\d[\d.]*(e-?\d+)?")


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
        QApplication.clipboard().setText(self._text("\t", chosen))

    def export(self) -> None:
        if path := ask_to_save(self, tr("Export Table"), tr("table"), {".csv": tr("CSV table")}):
            try:
                write_atomically(path, self._text(",", []).encode("utf-8-sig"))
            except RbdError as error:
                show_error(self, str(error))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _text(self, separator: str, chosen: list[int]) -> str:
        table, text = self.rows.table, io.StringIO()
        rows = [table.headings, *([table.rows[row] for row in chosen] or table.rows)]
        csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
            [cell if _NUMBER.fullmatch(cell) else inert(cell) for cell in row] for row in rows
        )
        return text.getvalue()

    def _light(self, index: QModelIndex) -> None:
        """The canvas is out of sight, so its selection is left alone."""
