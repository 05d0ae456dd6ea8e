"""A table view with the keys of a spreadsheet."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.tables.keeping import EntryKeeper

_Key, _Keys, _Hint = Qt.Key, QKeySequence.StandardKey, QAbstractItemDelegate.EndEditHint
_ENTER, _SIDEWAYS = (_Key.Key_Return, _Key.Key_Enter), (_Key.Key_Left, _Key.Key_Right)


class Grid(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        # Their keys work here before those of the window's menus.
        self.commands: list[tuple[str, QKeySequence, Callable[[], None]]] = []
        # Whether the open cell was opened by typing over it, so that any arrow leaves it.
        self.typed_over = False
        # Where a run of Tabs began, which is where Enter goes on in the next row.
        self._first_column: int | None = None
        self.setItemDelegate(Typing(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(50)

    def open_cell(self) -> QLineEdit | None:
        return next((line for line in self.findChildren(QLineEdit) if line.isVisible()), None)

    def commit(self) -> None:
        if line := self.open_cell():
            self.commitData(line)
            self.closeEditor(line, _Hint.NoHint)

    def initViewItemOption(self, option: QStyleOptionViewItem) -> None:
        """Of several tables, only the one that has the keys shows a strong selection."""
        super().initViewItemOption(option)
        if not (self.hasFocus() or self.state() == QTableView.State.EditingState):
            palette, roles = option.palette, QPalette.ColorRole
            faint = palette.color(roles.Highlight)
            faint.setAlpha(35)
            palette.setColor(roles.Highlight, faint)
            palette.setColor(roles.HighlightedText, palette.color(roles.Text))
            option.palette = palette

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() == QEvent.Type.KeyRelease:
            return super().event(event)
        pressed = QKeySequence(event.keyCombination()).toString()
        pressed = pressed.replace("Num+", "").replace("Shift++", "+")
        run = next((run for _, key, run in self.commands if key.toString() == pressed), None)
        if self.open_cell() or not (run or event.matches(_Keys.SelectAll)):
            return super().event(event)
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            (run or self.selectAll)()
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        here, first, was_open = self.currentIndex(), self._first_column, bool(self.open_cell())
        if event.key() in _ENTER:
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._go(here.row() + step, here.column() if first is None else first)
        elif event.key() == _Key.Key_Backspace and not was_open:
            self.edit(here)
            if line := self.open_cell():
                line.clear()
        else:
            super().keyPressEvent(event)
        if not was_open:
            self.typed_over = event.key() != _Key.Key_F2
        if event.key() in (*_ENTER, *_SIDEWAYS, _Key.Key_Up, _Key.Key_Down):
            self._first_column = None
        if event.key() == _Key.Key_F2 and (line := self.open_cell()):
            line.end(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.typed_over, self._first_column = False, None
        super().mousePressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab runs through the cells, and then on to the rest of the form."""
        here, model = self.currentIndex(), self.model()
        if self._first_column is None:
            self._first_column = max(here.column(), 0)
        place = here.row() * model.columnCount() + here.column() + (1 if forward else -1)
        row, column = divmod(place, max(model.columnCount(), 1))
        if row != here.row():
            self._first_column = None
        return self._go(row, column) or QWidget.focusNextPrevChild(self, forward)

    def _go(self, row: int, column: int) -> bool:
        self.commit()
        if (index := self.model().index(row, column)).isValid():
            self.setCurrentIndex(index)
        return index.isValid()


class Typing(QStyledItemDelegate):
    """Hands the keys that end an entry to the grid."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        self.grid = grid

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = self.editor_for(parent, option, index)
        EntryKeeper(self.grid, editor)
        return editor

    def editor_for(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return super().createEditor(parent, option, index)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Fusion outlines a check box in a darker window colour, which a dark theme would hide."""
        super().initStyleOption(option, index)
        palette, roles = option.palette, QPalette.ColorRole
        palette.setColor(roles.Window, palette.color(roles.PlaceholderText).lighter(130))
        option.palette = palette

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return super().eventFilter(watched, event)
        grid, key = self.grid, event.key()
        if event.type() == QEvent.Type.KeyPress:
            if key in (_Key.Key_Tab, _Key.Key_Backtab):
                grid.focusNextPrevChild(key == _Key.Key_Tab)
                return True
            if key in (*_ENTER, _Key.Key_Up, _Key.Key_Down, *(_SIDEWAYS * grid.typed_over)):
                grid.commit()
                QApplication.sendEvent(grid, event)
                return True
        return super().eventFilter(watched, event)
