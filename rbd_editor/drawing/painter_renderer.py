"""Lets matplotlib draw through a QPainter.

One plot then serves the window, pictures and the PDF, as vectors with real text; and Qt's font
fallback finds glyphs, such as Chinese ones, that matplotlib's single font lacks.
"""

from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from rbd_editor.drawing.text import font, width_of


class PainterRenderer(RendererBase):
    """A point is one of the painter's units, so the figure must have 72 dots an inch."""

    def __init__(self, painter: QPainter, width: float, height: float) -> None:
        super().__init__()
        self.painter = painter
        self.width, self.height = width, height
        self._flip = Affine2D().scale(1, -1).translate(0, height).frozen()

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        size = round(prop.get_size_in_points())
        return width_of(s, font(size)), size, 0.22 * size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        painter = self.painter
        painter.save()
        painter.setFont(font(round(prop.get_size_in_points())))
        painter.setPen(QColor.fromRgbF(*gc.get_rgb()))
        painter.translate(x, y)
        painter.rotate(-angle)
        painter.drawText(QPointF(), s)
        painter.restore()

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        painter = self.painter
        painter.save()
        if (clip := gc.get_clip_rectangle()) is not None:
            area = QRectF(clip.x0, self.height - clip.y1, clip.width, clip.height)
            painter.setClipRect(area.adjusted(-1, -1, 1, 1), Qt.ClipOperation.IntersectClip)
        painter.setPen(self._pen(gc))
        painter.setBrush(Qt.BrushStyle.NoBrush if rgbFace is None else QColor.fromRgbF(*rgbFace))
        painter.drawPath(self._converted(path, transform + self._flip, rgbFace is None))
        painter.restore()

    def _pen(self, gc: Any) -> QPen:
        if not (width := gc.get_linewidth()):
            return QPen(Qt.PenStyle.NoPen)
        pen = QPen(QColor.fromRgbF(*gc.get_rgb()), width)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if (dashes := gc.get_dashes()[1]) is not None:
            pen.setDashPattern((np.asarray(dashes) / width).tolist())
        return pen

    def _converted(self, path: Any, transform: Any, is_line: bool) -> QPainterPath:
        converted = QPainterPath()
        # A line far outside the picture would be dashed all the way there.
        clip = (-10, -10, self.width + 10, self.height + 10) if is_line else None
        for points, code in path.iter_segments(transform, clip=clip):
            if code == Path.MOVETO:
                converted.moveTo(*points.tolist())
            elif code == Path.LINETO:
                converted.lineTo(*points.tolist())
            elif code == Path.CURVE3:
                converted.quadTo(*points.tolist())
            elif code == Path.CURVE4:
                converted.cubicTo(*points.tolist())
            else:
                converted.closeSubpath()
        return converted
