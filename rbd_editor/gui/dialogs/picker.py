"""A pop-up list that narrows as one types: the command palette, and finding a block."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from rbd_editor.common.i18n import tr
from rbd_editor.gui.widgets import configured

_MOST_LISTED = 200
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


@dataclass(frozen=True)
class Entry:
    title: str
    detail: str
    run: Callable[[], object]


class Picker(QFrame):
    """A child of the window rather than a pop-up window, in which input methods often fail."""

    def __init__(self, window: QWidget, prompt: str, entries: Sequence[Entry]) -> None:
        super().__init__(window, frameShape=QFrame.Shape.Box)
        configured(self, autoFillBackground=True)
        self.entries = entries
        self.matches: list[Entry] = []
        self._came_from = window.focusWidget()
        self._done = False
        self.query = configured(QLineEdit(placeholderText=prompt), accessibleName=prompt)
        self.list = configured(QTreeWidget(columnCount=2), headerHidden=True, rootIsDecorated=False)
        self.list.setAccessibleName(tr("Matches"))
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setFocusProxy(self.query)
        self.list.setColumnWidth(0, 300)
        column = QVBoxLayout(self)
        column.addWidget(self.query)
        column.addWidget(self.list)
        self.query.installEventFilter(self)
        self.query.textChanged.connect(self._narrow)
        self.query.returnPressed.connect(self._choose)
        self.list.itemClicked.connect(self._choose)
        self._narrow("")

    def pop_up(self) -> None:
        self.resize(500, 320)
        self.move(QPoint((self.window().width() - self.width()) // 2, 70))
        self.show()
        self.raise_()
        self.query.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._dismiss()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self._dismiss()
                return True
            if event.key() in _LIST_KEYS:
                return QApplication.sendEvent(self.list, event)
        return False

    def _narrow(self, query: str) -> None:
        query = query.casefold().strip()
        words = query.split()
        found = [
            e for e in self.entries if all(w in f"{e.title} {e.detail}".casefold() for w in words)
        ]
        found.sort(
            key=lambda e: (e.title.casefold() != query, not e.title.casefold().startswith(query))
        )
        self.matches = found[:_MOST_LISTED]
        self.list.clear()
        for entry in self.matches:
            item = QTreeWidgetItem(self.list, [entry.title, entry.detail])
            item.setForeground(1, self.palette().brush(QPalette.ColorRole.PlaceholderText))
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def _choose(self) -> None:
        if self.matches:
            entry = self.matches[self.list.currentIndex().row()]
            self._dismiss()
            entry.run()

    def _dismiss(self) -> None:
        if not self._done:
            self._done = True
            if self.query.hasFocus() and self._came_from and isValid(self._came_from):
                self._came_from.setFocus()
            self.hide()
            self.deleteLater()
