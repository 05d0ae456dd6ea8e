"""A graphics view that zooms at the cursor and pans without an edge."""

import math

from PySide6.QtCore import QEvent, QMargins, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QNativeGestureEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView

SMALLEST_ZOOM = 0.002
LARGEST_ZOOM = 4.0
_FIT_MARGINS = QMargins(24, 24, 24, 24)


class NavigableView(QGraphicsView):
    view_changed = Signal()

    def __init__(self, scene: QGraphicsScene) -> None:
        super().__init__(scene)
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self.setFrameShape(QGraphicsView.Shape.NoFrame)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setResizeAnchor(QGraphicsView.ViewportAnchor.AnchorViewCenter)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSceneRect(-2e8, -2e8, 4e8, 4e8)
        # What was fitted stays fitted as the window changes size, until the user moves the view.
        self.fitted: QRectF | None = None

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def scene_point(self, position: QPointF) -> QPointF:
        return self.viewportTransform().inverted()[0].map(position)

    def visible_area(self) -> QRectF:
        return self.mapToScene(self.viewport().rect()).boundingRect()

    def zoom_by(self, factor: float, anchor: QPointF | None = None) -> None:
        """The scene point under `anchor` (default: the middle) stays where it is."""
        anchor = QRectF(self.viewport().rect()).center() if anchor is None else anchor
        held = self.scene_point(anchor)
        self._set_zoom(self.zoom * factor)
        self.pan_by(anchor - self.viewportTransform().map(held))

    def pan_by(self, pixels: QPointF) -> None:
        self.fitted = None
        for bar, step in (
            (self.horizontalScrollBar(), pixels.x()),
            (self.verticalScrollBar(), pixels.y()),
        ):
            bar.setValue(bar.value() - round(step))
        self.view_changed.emit()

    def look_at(self, centre: QPointF) -> None:
        self.fitted = None
        self.centerOn(centre)
        self.view_changed.emit()

    def fitting_zoom(self, area: QRectF) -> float:
        room = self.viewport().size().shrunkBy(_FIT_MARGINS)
        return min(room.width() / area.width(), room.height() / area.height(), 1)

    def fit(self, area: QRectF) -> None:
        self._set_zoom(self.fitting_zoom(area))
        self.look_at(area.center())
        self.fitted = area

    def wheelEvent(self, event: QWheelEvent) -> None:
        """As in draw.io and Visio: the wheel or two fingers pan, and with Ctrl they zoom."""
        turned = QPointF(event.angleDelta())
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(math.pow(1.2, turned.y() / 120), event.position())
            return
        step = turned / 2 if event.pixelDelta().isNull() else QPointF(event.pixelDelta())
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not step.x():
            step = QPointF(step.y(), 0)
        self.pan_by(step)

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom_by(1 + event.value(), event.position())
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.fitted:
            self.fit(self.fitted)
        self.view_changed.emit()

    def _set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, SMALLEST_ZOOM), LARGEST_ZOOM)
        self.setTransform(QTransform.fromScale(zoom, zoom))
