"""Shows a ranked table with its bars. Choosing a row selects its blocks on the canvas."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QTableView

from rbd_editor.formats.tables.writing import table_text
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.docks.result_export import refuse_stale
from rbd_editor.gui.document import Selection
from rbd_editor.gui.tables.files import export_table
from rbd_editor.gui.widgets import configured, tooltip
from rbd_editor.present.sections import BAR_COLUMN, Table
from rbd_editor.present.table_values import table_values

_TOP = QModelIndex()
_NOTHING = Table((), ())


class RankedTable(QTableView):
    # Whether a row is a cut set, which a fault tree follows up to its top.
    has_cuts = False

    def __init__(self, name: str, canvas: Canvas) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        configured(self, accessibleName=name, tabKeyNavigation=False)
        self.canvas = canvas
        self.rows = _Rows(self)
        self.message = ""
        self.setModel(self.rows)
        self.setItemDelegateForColumn(BAR_COLUMN, _Bars(self.rows))
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.clicked.connect(self._light)
        self.selectionModel().selectionChanged.connect(lambda: self._light(self.currentIndex()))

    def show_table(self, table: Table, message: str = "") -> None:
        self.message = message
        self.rows.show(table)
        if not table.headings:
            return
        header, letter = self.horizontalHeader(), self.fontMetrics().averageCharWidth()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.resizeColumnsToContents()
        self.setColumnWidth(BAR_COLUMN, 16 * letter)
        others = header.length() - self.columnWidth(0)
        self.setColumnWidth(0, max(17 * letter, self.width() - others - 18))

    def show_message(self, message: str) -> None:
        self.show_table(_NOTHING, message)

    def dim(self) -> None:
        self.rows.stale = True
        self.viewport().update()

    def copy(self) -> None:
        """The selected rows, or else all."""
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        QApplication.clipboard().setText(table_text(table_values(self.rows.table, chosen)))

    def export(self) -> None:
        if self.rows.stale or not self.rows.table.headings:
            refuse_stale(self)
        else:
            export_table(self, table_values(self.rows.table))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.setPen(QColor(theme().soft_ink))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.viewport().rect().adjusted(8, 0, -8, 0), flags, self.message)

    def _light(self, index: QModelIndex) -> None:
        if index.isValid():
            self.canvas.document.select(Selection.of(self.rows.table.blocks[index.row()]))
            if self.has_cuts:
                self.canvas.light(self.canvas.document.selection.nodes)
            self.canvas.reveal(self.canvas.document.selection)


class _Rows(QAbstractTableModel):
    table = _NOTHING
    stale = False

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.stale = table, False
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.table.headings[section] if wanted else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.table.rows[index.row()][0])
        if role == Qt.ItemDataRole.ForegroundRole and self.table.tones and not self.stale:
            return QColor(theme().colour_of(self.table.tones[index.row()]))
        return (
            QColor(theme().grid) if role == Qt.ItemDataRole.ForegroundRole and self.stale else None
        )


class _Bars(QStyledItemDelegate):
    def __init__(self, rows: _Rows) -> None:
        super().__init__(rows)
        self.rows = rows

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        bar = QRectF(option.rect).adjusted(0, 2, 0, -2)
        bar.setWidth(bar.width() * self.rows.table.bars[index.row()])
        colour = QColor(theme().accent)
        colour.setAlpha(75)
        painter.fillRect(bar, colour)
        super().paint(painter, option, index)
