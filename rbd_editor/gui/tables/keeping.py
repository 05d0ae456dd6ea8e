"""Ends the entry in a table's cell before the user's next action can lose it."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QWidget


class EntryKeeper(QObject):
    """Qt ends an entry when the focus moves, but tabs, tool buttons and shortcuts take none.

    It lives as long as the cell's editor.
    """

    def __init__(self, table: QAbstractItemView, editor: QWidget) -> None:
        super().__init__(editor)
        self.table, self.editor = table, editor
        if application := QApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if self._leaves_the_table(watched, event.type()) and self.editor.isVisible():
            delegate = self.table.itemDelegate()
            delegate.commitData.emit(self.editor)
            delegate.closeEditor.emit(self.editor, QAbstractItemDelegate.EndEditHint.NoHint)
        return False

    def _leaves_the_table(self, watched: QObject, kind: QEvent.Type) -> bool:
        return kind == QEvent.Type.Shortcut or (
            kind in (QEvent.Type.MouseButtonPress, QEvent.Type.Close)
            and isinstance(watched, QWidget)
            and watched.window() is self.table.window()
            and not (watched is self.table or self.table.isAncestorOf(watched))
        )
