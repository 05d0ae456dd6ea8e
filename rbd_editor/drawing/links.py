"""The graphics item of a link."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem

from rbd_editor.drawing.nodes import Look
from rbd_editor.layout.geometry import Box
from rbd_editor.layout.routes import Route
from rbd_editor.model.diagram import Point
from rbd_editor.model.edits import Ends

# Round corners show which way a link turns where it joins or leaves a bus.
_CORNER = 10


def _towards(start: Point, end: Point, distance: float) -> QPointF:
    share = distance / (math.dist(start, end) or 1)
    return QPointF(start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)


def path_along(route: Route) -> QPainterPath:
    path = QPainterPath(QPointF(*route[0]))
    for before, corner, after in zip(route, route[1:], route[2:], strict=False):
        radius = min(_CORNER, math.dist(before, corner) / 2, math.dist(corner, after) / 2)
        path.lineTo(_towards(corner, before, radius))
        path.quadTo(QPointF(*corner), _towards(corner, after, radius))
    path.lineTo(*route[-1])
    return path


def arrowhead(tip: Point, behind: Point) -> QPolygonF:
    back = _towards(tip, behind, 9) - QPointF(*tip)
    side = QPointF(back.y(), -back.x()) * 0.42
    point = QPointF(*tip)
    return QPolygonF([point, point + back + side, point + back - side])


class LinkItem(QGraphicsItem):
    # Whether it shows what its links hold, such as a rate.
    has_values = False
    # Whether its ends can be dragged to other blocks.
    has_handles = True

    def __init__(self, ends: Ends, look: Look) -> None:
        super().__init__()
        self.ends = ends
        self.look = look
        self.two_way = False
        # Whether it carries the signal in a what-if; None outside one.
        self.live: bool | None = None
        self.route: Route = ()
        self._bounds = QRectF()
        self._drawing: tuple[QPainterPath, list[QPolygonF]] | None = None
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)

    def show_route(self, route: Route, two_way: bool) -> None:
        if (route, two_way) != (self.route, self.two_way):
            self.prepareGeometryChange()
            self.route, self.two_way, self._drawing = route, two_way, None
            left, top, right, bottom = Box.enclosing([Box(*p, *p) for p in route]).grown(8)
            self._bounds = QRectF(left, top, right - left, bottom - top)

    def follow(self, router: Any) -> None:
        """Take from the router whatever is needed besides the route."""

    def show_values(self, links: Sequence[Any]) -> None:
        """`links` are all those between its two ends."""

    def label_area(self) -> QRectF:
        return QRectF()

    def restack(self) -> None:
        """On a shared bus, the link that matters lies on top."""
        self.setZValue(0.5 if self.isSelected() else 0.2 if self.live else 0)
        self.update()

    def drawing(self) -> tuple[QPainterPath, list[QPolygonF]]:
        if self._drawing is None:
            route = self.route
            heads = [arrowhead(route[-1], route[-2])]
            heads += [arrowhead(route[0], route[1])] if self.two_way else []
            self._drawing = path_along(route), heads
        return self._drawing

    def colour(self) -> str:
        theme = self.look.theme
        if self.isSelected():
            return theme.accent
        return {None: theme.line, True: theme.good, False: theme.grid}[self.live]

    def boundingRect(self) -> QRectF:
        return self._bounds

    def shape(self) -> QPainterPath:
        stroker = QPainterPathStroker()
        stroker.setWidth(10)
        return stroker.createStroke(self.drawing()[0])

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        colour, width = QColor(self.colour()), 2.6 if self.live or self.isSelected() else 1.3
        path, heads = self.drawing()
        painter.strokePath(path, QPen(colour, width, c=Qt.PenCapStyle.FlatCap))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for head in heads:
            painter.drawPolygon(head)


class StraightLinkItem(LinkItem):
    """As on a map, a link without an arrow is two-way."""

    def drawing(self) -> tuple[QPainterPath, list[QPolygonF]]:
        path, heads = super().drawing()
        return path, [] if self.two_way else heads
