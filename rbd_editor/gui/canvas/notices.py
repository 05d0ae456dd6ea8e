"""Notices that float over the top of the canvas, so that no dialog need interrupt."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from rbd_editor.gui.widgets import configured, plain_label


class Notices:
    def __init__(self, canvas: QWidget) -> None:
        self.shown: dict[str, QFrame] = {}
        self._column = QVBoxLayout(canvas)
        self._column.setContentsMargins(6, 6, 6, 6)
        self._column.setSpacing(4)
        self._column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetNoConstraint)
        self._column.addStretch()

    def show(self, key: str, text: str, *buttons: tuple[str, Callable[[], object]]) -> None:
        """Replaces the notice of the same key."""
        frame = configured(QFrame(frameShape=QFrame.Shape.StyledPanel), autoFillBackground=True)
        frame.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        frame.setBackgroundRole(QPalette.ColorRole.Button)
        frame.setAccessibleName(text)
        row = QHBoxLayout(frame)
        row.setContentsMargins(10, 3, 3, 3)
        row.addWidget(plain_label(text))
        for label, run in buttons:
            button = configured(QPushButton(label), focusPolicy=Qt.FocusPolicy.TabFocus)
            button.clicked.connect(lambda _checked=False, run=run: run())
            row.addWidget(button)
        place = self._column.indexOf(self.shown[key]) if key in self.shown else len(self.shown)
        self.hide(key)
        self._column.insertWidget(place, frame, alignment=Qt.AlignmentFlag.AlignHCenter)
        self.shown[key] = frame

    def hide(self, key: str) -> None:
        if frame := self.shown.pop(key, None):
            self._column.removeWidget(frame)
            frame.hide()
            frame.deleteLater()
