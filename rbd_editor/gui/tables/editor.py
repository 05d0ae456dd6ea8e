"""A table of inputs in a form, which behaves as a spreadsheet does."""

import csv
import io
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHBoxLayout, QTableView, QToolButton

from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.files import read_bytes
from rbd_editor.formats.tables.reading import naming
from rbd_editor.formats.tables.survey import has_headings
from rbd_editor.formats.tables.writing import table_text
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.tables.files import ask_for_table, export_table
from rbd_editor.gui.tables.preview import read_or_ask
from rbd_editor.gui.tables.sheet import Sheet
from rbd_editor.gui.tables.sheet_model import SheetModel
from rbd_editor.gui.widgets import configured

_FEWEST_ROWS_SHOWN = 4


def add_table(form: Form, name: str, sheet: Sheet, most_rows: int = 12) -> "TableEditor":
    """It grows to `most_rows`, and then scrolls."""
    editor, bar = TableEditor(form, name, sheet, most_rows), QHBoxLayout()
    entries: list[tuple[object, str, Callable[[], object]]] = [
        (sheet.take, tr("Import…"), editor.import_file),
        (True, tr("Paste"), editor.paste),
        (True, tr("Export…"), editor.export),
        (sheet.new_row, tr("Delete rows"), editor.delete_rows),
    ]
    for _, text, run in (entry for entry in entries if entry[0]):
        button = configured(QToolButton(autoRaise=True), text=text)
        button.clicked.connect(lambda _checked=False, run=run: run())
        bar.addWidget(button)
    bar.addStretch()
    form.rows.addRow(editor)
    form.rows.addRow(bar)
    editor.cells.said.connect(form.remark_row())
    form.follow(editor.follow)
    return editor


class TableEditor(QTableView):
    def __init__(self, form: Form, name: str, sheet: Sheet, most_rows: int) -> None:
        super().__init__(wordWrap=False)
        configured(self, accessibleName=name)
        self.document, self.sheet, self._most_rows = form.document, sheet, most_rows
        self.cells = SheetModel(form.document, sheet, self)
        self.setModel(self.cells)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.horizontalHeader().setStretchLastSection(True)

    def follow(self) -> None:
        self.cells.follow()
        header, letter = self.horizontalHeader(), self.fontMetrics().averageCharWidth()
        for column in range(self.cells.columnCount()):
            width = max(self.sizeHintForColumn(column) + letter, header.sectionSizeHint(column))
            self.setColumnWidth(column, min(width, 24 * letter))
        rows = min(max(self.cells.rowCount(), _FEWEST_ROWS_SHOWN), self._most_rows)
        self.setFixedHeight(
            header.sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + self.horizontalScrollBar().sizeHint().height()
            + 2 * self.frameWidth()
        )

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self.state() != QTableView.State.EditingState:
            keys = QKeySequence.StandardKey
            handlers = {keys.Copy: self.copy, keys.Paste: self.paste, keys.Delete: self.clear_cells}
            for key, run in handlers.items():
                if event.matches(key) and event.type() != QEvent.Type.KeyRelease:
                    event.accept()
                    if event.type() == QEvent.Type.KeyPress:
                        run()
                    return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            return
        here = self.currentIndex()
        self.commit()
        if (below := self.cells.index(here.row() + 1, here.column())).isValid():
            self.setCurrentIndex(below)

    def commit(self) -> None:
        if self.state() == QTableView.State.EditingState:
            self.setFocus()

    def copy(self) -> None:
        """Whole rows go with their headings."""
        chosen = [index for index in self.selectedIndexes() if index.row() < len(self.cells.rows)]
        rows, columns = sorted({i.row() for i in chosen}), sorted({i.column() for i in chosen})
        values = self.sheet.values(self.document.project, rows)
        if len(columns) < self.cells.columnCount():
            values = [[row[column] for column in columns] for row in values[1:]]
        QApplication.clipboard().setText(table_text(values))

    def paste(self) -> None:
        """Rows under headings replace the table; other cells go in from the current one."""
        text = QApplication.clipboard().text()
        if self.sheet.layout and has_headings(text, self.sheet.layout):
            self._take(tr("The clipboard"), lambda: text)
            return
        top, left = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        try:
            rows = [
                row for row in csv.reader(io.StringIO(text, newline=""), delimiter="\t") if any(row)
            ]
        except csv.Error:
            rows = []
        if not rows:
            self.cells.said.emit(tr("The clipboard holds no table."), True)
            return
        texts = [
            (top + i, left + j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row)
        ]
        self.cells.attempt(tr("Paste cells"), lambda project: self.sheet.with_texts(project, texts))

    def clear_cells(self) -> None:
        if self.sheet.new_row and self.selectionModel().selectedRows():
            self.delete_rows()
            return
        rows = len(self.cells.rows)
        texts = [(i.row(), i.column(), "") for i in self.selectedIndexes() if i.row() < rows]
        self.cells.attempt(tr("Clear cells"), lambda project: self.sheet.with_texts(project, texts))

    def delete_rows(self) -> None:
        gone = {index.row() for index in self.selectedIndexes()}
        kept = tuple(row for place, row in enumerate(self.cells.rows) if place not in gone)
        remark = "" if gone else tr("Select the rows to delete.")
        self.clearSelection()
        self.cells.attempt(
            tr("Delete rows"), lambda project: self.sheet.rows.put(project, kept), remark
        )

    def import_file(self) -> None:
        if path := ask_for_table(self):
            self._take(path.name, lambda: read_bytes(path))

    def export(self) -> None:
        export_table(self, self.sheet.values(self.document.project))

    def _take(self, name: str, read: Callable[[], bytes | str]) -> None:
        layout, take = self.sheet.layout, self.sheet.take
        assert layout and take
        try:
            with naming(name):
                rows = read_or_ask(self, name, read(), layout, self.document.project.time_unit)
                if not rows:
                    return
                try:
                    project = take(self.document.project, rows)
                except ValueError as error:
                    raise InputError(why_refused(error)) from None
        except RbdError as error:
            self.cells.said.emit(str(error), True)
            return
        count = tr_n("{n} row was read.", "{n} rows were read.", len(rows.entries))
        self.cells.attempt(tr("Import table"), lambda _: project, " ".join([count, *rows.remarks]))
