"""A plot in the window, with a read-out under the cursor."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.plot_frame import PlotFrame
from rbd_editor.drawing.text import elided, font, width_of
from rbd_editor.gui.appearance import appearance, theme
from rbd_editor.present.plot_values import Reading, at_observation, at_point
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Plot

# matplotlib takes some tens of milliseconds, so the figures and the canvas go first.
_DRAW_AFTER_MS = 110
_REACH = 6


class PlotView(QWidget):
    drawn = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.frame: PlotFrame | None = None
        self.message = ""
        self.marker: float | None = None
        self._picture: QPixmap | None = None
        self._stale = False
        self._mouse: QPointF | None = None
        self._drawer = QTimer(self, singleShot=True, interval=_DRAW_AFTER_MS)
        self._drawer.timeout.connect(self._draw)
        self.setAccessibleName(name)
        self.setMouseTracking(True)
        self.setMinimumSize(160, 90)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        appearance().changed.connect(self._draw_soon)

    def show_plot(self, plot: Plot) -> None:
        self.plot = plot
        self._draw_soon()

    def show_message(self, message: str) -> None:
        self.plot, self.frame, self._picture, self.message = None, None, None, message
        self.update()

    def dim(self) -> None:
        self._stale = True
        self.update()

    def set_marker(self, x: float | None) -> None:
        self.marker = x
        self.update()

    def read_out(self) -> list[str]:
        """The values at the point of the curve nearest to the cursor."""
        if not (self.plot and (point := self._point_under_mouse()) is not None):
            return []
        lines = self.plot.lines
        if self.plot.scatter:
            x, y, label = self.plot.dots[point]
            if self.plot.categories:
                return [f"{label}: {quantity(y)}", self.plot.categories[round(x)]]
            axes = (self.plot.x_label, x), (self.plot.y_label, y)
            return [label, *(f"{name}: {quantity(value)}" for name, value in axes)]
        if self.plot.lanes:
            return [f"{self.plot.x_label}: {quantity(self._x_of(point))}"] + [
                tr("{name}: down", name=elided(line.label, font(11), 130))
                for line in lines
                if not line.y[point]
            ]
        x, readings = self._readings(point)
        return [f"{self.plot.x_label}: {quantity(x)}"] + [
            f"{elided(reading.label, font(11), 130)}: {reading.text}" for reading in readings
        ]

    def _readings(self, point: int) -> tuple[float, list[Reading]]:
        """An observation under the cursor goes before the curves."""
        assert self.plot and self.frame and self._mouse
        for points in (points for points in self.plot.points if len(points.x)):
            away = self.frame.distances(points.x, points.y, (self._mouse.x(), self._mouse.y()))
            if away.min() < _REACH:
                return at_observation(self.plot, points, int(away.argmin()))
        return at_point(self.plot, point)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme().paper)
            if not self._picture:
                painter.setPen(QColor(theme().soft_ink))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.rect().adjusted(8, 0, -8, 0), flags, "" if self.plot else self.message
                )
                return
            painter.setOpacity(0.35 if self._stale else 1)
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.marker is not None:
                self._paint_rule(painter, self.marker, QPen(QColor(theme().accent), 1.5))
            self._paint_read_out(painter)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mouse = event.position()
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._mouse = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._draw_soon()

    def _draw_soon(self) -> None:
        if not self._drawer.isActive():
            self._drawer.start()

    def _draw(self) -> None:
        from rbd_editor.drawing.plot import paint_plot  # the window opens sooner without it

        if self.plot:
            ratio = self.devicePixelRatioF()
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(theme().paper)
            with QPainter(picture) as painter:
                self.frame = paint_plot(painter, self.plot, QRectF(self.rect()), theme())
            self._picture, self._stale = picture, False
            self.update()
            self.drawn.emit()

    def _point_under_mouse(self) -> int | None:
        if not (self.plot and self.frame and self._mouse and self.frame.area.contains(self._mouse)):
            return None
        if self.plot.scatter:
            frame, mouse = self.frame, (self._mouse.x(), self._mouse.y())
            pixels = [(frame.pixel_x(x), frame.pixel_y(y)) for x, y, _ in self.plot.dots]
            return int(np.argmin([math.dist(pixel, mouse) for pixel in pixels]))
        xs, x = self.plot.lines[0].x, self.frame.x_at(self._mouse.x())
        if self.plot.lanes:
            return max(int(np.searchsorted(xs, x, side="right")) - 1, 0)
        return int(np.abs(xs - x).argmin())

    def _x_of(self, point: int) -> float:
        """A lane has a state at every x, and a curve only at its points."""
        assert self.plot and self.frame and self._mouse
        if self.plot.lanes:
            return self.frame.x_at(self._mouse.x())
        return self.plot.dots[point][0] if self.plot.scatter else self._readings(point)[0]

    def _paint_rule(self, painter: QPainter, x: float, pen: QPen) -> None:
        assert self.frame
        area, pixel = self.frame.area, self.frame.pixel_x(x)
        if area.left() <= pixel <= area.right():
            painter.setPen(pen)
            painter.drawLine(QPointF(pixel, area.top()), QPointF(pixel, area.bottom()))

    def _paint_read_out(self, painter: QPainter) -> None:
        if not (self.plot and self.frame and (point := self._point_under_mouse()) is not None):
            return
        colours, x = theme(), self._x_of(point)
        self._paint_rule(painter, x, QPen(QColor(colours.soft_ink), 1))
        pixel, area = self.frame.pixel_x(x), self.frame.area
        for reading in () if self.plot.lanes or self.plot.scatter else self._readings(point)[1]:
            height = self.frame.pixel_y(reading.y)
            if reading.line is not None and area.top() - 1 <= height <= area.bottom() + 1:
                painter.setBrush(QColor(colours.lines[reading.line % len(colours.lines)]))
                painter.drawEllipse(QPointF(pixel, height), 3, 3)
        texts = self.read_out()
        box = QRectF(
            pixel + 8, 6, max(width_of(t, font(11)) for t in texts) + 12, 14 * len(texts) + 8
        )
        if box.right() > self.width():
            box.moveLeft(max(0, pixel - 8 - box.width()))
        painter.setPen(QColor(colours.grid))
        painter.setBrush(QColor(colours.panel))
        painter.drawRoundedRect(box, 3, 3)
        painter.setFont(font(11))
        painter.setPen(QColor(colours.ink))
        for row, text in enumerate(texts, 1):
            painter.drawText(box.topLeft() + QPointF(6, 14 * row + 1), text)
