"""The graphics item of a Petri net's arcs."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from rbd_editor.drawing.links import LinkItem, arrowhead
from rbd_editor.drawing.nodes import SMALLEST_ZOOM_WITH_TEXT, write
from rbd_editor.drawing.text import font, width_of
from rbd_editor.model.petri import Arc

_RING = 4.5
_APART = 10


class ArcItem(LinkItem):
    """Stands for all the arcs from one node to another: an arrow, an inhibitor, or one of each."""

    has_values = True
    # Of each that there is: whether it inhibits, and its weight.
    weights: tuple[tuple[bool, int], ...] = ()
    # In the token game: the last firing moved tokens along it.
    just_fired = False

    def show_values(self, links: Sequence[Arc]) -> None:
        plain = sum(arc.weight for arc in links if not arc.inhibitor)
        inhibiting = min((arc.weight for arc in links if arc.inhibitor), default=0)
        self.prepareGeometryChange()
        self.weights = tuple(pair for pair in ((False, plain), (True, inhibiting)) if pair[1])

    def label_area(self) -> QRectF:
        return next((area for *_, area in self._strands() if area), QRectF())

    def boundingRect(self) -> QRectF:
        area = super().boundingRect().adjusted(-_APART, -_APART, _APART, _APART)
        for *_, label in self._strands():
            area |= label
        return area

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        theme, colour = self.look.theme, QColor(self.colour())
        is_legible = widget is None or painter.worldTransform().m11() >= SMALLEST_ZOOM_WITH_TEXT
        for inhibits, weight, shift, label in self._strands():
            is_bold = self.isSelected() or (self.just_fired and not inhibits)
            pen = QPen(colour, 2.6 if is_bold else 1.3, c=Qt.PenCapStyle.FlatCap)
            path = self.drawing()[0].translated(shift)
            painter.strokePath(path, pen)
            if inhibits:
                painter.setPen(pen)
                painter.setBrush(QColor(theme.paper))
                painter.drawEllipse(_before_end(path, _RING), _RING, _RING)
            else:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon(arrowhead(self.route[-1], self.route[-2]))
            if label and is_legible:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.paper))
                painter.drawRoundedRect(label, 4, 4)
                ink = theme.accent if self.isSelected() else theme.ink
                write(painter, str(weight), font(11), ink, label.center().x(), label.center().y())

    def _strands(self) -> Iterator[tuple[bool, int, QPointF, QRectF]]:
        """With how far it runs beside the route, and where its weight is written, if it is."""
        for number, (inhibits, weight) in enumerate(self.weights):
            shift, label = QPointF(), QRectF()
            if number:
                (x0, y0), (x1, y1) = self.route[0], self.route[-1]
                shift = QPointF(y1 - y0, x0 - x1) * (_APART / (math.hypot(x1 - x0, y1 - y0) or 1))
            if weight > 1:
                # Short of the middle, so that it misses the weight of an arc back.
                middle = self.drawing()[0].pointAtPercent(0.7 if number else 0.4) + shift
                width = width_of(str(weight), font(11)) + 6
                label = QRectF(middle.x() - width / 2, middle.y() - 6.5, width, 13)
            yield inhibits, weight, shift, label


def _before_end(path: QPainterPath, distance: float) -> QPointF:
    last = QLineF(path.pointAtPercent(1), path.pointAtPercent(0.95))
    last.setLength(distance)
    return last.p2()
