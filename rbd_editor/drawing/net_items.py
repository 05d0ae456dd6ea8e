"""The graphics items of a Petri net's places and transitions."""

import math
import re

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.nodes import NodeItem, write
from rbd_editor.drawing.text import elided, font, one_line, width_of, wrapped
from rbd_editor.layout.geometry import size_of
from rbd_editor.model.blocks import Block
from rbd_editor.model.petri import NetPlace, NetTransition
from rbd_editor.present.net_labels import timing_label
from rbd_editor.present.states import chance_text

_LABEL_WIDTH, _LINE = 108, 14
# The same for any figure, so that a name stays where it is as the figure changes.
_FIGURE_WIDTH = 72
_MOST_DOTS = 5


def _fitted(name: str) -> tuple[QFont, list[str]]:
    """A long word is broken after an underscore, or set smaller, before it is cut anywhere."""
    words = re.findall(r"[^_\s]*(?:_+\s*|\s+|$)", one_line(name))
    for face in (font(12), font(11), font(10)):
        lines = [""]
        for word in words:
            fits = not lines[-1] or width_of((lines[-1] + word).rstrip(), face) <= _LABEL_WIDTH
            lines[-1:] = [lines[-1] + word] if fits else [lines[-1], word]
        lines = [line.strip() for line in lines]
        if len(lines) <= 2 and all(width_of(line, face) <= _LABEL_WIDTH for line in lines):
            return face, lines
    return face, wrapped(name, face, _LABEL_WIDTH, 3)


class NetItem(NodeItem):
    """Its name, and a remark under that, stand outside it in `label`."""

    block: Block
    label = QRectF()
    _lines: tuple[tuple[str, QFont, bool], ...] = ()

    def show_block(self, block: Block) -> None:
        self.block = block
        self.resize(*size_of(block))
        self.set_lines()

    def remark(self) -> str:
        return ""

    def remark_colour(self) -> str:
        return self.look.theme.soft_ink

    def set_lines(self) -> None:
        face, names = _fitted(self.block.label)
        remark = elided(self.remark(), font(11), _LABEL_WIDTH)
        lines = [(name, face, False) for name in names]
        self._lines = (*lines, *[(remark, font(11), True)] * bool(remark))

    def label_size(self) -> QSizeF:
        width = max(width_of(text, face) for text, face, _ in self._lines)
        return QSizeF(width + 4, _LINE * len(self._lines))

    def put_label(self, label: QRectF) -> None:
        self.prepareGeometryChange()
        self.label = label
        self.bounds = self.body.adjusted(-14, -14, 14, 14) | label.adjusted(-12, -4, 12, 4)
        self.update()

    def name_centre(self) -> QPointF:
        return QPointF(self.label.center().x(), self.label.top() + _LINE / 2)

    def covers(self, offset: QPointF) -> bool:
        return self.body.adjusted(-3, -3, 3, 3).contains(offset) or self.label.contains(offset)

    def own_colour(self) -> str:
        return self.block.colour

    def paint_text(self, painter: QPainter) -> None:
        for number, (text, face, is_remark) in enumerate(self._lines):
            colour = self.remark_colour() if is_remark else self.look.theme.ink
            self.write_line(painter, number, text, face, colour)

    def write_line(self, painter: QPainter, row: int, text: str, face: QFont, colour: str) -> None:
        x, top, width = (
            self.label.center().x(),
            self.label.top() + _LINE * row,
            width_of(text, face),
        )
        # Where no side is free of arcs, they pass faintly behind the text.
        veil = QColor(self.look.theme.paper)
        veil.setAlpha(215)
        painter.fillRect(QRectF(x - width / 2, top, width, _LINE), veil)
        write(painter, text, face, colour, x, top + _LINE / 2)


class PlaceItem(NetItem):
    """The down place has a double outline."""

    block: NetPlace
    is_down = False
    has_figure = False
    # What it holds in the token game.
    played: int | None = None

    @property
    def tokens(self) -> int:
        return self.block.tokens if self.played is None else self.played

    def remark(self) -> str:
        return tr("down place") if self.is_down else ""

    def remark_colour(self) -> str:
        return self.look.theme.bad

    def figure_text(self) -> str:
        # It says nothing of the tokens of a game.
        chances = self.status.chances if self.played is None else None
        return f"P = {chance_text(*chances, digits=4)}" if chances else ""

    def label_size(self) -> QSizeF:
        size = super().label_size()
        if self.has_figure:
            return QSizeF(max(size.width(), _FIGURE_WIDTH), size.height() + _LINE)
        return size

    def paint_text(self, painter: QPainter) -> None:
        super().paint_text(painter)
        if self.look.stale:
            painter.setOpacity(0.35)
        ink = self.look.theme.soft_ink
        self.write_line(painter, len(self._lines), self.figure_text(), font(11), ink)

    def distant_colour(self) -> str:
        is_plain = not self.is_down or self.isSelected()
        return super().distant_colour() if is_plain else self.look.theme.bad

    def ports(self) -> dict[bool, QPointF]:
        return {True: QPointF(self.body.right(), 0)}

    def port_at(self, offset: QPointF, reach: float) -> bool | None:
        """An arc can be drawn from anywhere on the rim."""
        outside = math.hypot(offset.x(), offset.y()) - self.body.width() / 2
        return True if -5 <= outside <= min(reach, 12) and not self.label.contains(offset) else None

    def paint_body(self, painter: QPainter) -> None:
        theme, pen = self.look.theme, self.outline()
        if self.is_down and not self.isSelected():
            pen.setColor(QColor(theme.bad))
        painter.setPen(pen)
        painter.setBrush(fill := QColor(self.own_colour() or theme.block))
        painter.drawEllipse(self.body)
        if self.is_down:
            tint = QColor(theme.bad)
            tint.setAlpha(90 if self.tokens else 28)
            painter.setPen(QPen(QColor(theme.bad), 1))
            painter.setBrush(tint)
            painter.drawEllipse(self.body.adjusted(3.5, 3.5, -3.5, -3.5))
        self._paint_tokens(painter, "#1c2430" if fill.lightnessF() > 0.5 else "#ffffff")

    def _paint_tokens(self, painter: QPainter, ink: str) -> None:
        if (count := self.tokens) > _MOST_DOTS:
            text = str(count)
            write(painter, text, font(max(5, min(15, 48 // len(text))), bold=True), ink, 0, 0)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(ink))
        ring, radius = (0, 5.5) if count == 1 else (5 + 0.8 * count, 4)
        for dot in range(count):
            angle = math.pi * (2 * dot + 1) / count
            centre = QPointF(ring * math.sin(angle), ring * math.cos(angle))
            painter.drawEllipse(centre, radius, radius)


class TransitionBarItem(NetItem):
    """An immediate transition is a solid bar, and a timed one an open box."""

    block: NetTransition
    # In the token game: it may fire now.
    lit = False

    def remark(self) -> str:
        return timing_label(self.block)

    def distant_colour(self) -> str:
        return self.look.theme.good if self.lit else super().distant_colour()

    def ports(self) -> dict[bool, QPointF]:
        """Just outside it, since all of so thin a shape is needed to move it."""
        ring = self.body.adjusted(0, 0, 8, 8)
        is_flat = self.body.width() > self.body.height()
        return {True: QPointF(0, ring.bottom()) if is_flat else QPointF(ring.right(), 0)}

    def port_at(self, offset: QPointF, reach: float) -> bool | None:
        is_near = self.body.adjusted(-13, -13, 13, 13).contains(offset)
        is_on_port = (offset - self.ports()[True]).manhattanLength() <= 4
        return True if is_on_port or (is_near and not self.covers(offset)) else None

    def paint_body(self, painter: QPainter) -> None:
        theme, pen, is_timed = self.look.theme, self.outline(), self.block.delay is not None
        fill = QColor(self.own_colour() or (theme.block if is_timed else theme.ink))
        if self.lit:
            glow = QColor(theme.good)
            glow.setAlpha(70)
            painter.setPen(QPen(QColor(theme.good), 1.6))
            painter.setBrush(glow)
            painter.drawRoundedRect(self.body.adjusted(-6, -4, 6, 4), 6, 6)
            fill = fill if is_timed else QColor(theme.good)
        painter.setPen(pen)
        painter.setBrush(fill)
        painter.drawRect(self.body)
