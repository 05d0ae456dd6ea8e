"""What tells the kinds of block apart: each has its own outline, and badges for its numbers."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_number
from rbd_editor.model.blocks import (
    Block,
    Component,
    Group,
    LoadSharing,
    Shared,
    Standby,
    Subdiagram,
)
from rbd_editor.model.conversion import waiting_of

_RADIUS = 5
_RULES = {
    "k_of_n": mark("{k} of {n}"),
    "consecutive_good": mark("{k} adjacent of {n}"),
    "consecutive_failed": mark("fails at {k} adj./{n}"),
}
_SPARES = {
    "cold": mark("{k} + {n} cold"),
    "warm": mark("{k} + {n} warm"),
    "hot": mark("{k} + {n} hot"),
    "mixed": mark("{k} + {n} spare"),
}


class Badges(NamedTuple):
    above: str = ""
    below: str = ""


def paint_symbol(painter: QPainter, block: Block, body: QRectF) -> None:
    """With the painter's pen and brush."""
    pen = painter.pen()
    if isinstance(block, Group | LoadSharing | Standby):
        # The card behind stands for the other units; it is dashed where they wait.
        behind = QPen(pen)
        if isinstance(block, Standby):
            behind.setDashPattern([3, 2])
        painter.setPen(behind)
        painter.drawRoundedRect(body.translated(4, 4), _RADIUS, _RADIUS)
        painter.setPen(pen)
    if isinstance(block, Shared):
        painter.drawPolygon(_with_cut_corners(body, 11))
        return
    radius = 0 if isinstance(block, Subdiagram) else _RADIUS
    painter.drawRoundedRect(body, radius, radius)
    painter.setPen(QPen(pen.color(), 1.1, c=Qt.PenCapStyle.RoundCap))
    corner = body.bottomLeft() + QPointF(6, -12)
    if isinstance(block, Subdiagram):
        painter.drawRect(body.adjusted(3.5, 3.5, -3.5, -3.5))
    elif isinstance(block, Standby):
        _paint_switch(painter, corner)
    elif isinstance(block, LoadSharing):
        _paint_weight(painter, corner)


def _with_cut_corners(body: QRectF, cut: float) -> QPolygonF:
    left, top, right, bottom = body.left(), body.top(), body.right(), body.bottom()
    xs = left + cut, right - cut, right, right, right - cut, left + cut, left, left
    ys = top, top, top + cut, bottom - cut, bottom, bottom, bottom - cut, top + cut
    return QPolygonF(list(map(QPointF, xs, ys)))


def _paint_switch(painter: QPainter, left: QPointF) -> None:
    painter.drawLine(QLineF(0, 0, 12, -5).translated(left))
    for offset in (QPointF(1, 0), QPointF(13, -5), QPointF(13, 4)):
        painter.drawEllipse(left + offset, 1.6, 1.6)


def _paint_weight(painter: QPainter, left: QPointF) -> None:
    painter.drawEllipse(left + QPointF(7, -5), 2, 2)
    corners = QPointF(3, -3), QPointF(11, -3), QPointF(13, 5), QPointF(1, 5)
    painter.drawPolygon(QPolygonF([left + corner for corner in corners]))


def paint_spanner(painter: QPainter, centre: QPointF, colour: QColor) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(colour, 2, c=Qt.PenCapStyle.RoundCap))
    painter.drawLine(QLineF(-4, 4, 0, 0).translated(centre))
    painter.setPen(QPen(colour, 1.7, c=Qt.PenCapStyle.FlatCap))
    painter.drawArc(QRectF(-0.4, -4.6, 5, 5).translated(centre), 90 * 16, 270 * 16)


def badges_of(block: Block) -> Badges:
    if isinstance(block, Group):
        ring = " ↻" * (block.circular and block.rule != "k_of_n")
        beta = f"β = {format_number(block.beta, 3)}" * bool(block.beta)
        return Badges(tr(_RULES[block.rule], k=block.k, n=block.n) + ring, beta)
    if isinstance(block, Standby):
        spares = block.units[block.k :]
        kinds = waiting_of(spares)
        text = _SPARES[kinds.pop() if len(kinds) == 1 else "mixed"]
        switch = tr("switch {chance}", chance=format_number(block.switch, 6))
        return Badges(tr(text, k=block.k, n=len(spares)), switch * (block.switch != 1))
    if isinstance(block, LoadSharing):
        return Badges(tr("load on {k} of {n}", k=block.k, n=block.n))
    if isinstance(block, Shared):
        return Badges(block.item if block.name else tr("shared"))
    if isinstance(block, Subdiagram):
        return Badges(block.diagram * (block.diagram != block.label))
    if isinstance(block, Component) and block.duty != 1:
        return Badges(tr("{duty}% duty", duty=format_number(100 * block.duty, 3)))
    return Badges()
