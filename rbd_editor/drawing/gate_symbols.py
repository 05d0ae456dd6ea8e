"""The standard symbols of a fault tree, each 32 high and centred on the origin."""

import functools
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from rbd_editor.drawing.text import centred, font
from rbd_editor.drawing.theme import Theme


def _polygon(*corners: tuple[float, float]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    path.closeSubpath()
    return path


def _and() -> QPainterPath:
    path = QPainterPath(QPointF(-16, 16))
    path.arcTo(QRectF(-16, -16, 32, 32), 180, -180)
    path.lineTo(16, 16)
    path.closeSubpath()
    return path


def _or(foot: float = 16) -> QPainterPath:
    path = QPainterPath(QPointF(-17, foot))
    path.cubicTo(-17, -2, -12, -10, 0, -16)
    path.cubicTo(12, -10, 17, -2, 17, foot)
    path.quadTo(0, foot - 12, -17, foot)
    return path


def _xor() -> QPainterPath:
    path = _or(11)
    # There and back, so that the second arc encloses nothing to be filled.
    path.moveTo(-17, 16)
    path.quadTo(0, 4, 17, 16)
    path.quadTo(0, 4, -17, 16)
    return path


def _not() -> QPainterPath:
    path = _polygon((0, -8), (15, 16), (-15, 16))
    path.addEllipse(QPointF(0, -12), 4, 4)
    return path


def _circle() -> QPainterPath:
    path = QPainterPath()
    path.addEllipse(QPointF(0, -1), 15, 15)
    return path


_SYMBOLS: dict[str, Callable[[], QPainterPath]] = {
    "and": _and,
    "or": _or,
    "atleast": _or,
    "xor": _xor,
    "not": _not,
    "house": lambda: _polygon((0, -16), (16, -4), (16, 14), (-16, 14), (-16, -4)),
    "transfer": lambda: _polygon((0, -16), (18, 14), (-18, 14)),
    # An event that is not developed here, but in another diagram.
    "subdiagram": lambda: _polygon((0, -16), (18, -1), (0, 14), (-18, -1)),
}


@functools.cache
def symbol_of(kind: str) -> QPainterPath:
    """Any other kind is a basic event."""
    return _SYMBOLS.get(kind, _circle)()


def symbol_icon(kind: str, theme: Theme) -> QIcon:
    icon, modes = QIcon(), QIcon.Mode
    colours = {modes.Normal: theme.line, modes.Disabled: theme.grid, modes.Selected: theme.paper}
    for mode, colour in colours.items():
        picture = QPixmap(40, 40)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(20, 20)
            painter.setPen(QPen(QColor(colour), 3, j=Qt.PenJoinStyle.RoundJoin))
            painter.drawPath(symbol_of(kind))
            if kind == "atleast":
                painter.setFont(face := font(18, bold=True))
                painter.drawText(centred("k", face, 0, -1), "k")
        icon.addPixmap(picture, mode)
    return icon
