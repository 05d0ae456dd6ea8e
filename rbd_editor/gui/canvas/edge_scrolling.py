"""Scrolls the canvas while a drag rests at its edge, to reach what is out of sight."""

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QMouseEvent

from rbd_editor.gui.canvas.view import Canvas

_EDGE = 12
_FASTEST = 40


class EdgeScrolling(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self._position = QPointF()
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._scroll)
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseMove:
            self._position, self._modifiers = event.position(), event.modifiers()
            if self.canvas.tool and not self._timer.isActive():
                self._timer.start()
        return False

    def _scroll(self) -> None:
        canvas, x, y = self.canvas, self._position.x(), self._position.y()
        inside = QRectF(canvas.viewport().rect()).adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
        if not (canvas.tool and canvas.tool.scrolls and canvas.dragging) or inside.contains(x, y):
            self._timer.stop()
            return
        beyond = (
            min(max(x, inside.left()), inside.right()) - x,
            min(max(y, inside.top()), inside.bottom()) - y,
        )
        canvas.pan_by(QPointF(*(max(-_FASTEST, min(_FASTEST, step)) for step in beyond)))
        canvas.tool.drag(canvas.scene_point(self._position), self._modifiers)
