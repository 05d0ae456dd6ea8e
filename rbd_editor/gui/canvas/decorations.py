"""What the canvas draws beside the diagram: the grid, ports, handles and the first hint."""

import functools
import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import font
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.picking import SMALLEST_ZOOM_WITH_PORTS, link_handles
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.layout.geometry import GRID, Box

_MOST_SELECTED_WITH_PORTS = 12


def decorate(canvas: Canvas) -> None:
    canvas.under_layers.append(functools.partial(_paint_grid, canvas))
    canvas.over_layers += [
        functools.partial(paint, canvas) for paint in (_paint_ports, _paint_hint)
    ]


def _paint_grid(canvas: Canvas, painter: QPainter, area: QRectF) -> None:
    if not canvas.snapping or canvas.zoom < SMALLEST_ZOOM_WITH_PORTS:
        return
    step = GRID * (2 if canvas.zoom > 0.7 else 6)
    left, top = (math.floor(edge / step) * step for edge in (area.left(), area.top()))
    lines = [QLineF(x, top, x, area.bottom()) for x in range(left, int(area.right()) + 1, step)]
    lines += [QLineF(left, y, area.right(), y) for y in range(top, int(area.bottom()) + 1, step)]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(QColor(theme().panel), 0))
    painter.drawLines(lines)


def _paint_ports(canvas: Canvas, painter: QPainter, area: QRectF) -> None:
    """On the block under the mouse, on selected ones, and wherever a link is still lacking."""
    if canvas.zoom < SMALLEST_ZOOM_WITH_PORTS or canvas.mode:
        return
    scene, selection, hover = canvas.diagram_scene, canvas.document.selection, canvas.hover
    names = set(selection.nodes) if len(selection.nodes) <= _MOST_SELECTED_WITH_PORTS else set()
    names |= {hover.node} if hover and hover.node else set()
    in_view = scene.router.boxes_touching(Box(area.left(), area.top(), area.right(), area.bottom()))
    names |= {n for n in in_view if len(scene.router.links_at(n)) < len(scene.nodes[n].ports())}
    accent, radius = QColor(theme().accent), 4.5 / min(canvas.zoom, 1) ** 0.5
    painter.setPen(QPen(accent, 1.5))
    for item in (item for name in names for item in scene.places_of(name)):
        for outgoing, port in item.ports().items():
            hot = hover is not None and (hover.node, hover.port) == (item.name, outgoing)
            painter.setBrush(accent if hot else QColor(theme().paper))
            painter.drawEllipse(item.pos() + port, radius + hot, radius + hot)
    link = scene.links.get(next(iter(selection.links))) if len(selection.links) == 1 else None
    if link and link.has_handles:
        painter.setBrush(QColor(theme().paper))
        corner = QPointF(radius, radius)
        for handle in link_handles(link):
            painter.drawRect(QRectF(handle - corner, handle + corner))


def _paint_hint(canvas: Canvas, painter: QPainter, area: QRectF) -> None:
    if canvas.document.diagram.blocks:
        return
    painter.resetTransform()
    painter.setFont(font(14))
    painter.setPen(QColor(theme().soft_ink))
    room = QRectF(canvas.viewport().rect())
    room.adjust(20, room.height() / 2 + 50, -20, 0)
    text = tr(canvas.rules.first_hint)
    painter.drawText(room, Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap, text)
