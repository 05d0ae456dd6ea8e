"""The grid of the worksheet: it fills the tab, and its rows are as tall as their text."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView

from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.fmeca.api import write_fmeca
from rbd_editor.formats.fmeca.layout import WORKSHEET
from rbd_editor.formats.fmeca.writing import worksheet_values
from rbd_editor.formats.tables.layout import Choices
from rbd_editor.formats.tables.reading import roles_of
from rbd_editor.formats.tables.survey import survey
from rbd_editor.formats.tables.writing import table_text
from rbd_editor.gui.appearance import appearance, theme
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.fmeca.cells import WorksheetModel
from rbd_editor.gui.studies.fmeca.columns import VIEWS, is_prose
from rbd_editor.gui.studies.fmeca.editors import ProseEditor, WorksheetTyping
from rbd_editor.gui.studies.fmeca.live import LiveSheet
from rbd_editor.gui.tables.editor import TableEditor
from rbd_editor.gui.tables.files import table_kinds
from rbd_editor.gui.widgets import show_error
from rbd_editor.present.fmeca_sheets import text_of

# In digits' widths.
_PROSE, _WIDEST_PROSE = 11, 36
# What must fit into each other column.
_SAMPLES = {
    **dict.fromkeys(("rate", "criticality", "item_criticality"), "8.888e-10"),
    **{"alpha": "⚠0.888", "beta": "0.888", "rpn": "1000", "quantity": "888"},
    **{"single_point": "common", "reference": "88.88"},
}
_MARGINS = 9
_USUAL_LINES, _MOST_LINES = 3, 8
_ROWS_MEASURED = 100


class WorksheetTable(TableEditor):
    def __init__(self, live: LiveSheet) -> None:
        self.live = live
        # The widths that the user has dragged, by column.
        self._dragged: dict[str, int] = {}
        self._letters: dict[str, int] = {}
        self._is_fitting = False
        cells = WorksheetModel(live, live.document)
        super().__init__(Form(live.document), tr("Worksheet"), live.sheet, 0, cells)
        cells.setParent(self)
        self.worksheet = cells
        self.setWordWrap(True)
        self.setItemDelegate(WorksheetTyping(self))
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
        )
        self.verticalHeader().setMaximumSectionSize(
            _MOST_LINES * self.fontMetrics().lineSpacing() + 6
        )
        self.horizontalHeader().setMinimumSectionSize(16)
        self.horizontalHeader().sectionResized.connect(self._remember_width)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows)
        appearance().changed.connect(self._colour_grid)
        self._colour_grid()
        self.commands += [
            (tr("Move up"), QKeySequence("Alt+Up"), lambda: self._move(-1)),
            (tr("Move down"), QKeySequence("Alt+Down"), lambda: self._move(1)),
        ]

    def _colour_grid(self) -> None:
        """The style's own lines vanish in the dark theme, and tall rows need them."""
        self.setStyleSheet(f"QTableView {{ gridline-color: {theme().grid} }}")

    def follow(self) -> None:
        here, keys = self.currentIndex(), self.worksheet.keys
        row, key = here.row(), keys[here.column()] if here.isValid() else ""
        count = len(self.cells.rows)
        self.live.follow()
        self.cells.follow()
        # Not after every entry, or the columns would shift under the user's hands.
        if keys != self.live.keys or abs(len(self.cells.rows) - count) > 1:
            self._letters = {k: self._letters_for(k) for k in self.live.keys if is_prose(k)}
        if keys != (now := self.live.keys) and key:
            self.setCurrentIndex(self.cells.index(row, now.index(key) if key in now else 0))
        self._fit()

    def _letters_for(self, key: str) -> int:
        """Enough for most of its texts to take few lines."""
        metrics, modes = self.fontMetrics(), self.cells.rows[:_ROWS_MEASURED]
        widths = sorted(metrics.horizontalAdvance(text_of(mode, key)[:400]) for mode in modes)
        long = widths[len(widths) * 4 // 5] // metrics.horizontalAdvance("0") if widths else 0
        return min(max(long // _USUAL_LINES, _PROSE), _WIDEST_PROSE)

    def _fit(self) -> None:
        """Prose shares the room that the numbers leave."""
        keys, header = self.worksheet.keys, self.horizontalHeader()
        advance = self.fontMetrics().horizontalAdvance

        def least(key: str) -> int:
            sample = "0" * self._letters.get(key, _PROSE) if is_prose(key) else _SAMPLES.get(key)
            return advance(sample or "10.") + _MARGINS

        widths = [
            self._dragged.get(key) or max(header.sectionSizeHint(column), least(key))
            for column, key in enumerate(keys)
        ]
        growing = [key for key in keys if is_prose(key) and key not in self._dragged]
        extra = max(self.viewport().width() - sum(widths), 0) // max(len(growing), 1)
        self._is_fitting = True
        for column, (key, width) in enumerate(zip(keys, widths, strict=True)):
            self.setColumnWidth(column, width + extra * (key in growing))
        self._is_fitting = False
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Only those in sight, however long the sheet is."""
        row, header = max(self.rowAt(0), 0), self.verticalHeader()
        while row < self.cells.rowCount() and self.rowViewportPosition(row) < self.height():
            self.setRowHeight(row, max(header.defaultSectionSize(), self.sizeHintForRow(row) + 4))
            row += 1

    def _remember_width(self, column: int, _old: int, width: int) -> None:
        if not self._is_fitting and QApplication.mouseButtons():
            self._dragged[self.worksheet.keys[column]] = width
            self._fit_rows()

    def open_cell(self) -> QLineEdit | None:
        prose = next((e for e in self.findChildren(ProseEditor) if e.isVisible()), None)
        return prose or super().open_cell()  # type: ignore[return-value]

    def reveal(self, below: int = 0) -> None:
        """It is in no form that scrolls."""

    def is_table(self, text: str) -> bool:
        """Prose may hold a word that is also a heading, so it takes the modes' and two more."""
        try:
            roles = set(roles_of(survey(text, WORKSHEET, Choices()), WORKSHEET, Choices()))
        except InputError:
            return False
        return "mode" in roles and len(roles & WORKSHEET.by_key.keys()) > 2

    def copy(self) -> None:
        """The whole table goes with every column, since it replaces a table when it is pasted."""
        if len(self._chosen()) == len(self.cells.rows) * self.cells.columnCount():
            QApplication.clipboard().setText(table_text(worksheet_values(self.live.result)))
        else:
            super().copy()

    def cut(self) -> None:
        """Rows stay where they may have text that is out of sight."""
        if self.live.view == next(iter(VIEWS)):
            super().cut()
        else:
            super().copy()
            self.cells.put(tr("Clear cells"), [(*cell, "") for cell in self._chosen()])

    def export(self) -> None:
        if len(self.live.result.bases.by_key) < len(self.live.result.listing.all):
            self.cells.said.emit(tr("The rates are still being worked out."), True)
            return
        kinds = dict(reversed(table_kinds().items()))
        if path := ask_to_save(self, tr("Export Worksheet"), self.live.study.name, kinds):
            try:
                write_fmeca(self.live.result, path)
            except RbdError as error:
                show_error(self, str(error))

    def insert_row(self) -> None:
        """Another mode of the same item, below, with the share that the others leave."""
        modes = list(self.cells.rows)
        place = min(self.currentIndex().row() + 1 or len(modes), len(modes))
        beside = modes[place - 1] if place else None
        new = self.live.new_mode(beside)
        if beside and beside.item.shares_are_off and (left := 1 - beside.item.share) > 0:
            new = replace(new, row=new.row.replaced(alpha=round(left, 12)))
        modes.insert(place, new)
        if self.cells.attempt(tr("Add mode"), lambda now: self.sheet.rows.put(now, modes)):
            self.setCurrentIndex(
                self.cells.index(place, self.live.keys.index("mode" if beside else "item"))
            )
            self.setFocus()

    def _move(self, step: int) -> None:
        modes, here = list(self.cells.rows), self.currentIndex()
        row, column = here.row(), here.column()
        if min(row, row + step) >= 0 and max(row, row + step) < len(modes):
            modes.insert(row + step, modes.pop(row))
            self.cells.attempt(tr("Move row"), lambda now: self.sheet.rows.put(now, modes))
            self.setCurrentIndex(self.cells.index(row + step, column))
