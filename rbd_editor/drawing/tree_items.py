"""The graphics items of a fault tree."""

import re
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPolygonF

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.drawing.blocks import EquipmentItem
from rbd_editor.drawing.gate_symbols import symbol_of
from rbd_editor.drawing.links import LinkItem
from rbd_editor.drawing.nodes import SMALLEST_ZOOM_WITH_TEXT, Look, write
from rbd_editor.drawing.symbols import paint_spanner
from rbd_editor.drawing.text import font, width_of, wrapped
from rbd_editor.layout.tree_shape import BOX_HEIGHT, HEIGHT, WIDTH, Role, Spot
from rbd_editor.model.blocks import Block
from rbd_editor.model.gates import Gate, House

BOX = QRectF(-WIDTH / 2, -HEIGHT / 2, WIDTH, BOX_HEIGHT)
_MIDDLE = HEIGHT / 2 - 16
_SYMBOL = QRectF(-18, _MIDDLE - 16, 36, 32)
_BUTTON = QPointF(0, HEIGHT / 2 + 7)
# Where the triangle stands at the other end of a transfer.
_OUT = -42
_MAY_BREAK = "\u200b"


class Marks(NamedTuple):
    """What one place of a gate or event shows besides the block itself."""

    role: Role = Role.WHOLE
    inputs: int = 0
    # How many gates it feeds.
    uses: int = 0
    is_top: bool = False
    # In the triangles of a transfer, at both its ends.
    number: int = 0
    # On paper: where the other end of the transfer is, and which inputs are drawn.
    pages: str = ""
    remark: str = ""


class TreeItem(EquipmentItem):
    """A description box over a symbol."""

    spot: Spot
    marks = Marks()
    # Whether it occurs with the cut set on show, if there is one.
    lit: bool | None = None

    def __init__(self, name: str, look: Look) -> None:
        super().__init__(name, look)
        self.resize(WIDTH, HEIGHT, margin=(8, 17))

    def show_block(self, block: Block) -> None:
        self.block, self._name_lines = block, None
        self.update()

    def show_spot(self, spot: Spot, marks: Marks) -> None:
        self.spot, self.marks = spot, marks
        self.link = spot.link if marks.uses + marks.is_top > 1 else None
        self.setPos(spot.x, spot.y)
        self.update()

    @property
    def occurs(self) -> bool:
        return self.status.occurs if self.lit is None else self.lit

    def ports(self) -> dict[bool, QPointF]:
        return {True: QPointF(0, BOX.top())}

    def port_at(self, offset: QPointF, reach: float) -> bool | None:
        return True if QLineF(self.ports()[True], offset).length() <= reach else None

    def covers(self, offset: QPointF) -> bool:
        return self.body.contains(offset) or self.is_on_button(offset)

    def is_on_button(self, offset: QPointF) -> bool:
        """The one that collapses or expands the branch."""
        return self._has_button() and self._button().adjusted(-4, -3, 4, 3).contains(offset)

    def name_centre(self) -> QPointF:
        return BOX.center()

    def name_lines(self) -> tuple[QFont, list[str]]:
        self._name_lines = self._name_lines or self._fit_name()
        return self._name_lines

    def figure_text(self) -> str:
        if isinstance(self.block, House):
            is_set = self.status.forced == "failed" if self.status.forced else self.block.occurred
            return tr("true") if is_set else tr("false")
        if not self.status.chances:
            return ""
        r, q = self.status.chances
        return format_reliability(q, r, 3, 5) if 0 < r < 0.01 else format_number(q, 3)

    def distant_colour(self) -> str:
        is_red = self.occurs and not self.isSelected()
        return self.look.theme.bad if is_red else super().distant_colour()

    def outline(self) -> QPen:
        pen = super().outline()
        if not self.isSelected() and (self.occurs or self.marks.is_top):
            pen.setWidthF(2.2)
            pen.setColor(QColor(self.look.theme.bad) if self.occurs else pen.color())
        return pen

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        super().paint(painter, option, widget)
        is_legible = painter.worldTransform().m11() >= SMALLEST_ZOOM_WITH_TEXT
        if self.marks.role is Role.COLLAPSED or (widget and is_legible and self._has_button()):
            self._paint_button(painter)

    def paint_body(self, painter: QPainter) -> None:
        theme, pen, marks = self.look.theme, self.outline(), self.marks
        painter.setPen(pen)
        is_gate = isinstance(self.block, Gate) and marks.role is not Role.TRANSFER
        painter.drawLine(QLineF(0, BOX.bottom(), 0, HEIGHT / 2 if is_gate else _SYMBOL.top()))
        painter.setBrush(self.fill())
        painter.drawRect(BOX)
        pen.setStyle(Qt.PenStyle.SolidLine)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen)
        painter.setBrush(QColor(theme.bad if self.occurs else theme.paper))
        kind = "transfer" if marks.role is Role.TRANSFER else self.block.kind
        painter.drawPath(symbol_of(kind).translated(0, _MIDDLE))
        if marks.number and marks.role is Role.WHOLE:
            painter.setBrush(QColor(theme.paper))
            painter.drawLine(QLineF(_OUT, _MIDDLE, -15, _MIDDLE))
            painter.drawPath(symbol_of("transfer").translated(_OUT, _MIDDLE))

    def paint_text(self, painter: QPainter) -> None:
        theme, ink = self.look.theme, self.look.theme.ink
        if self.own_colour():
            ink = "#1c2430" if self.fill().lightnessF() > 0.5 else "#ffffff"
        face, lines = self.name_lines()
        pitch = min(face.pixelSize() + 2, (BOX_HEIGHT - 4) / len(lines))
        for number, line in enumerate(lines):
            y = BOX.center().y() + pitch * (number - (len(lines) - 1) / 2)
            write(painter, line, face, ink, 0, y)
        self._paint_marks(painter)
        self._paint_badges(painter)
        if self.look.stale:
            painter.setOpacity(0.35)
        _write_beside(painter, self.figure_text(), theme.ink, 1, _MIDDLE - 7, 12)
        painter.setOpacity(1)

    def _paint_marks(self, painter: QPainter) -> None:
        theme, marks, block, status = self.look.theme, self.marks, self.block, self.status
        inside = theme.paper if self.occurs else theme.ink
        _write_beside(painter, marks.pages, theme.accent, 1, _MIDDLE + 7, 12)
        if marks.role is Role.TRANSFER:
            _write_within(painter, str(marks.number), inside, 0, _MIDDLE + 7, 21)
        elif marks.number:
            _write_within(painter, str(marks.number), theme.ink, _OUT, _MIDDLE + 7, 21)
        elif marks.uses > 1:
            _write_beside(painter, f"×{marks.uses}", theme.accent, -1, _MIDDLE - 7, 12)
        if isinstance(block, Gate) and block.k and marks.role is not Role.TRANSFER:
            _write_within(painter, f"{block.k}/{marks.inputs}", inside, 0, _MIDDLE + 1, 26)
        if status.repaired:
            paint_spanner(painter, QPointF(0, _MIDDLE - 1), QColor(inside))
        if status.forced:
            _write_beside(painter, tr("forced"), theme.soft_ink, 1, _MIDDLE + 7, 11)
        if marks.remark:
            x = WIDTH / 2 + 8 + width_of(marks.remark, font(12)) / 2
            write(painter, marks.remark, font(12), theme.soft_ink, x, BOX.center().y())

    def _paint_badges(self, painter: QPainter) -> None:
        """One, under the symbol."""
        theme, causes = self.look.theme, self.status.causes
        texts = self.status.allocation, *self.badges(), *(cause.name for cause in causes)
        if text := ", ".join(filter(None, texts)):
            tint = theme.lines[1 + causes[0].number % (len(theme.lines) - 2)] if causes else ""
            width = min(width_of(text, font(10, bold=True)), WIDTH) + 10
            self._paint_badge(painter, text, WIDTH, QPointF(-width / 2, HEIGHT / 2), tint)

    def _fit_name(self) -> tuple[QFont, list[str]]:
        """The description follows an id, which seldom says enough."""
        block, room = self.block, WIDTH - 8
        text = block.name or f"{block.id}\n{block.description[:200]}".strip()
        # A long id breaks best after its underscores.
        text = re.sub(r"(?<=[_.])(?=[^\W\d])", _MAY_BREAK, text)
        words = [word for word in re.split(rf"[\s{_MAY_BREAK}]", text) if word.isascii()]
        for pixels, most in ((13, 3), (12, 3), (11, 4), (10, 4)):
            face = font(pixels)
            fits = pixels < 12 or all(width_of(word, face) <= room for word in words)
            if fits and len(wrapped(text, face, room)) <= most:
                break
        return face, [line.replace(_MAY_BREAK, "") for line in wrapped(text, face, room, most)]

    def _has_button(self) -> bool:
        return bool(self.marks.inputs) and self.marks.role is not Role.TRANSFER

    def _button_text(self) -> str:
        return f"+{self.marks.inputs}" if self.marks.role is Role.COLLAPSED else "−"

    def _button(self) -> QRectF:
        if self.marks.role is not Role.COLLAPSED:
            return QRectF(-5.5, -5.5, 11, 11).translated(_BUTTON + QPointF(0, -1))
        width = width_of(self._button_text(), font(11, bold=True)) + 12
        return QRectF(-width / 2, -7, width, 14).translated(_BUTTON)

    def _paint_button(self, painter: QPainter) -> None:
        theme, area = self.look.theme, self._button()
        colour = theme.accent if self.marks.role is Role.COLLAPSED else theme.soft_ink
        painter.setPen(QPen(QColor(colour), 1))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(area, area.height() / 2, area.height() / 2)
        write(painter, self._button_text(), font(11, bold=True), colour, 0, area.center().y())


def _write_within(
    painter: QPainter, text: str, colour: str, x: float, y: float, room: float
) -> None:
    size = next((n for n in (11, 10, 9, 8) if width_of(text, font(n, True)) <= room), 7)
    write(painter, text, font(size, bold=True), colour, x, y)


def _write_beside(
    painter: QPainter, text: str, colour: str, side: int, y: float, pixels: int = 10
) -> None:
    """On the right (1) or left (-1) of the symbol."""
    if text:
        size = next((n for n in range(pixels, 9, -1) if width_of(text, font(n)) <= 52), 9)
        write(painter, text, font(size), colour, side * (20 + width_of(text, font(size)) / 2), y)


class TreeLinkItem(LinkItem):
    """From an input up to its gate. `live` says that the input has occurred."""

    has_handles = False

    def drawing(self) -> tuple[QPainterPath, list[QPolygonF]]:
        if self._drawing is None:
            path = QPainterPath()
            path.addPolygon(QPolygonF([QPointF(*corner) for corner in self.route]))
            self._drawing = path, []
        return self._drawing

    def colour(self) -> str:
        theme = self.look.theme
        return theme.accent if self.isSelected() else theme.bad if self.live else theme.line

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        pen = QPen(QColor(self.colour()), 2.6 if self.live or self.isSelected() else 1.3)
        if widget:
            # Blurred edges would add up where the inputs of a gate share their line.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            pen.setWidth(max(1, round(pen.widthF() * painter.worldTransform().m11())))
            pen.setCosmetic(True)
        painter.strokePath(self.drawing()[0], pen)
