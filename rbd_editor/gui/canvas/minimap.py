"""A small map of the whole diagram, shown whenever some of it is out of sight."""

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap, QTransform
from PySide6.QtWidgets import QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.gui.appearance import appearance, theme
from rbd_editor.gui.canvas.view import Canvas

_WIDTH, _HEIGHT, _MARGIN = 170, 96, 8
_REDRAW_AFTER_MS = 200


class Minimap(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self.allowed = True
        self._area = QRectF()
        self._to_map = QTransform()
        self._picture = QPixmap()
        self.setAccessibleName(tr("Minimap"))
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.resize(_WIDTH, _HEIGHT)
        self.hide()
        self._drawer = QTimer(self, singleShot=True, interval=_REDRAW_AFTER_MS)
        self._drawer.timeout.connect(self._draw)
        canvas.document.changed.connect(self._drawer.start)
        canvas.uncovered.connect(self._drawer.start)
        canvas.document.switched.connect(self._draw)
        appearance().changed.connect(self._drawer.start)
        canvas.view_changed.connect(self._follow_view)

    def allow(self, allowed: bool) -> None:
        self.allowed = allowed
        self._follow_view()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            colour = QColor(theme().accent)
            painter.setPen(colour)
            colour.setAlpha(40)
            painter.setBrush(colour)
            painter.drawRect(self._to_map.mapRect(self.canvas.visible_area()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.canvas.look_at(self._to_map.inverted()[0].map(event.position()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _follow_view(self) -> None:
        canvas = self.canvas
        self.move(canvas.width() - _WIDTH - _MARGIN, canvas.height() - _HEIGHT - _MARGIN)
        hidden_part = bool(self._area) and not canvas.visible_area().contains(self._area)
        self.setVisible(self.allowed and hidden_part)
        self.update()

    def _draw(self) -> None:
        scene, ratio = self.canvas.diagram_scene, self.devicePixelRatioF()
        self._area = area = scene.drawn_area()
        scale = min((_WIDTH - 12) / area.width(), (_HEIGHT - 12) / area.height())
        middle = QPointF(_WIDTH, _HEIGHT) / 2 - area.center() * scale
        self._to_map = QTransform(scale, 0, 0, scale, middle.x(), middle.y())
        self._picture = QPixmap(self.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(theme().panel)
        with QPainter(self._picture) as painter:
            painter.setPen(QColor(theme().grid))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setTransform(self._to_map)
            scene.sketch.paint(painter, area, theme())
        self._follow_view()
