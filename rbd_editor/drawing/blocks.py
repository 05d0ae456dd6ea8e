"""The graphics items of the kinds of block."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.drawing.nodes import NodeItem, write
from rbd_editor.drawing.symbols import badges_of, paint_spanner, paint_symbol
from rbd_editor.drawing.text import elided, font, width_of, wrapped
from rbd_editor.layout.geometry import PLATE_SIZE, size_of
from rbd_editor.model.blocks import Block, Junction, Shared, Subdiagram


class EquipmentItem(NodeItem):
    block: Block
    name_margin = 10

    def show_block(self, block: Block) -> None:
        self.block = block
        self.resize(*size_of(block))
        self._name_lines: tuple[QFont, list[str]] | None = None

    def figure_text(self) -> str:
        if forced := self.status.forced:
            return tr("forced failed") if forced == "failed" else tr("forced working")
        if self.status.allocation:
            return self.status.allocation
        return format_reliability(*self.status.chances, 4, 8) if self.status.chances else ""

    def own_colour(self) -> str:
        return self.status.fill or self.block.colour

    def fill(self) -> QColor:
        return QColor(self.own_colour() or self.look.theme.block)

    def paint_body(self, painter: QPainter) -> None:
        painter.setPen(self.outline())
        painter.setBrush(self.fill())
        paint_symbol(painter, self.block, self.body)
        if self.status.forced == "failed":
            colour = QColor(self.look.theme.bad)
            colour.setAlpha(70)
            painter.setPen(QPen(colour, 2))
            inner = self.body.adjusted(3, 3, -3, -3)
            painter.drawLine(inner.topLeft(), inner.bottomRight())
            painter.drawLine(inner.bottomLeft(), inner.topRight())

    def paint_text(self, painter: QPainter) -> None:
        theme = self.look.theme
        ink, soft = theme.ink, theme.soft_ink
        if self.own_colour():
            ink = soft = "#1c2430" if self.fill().lightnessF() > 0.5 else "#ffffff"
        if self.block.size != "full":
            self._paint_small_text(painter, ink, soft)
            return
        face, lines = self._name_lines = self._name_lines or self._fit_name()
        for number, line in enumerate(lines):
            write(painter, line, face, ink, 0, -9 + 14 * (number - (len(lines) - 1) / 2))
        if self.look.stale:
            painter.setOpacity(0.35)
        figure = self.figure_text()
        fitting = (n for n in (12, 11) if width_of(figure, font(n)) <= self.body.width() - 12)
        write(painter, figure, font(next(fitting, 10)), soft, 0, 17 if len(lines) > 1 else 12)
        painter.setOpacity(1)
        if self.status.repaired and width_of(figure, font(12)) < self.body.width() - 44:
            paint_spanner(painter, self.body.bottomRight() - QPointF(13, 12), QColor(soft))
        self._paint_badges(painter)

    def _paint_small_text(self, painter: QPainter, ink: str, soft: str) -> None:
        room, named = self.body.width() - 4, self.block.size == "small"
        if named:
            _write_fitted(painter, self.block.label, room, ink, -8)
        figure, status = self.figure_text(), self.status
        if width_of(figure, font(10)) > room and status.chances and not status.forced:
            figure = f"Q {status.chances[1]:.0e}".replace("e-0", "e-")
        elif not named and status.forced:
            figure = tr("failed") if status.forced == "failed" else tr("works")
        painter.setOpacity(0.35 if self.look.stale else painter.opacity())
        face = font(11 if width_of(figure, font(11)) <= room else 10)
        write(painter, elided(figure, face, room), face, soft, 0, 8 * named)
        painter.setOpacity(1)
        self._paint_badges(painter)

    def badges(self) -> tuple[str, str]:
        return badges_of(self.block)

    def _fit_name(self) -> tuple[QFont, list[str]]:
        room = self.body.width() - (
            16 if isinstance(self.block, Shared | Subdiagram) else self.name_margin
        )
        for pixels in (13, 12, 11):
            if len(lines := wrapped(self.block.label, font(pixels), room)) <= (
                1 if pixels > 12 else 2
            ):
                return font(pixels), lines
        return font(10), wrapped(self.block.label, font(10), room, 2)

    def _paint_badges(self, painter: QPainter) -> None:
        body, theme, causes = self.body, self.look.theme, self.status.causes
        above, below = self.badges()
        room = body.width() - 6
        if above:
            self._paint_badge(painter, above, room, body.topRight() + QPointF(2, -8))
        if below:
            width = room * (0.55 if causes else 1)
            corner = body.bottomRight() + QPointF(2, -3)
            room -= self._paint_badge(painter, below, width, corner)
        if causes:
            name, beta, number = causes[0]
            text = ", ".join(cause.name for cause in causes)
            share = f" β = {format_number(beta, 3)}"
            if len(causes) == 1 and room > 90:
                face = font(10, bold=True)
                text = elided(name, face, room - width_of(share, face) - 1) + share
            colour = theme.lines[1 + number % (len(theme.lines) - 2)]
            self._paint_badge(painter, text, room, body.bottomLeft() + QPointF(-2, -3), colour)

    def _paint_badge(
        self, painter: QPainter, text: str, room: float, corner: QPointF, tint: str = ""
    ) -> float:
        """From `corner` towards the middle of the block. Returns its width."""
        theme, face = self.look.theme, font(10, bold=True)
        text = elided(text, face, room)
        width = width_of(text, face) + 10
        badge = QRectF(corner.x() - width * (corner.x() > 0), corner.y(), width, 14)
        painter.setPen(QPen(QColor(tint or theme.line), 1.4 if tint else 1))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(badge, 7, 7)
        if tint:
            colour = QColor(tint)
            colour.setAlpha(70)
            painter.setBrush(colour)
            painter.drawRoundedRect(badge, 7, 7)
        write(painter, text, face, theme.ink, badge.center().x(), badge.center().y())
        return width


class JunctionItem(NodeItem):
    block: Junction
    inputs = 0

    def show_block(self, block: Junction) -> None:
        self.block = block
        self.resize(*size_of(block), margin=(50, 22) if block.name else (14, 14))

    def set_inputs(self, inputs: int) -> None:
        self.inputs = inputs
        self.update()

    def paint_body(self, painter: QPainter) -> None:
        painter.setPen(self.outline())
        painter.setBrush(QColor(self.look.theme.block))
        radius = self.body.height() / 2
        painter.drawRoundedRect(self.body, radius, radius)

    def paint_text(self, painter: QPainter) -> None:
        theme = self.look.theme
        if self.block.k > 1:
            text = f"{self.block.k}/{self.inputs}"
            write(painter, text, font(min(13, 56 // len(text) or 1), bold=True), theme.ink, 0, 0)
        if size_of(self.block) == PLATE_SIZE:
            _write_fitted(painter, self.block.label, self.body.width() - 6, theme.ink, 0)
        elif self.block.name:
            name = elided(self.block.name, font(11), self.body.width() + 56)
            write(painter, name, font(11), theme.soft_ink, 0, self.body.bottom() + 11)


def _write_fitted(painter: QPainter, name: str, room: float, ink: str, y: float) -> None:
    face = font(next((n for n in (13, 12, 11) if width_of(name, font(n)) <= room), 10))
    write(painter, elided(name, face, room), face, ink, 0, y)
