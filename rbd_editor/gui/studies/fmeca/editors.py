"""Editors for the worksheet's cells: prose wraps as it is typed, and items are offered by name."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QCompleter, QLineEdit, QPlainTextEdit, QWidget

from rbd_editor.gui.docks.blocks_model import Index
from rbd_editor.gui.studies.fmeca.columns import is_prose
from rbd_editor.gui.tables.grid import Typing
from rbd_editor.model.studies.fmeca import FmecaStudy

if TYPE_CHECKING:
    from rbd_editor.gui.studies.fmeca.table import WorksheetTable

_Key = Qt.Key
# Of the editor of prose, in lines and in letters.
_LINES, _LETTERS = 4, 36


class ProseEditor(QPlainTextEdit):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setStyleSheet("QPlainTextEdit { border: 2px solid palette(highlight) }")
        self.document().setDocumentMargin(2)

    def end(self, mark: bool) -> None:
        """As a line edit has it."""
        self.moveCursor(QTextCursor.MoveOperation.End)


class WorksheetTyping(Typing):
    def __init__(self, table: "WorksheetTable") -> None:
        super().__init__(table)
        self.table = table

    def editor_for(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        key = self.table.live.keys[index.column()]
        if key != "item" and is_prose(key):
            return ProseEditor(parent)
        line = QLineEdit(parent)
        if key == "item":
            names = QCompleter(
                [part.label for part in self.table.live.result.listing.all.values()], line
            )
            names.setFilterMode(Qt.MatchFlag.MatchContains)
            names.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            line.setCompleter(names)
            names.activated.connect(lambda: QTimer.singleShot(0, self.table, self.table.commit))
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only once: figures that arrive meanwhile must not undo the typing."""
        if editor.property("filled"):
            return
        editor.setProperty("filled", True)
        if isinstance(editor, ProseEditor):
            editor.setPlainText(index.data(Qt.ItemDataRole.EditRole))
            editor.selectAll()
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if not isinstance(self.table.document.study, FmecaStudy):
            return
        if isinstance(editor, ProseEditor):
            model.setData(index, editor.toPlainText())
        else:
            super().setModelData(editor, model, index)

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        metrics, room, area = editor.fontMetrics(), self.table.viewport().rect(), option.rect
        key = self.table.live.keys[index.column()]
        letters = _LETTERS if is_prose(key) else 8
        height = _LINES * metrics.lineSpacing() + 10 if isinstance(editor, ProseEditor) else 0
        least = QSize(letters * metrics.averageCharWidth(), height)
        area.setSize(area.size().expandedTo(least).boundedTo(room.size()))
        area.moveRight(min(area.right(), room.right()))
        area.moveBottom(min(area.bottom(), room.bottom()))
        editor.setGeometry(area)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            is_enter = event.key() in (_Key.Key_Return, _Key.Key_Enter)
            if isinstance(watched, ProseEditor):
                if is_enter and event.modifiers() & Qt.KeyboardModifier.AltModifier:
                    watched.insertPlainText("\n")
                    return True
                if event.key() in (_Key.Key_Up, _Key.Key_Down) and not self.table.typed_over:
                    return False
        return super().eventFilter(watched, event)
