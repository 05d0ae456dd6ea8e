"""A table of inputs in a form, which behaves as a spreadsheet does."""

import functools
from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QItemSelectionModel, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMenu, QScrollArea, QToolButton

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.formats.files import read_bytes
from rbd_editor.formats.tables.reading import naming
from rbd_editor.formats.tables.survey import has_headings
from rbd_editor.formats.tables.writing import table_text
from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.tables.files import ask_for_table, export_table
from rbd_editor.gui.tables.grid import Grid
from rbd_editor.gui.tables.preview import read_or_ask
from rbd_editor.gui.tables.sheet import Sheet, cells_of
from rbd_editor.gui.tables.sheet_model import SheetModel
from rbd_editor.gui.widgets import configured

_FEWEST_ROWS_SHOWN = 2


def add_table(
    form: Form, name: str, sheet: Sheet, most_rows: int = 12, with_buttons: bool = True
) -> "TableEditor":
    """It grows to `most_rows`, and then scrolls."""
    editor, bar = TableEditor(form, name, sheet, most_rows), QHBoxLayout()
    entries: list[tuple[object, str, Callable[[], object]]] = [
        (sheet.take, tr("Import…"), editor.import_file),
        (True, tr("Paste"), editor.paste),
        (True, tr("Export…"), editor.export),
        (sheet.new_row, tr("Delete rows"), editor.delete_rows),
    ]
    for _, text, run in (entry for entry in entries if entry[0] and with_buttons):
        button = configured(QToolButton(autoRaise=True), text=text)
        button.pressed.connect(editor.commit)
        button.clicked.connect(lambda _checked=False, run=run: run())
        bar.addWidget(button)
    bar.addStretch()
    form.rows.addRow(editor)
    editor.cells.said.connect(form.remark_row())
    editor.cells.said.connect(lambda text, _wrong: editor.reveal(below=30) if text else None)
    form.rows.addRow(bar)
    form.follow(editor.follow)
    return editor


class TableEditor(Grid):
    def __init__(
        self, form: Form, name: str, sheet: Sheet, most_rows: int, cells: SheetModel | None = None
    ) -> None:
        super().__init__()
        configured(self, accessibleName=name)
        self.document, self.sheet, self._most_rows = form.document, sheet, most_rows
        self._form = form
        self._widths: list[int] = []
        self.cells = cells or SheetModel(form.document, sheet, self)
        self.setModel(self.cells)
        # Or each heading would look through all the rows, to learn whether its column is selected.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.cells, self))
        keys = QKeySequence.StandardKey
        self.commands = [
            (tr("Cut"), QKeySequence(keys.Cut), self.cut),
            (tr("Copy"), QKeySequence(keys.Copy), self.copy),
            (tr("Paste"), QKeySequence(keys.Paste), self.paste),
            (tr("Clear"), QKeySequence(keys.Delete), self.clear_cells),
            (tr("Fill down"), QKeySequence("Ctrl+D"), self.fill_down),
        ]
        if sheet.new_row:
            self.commands += [
                (tr("Insert row"), QKeySequence("Ctrl++"), self.insert_row),
                (tr("Delete rows"), QKeySequence("Ctrl+-"), self.delete_rows),
            ]

    def follow(self) -> None:
        self.cells.follow()
        header, letter = self.horizontalHeader(), self.fontMetrics().averageCharWidth()
        self._widths = [
            min(max(self.sizeHintForColumn(c) + letter, header.sectionSizeHint(c)), 24 * letter)
            for c in range(self.cells.columnCount())
        ]
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """The columns share the room that is left over."""
        spare = self.viewport().width() - sum(self._widths)
        for column, width in enumerate(self._widths):
            self.setColumnWidth(column, width + (max(spare, 0) + column) // len(self._widths))
        rows = min(max(self.cells.rowCount(), _FEWEST_ROWS_SHOWN), self._most_rows)
        height = (
            self.horizontalHeader().sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + self.horizontalScrollBar().sizeHint().height() * (spare < 0)
            + 2 * self.frameWidth()
        )
        if height != self.maximumHeight():
            self.setFixedHeight(height)
            # Or the form would measure itself by the height that the table had.
            self._form.rows.invalidate()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.reveal()

    def reveal(self, below: int = 0) -> None:
        """Scrolls the form to the current cell, or to so many pixels `below` the table."""

        def scroll() -> None:
            host, cell = self._form.parentWidget(), self.visualRect(self.currentIndex())
            y = self.height() + below if below else self.viewport().y() + cell.center().y()
            if host and isinstance(area := host.parentWidget(), QScrollArea):
                area.ensureVisible(0, self.y() + y, 0, cell.height())

        # By then the form has made room for a new row or a remark. A click needs no scrolling.
        if not QApplication.mouseButtons():
            QTimer.singleShot(0, self, scroll)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.commit()
        menu = QMenu(self)
        for text, key, run in self.commands:
            menu.addAction(f"{text}\t{key.toString(QKeySequence.SequenceFormat.NativeText)}", run)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    def _chosen(self) -> list[tuple[int, int]]:
        """From the ranges: Qt would ask the model about every cell of a long table."""
        ranges = self.selectionModel().selection()
        cells = {
            (row, column)
            for part in map(ranges.at, range(ranges.count()))
            for row in range(part.top(), min(part.bottom() + 1, len(self.cells.rows)))
            for column in range(part.left(), part.right() + 1)
        }
        return sorted(cells)

    def copy(self) -> None:
        """Only the whole table goes with its headings, since those replace a table when pasted."""
        if not (chosen := self._chosen()):
            return
        rows, columns = (sorted(set(places)) for places in zip(*chosen, strict=True))
        values = self.sheet.values(self.document.project, rows)
        if len(chosen) < len(self.cells.rows) * self.cells.columnCount():
            values = [[row[column] for column in columns] for row in values[1:]]
        QApplication.clipboard().setText(table_text(values))

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        """Rows under headings replace the table; other cells go in at the selection."""
        if self.is_table(text := QApplication.clipboard().text()):
            self._take(tr("The clipboard"), lambda: text)
            return
        rows, chosen = cells_of(text), self._chosen()
        here = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        top, left = chosen[0] if chosen else here
        if rows[:1] == self.sheet.values(self.document.project, ()):
            rows, top, left = rows[1:], 0, 0
        if not rows:
            self.cells.said.emit(tr("The clipboard holds no table."), True)
        elif chosen and len(rows) == len(rows[0]) == 1:
            self.cells.put(tr("Paste cells"), [(*cell, rows[0][0]) for cell in chosen])
        else:
            texts = [
                (i, j, cell) for i, row in enumerate(rows, top) for j, cell in enumerate(row, left)
            ]
            self.cells.put(tr("Paste cells"), texts)

    def is_table(self, text: str) -> bool:
        layout = self.sheet.layout
        return bool(layout and self.sheet.take and has_headings(text, layout))

    def fill_down(self) -> None:
        """From the first selected row, or from the row above if there is only one."""
        chosen = sorted((i.row(), i.column()) for i in self.selectedIndexes())
        if chosen and (source := chosen[0][0] - (chosen[0][0] == chosen[-1][0])) >= 0:
            texts = [(row, column, self.cells.text_at(source, column)) for row, column in chosen]
            self.cells.put(tr("Fill down"), texts)

    def clear_cells(self) -> None:
        chosen = self._chosen()
        has_whole_row = self.cells.columnCount() in Counter(row for row, _ in chosen).values()
        if self.sheet.new_row and has_whole_row:
            self.delete_rows()
        else:
            self.cells.put(tr("Clear cells"), [(*cell, "") for cell in chosen])

    def insert_row(self) -> None:
        rows, place, new_row = self.cells.rows, self.currentIndex().row(), self.sheet.new_row
        assert new_row
        place = len(rows) if place < 0 else place
        self.cells.attempt(
            tr("Insert row"),
            lambda p: self.sheet.rows.put(p, (*rows[:place], new_row(rows), *rows[place:])),
        )

    def delete_rows(self) -> None:
        if not (gone := {row for row, _ in self._chosen()}):
            self.cells.said.emit(tr("Select the rows to delete."), False)
            return
        kept = tuple(row for place, row in enumerate(self.cells.rows) if place not in gone)
        self.setCurrentIndex(self.cells.index(min(gone), max(self.currentIndex().column(), 0)))
        self.cells.attempt(tr("Delete rows"), lambda project: self.sheet.rows.put(project, kept))

    def import_file(self) -> None:
        if path := ask_for_table(self):
            self._take(path.name, lambda: read_bytes(path))

    def export(self) -> None:
        export_table(self, self.sheet.values(self.document.project))

    def _take(self, name: str, read: Callable[[], bytes | str]) -> None:
        layout, take = self.sheet.layout, self.sheet.take
        assert layout and take
        into = functools.partial(take, self.document.project)
        try:
            with naming(name):
                rows = read_or_ask(
                    self, name, read(), layout, self.document.project.time_unit, into
                )
        except RbdError as error:
            self.cells.said.emit(str(error), True)
            return
        if not rows:
            return
        count = tr_n("{n} row was read.", "{n} rows were read.", len(rows.entries))
        more = self.sheet.remarks(self.document.project, rows) if self.sheet.remarks else ()
        said = " ".join([count, *rows.remarks, *more])
        self.cells.attempt(tr("Import table"), lambda now: take(now, rows), said)
