"""What all nodes have in common, and terminals and notes. They only show what they are given."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import centred, font, width_of, wrapped
from rbd_editor.drawing.theme import Theme
from rbd_editor.layout.geometry import size_of
from rbd_editor.model.diagram import END, START, Note
from rbd_editor.model.edits import Ends

SMALLEST_ZOOM_WITH_TEXT = 0.3
_NOTE_WIDTH = 220


@dataclass
class Look:
    """What all the items of a scene have in common."""

    theme: Theme
    stale: bool = False


class CauseMark(NamedTuple):
    """Causes are numbered, so that each has a colour of its own."""

    name: str
    beta: float
    number: int


@dataclass(frozen=True)
class Status:
    """What the analysis says of one node."""

    chances: tuple[float, float] | None = None
    forced: str | None = None
    unused: bool = False
    dead: bool = False
    fill: str = ""
    causes: tuple[CauseMark, ...] = ()
    repaired: bool = False
    # Its present figure against its allocation, in place of the figure alone.
    allocation: str = ""
    # Of a state: the chance of starting in it.
    initial: float = 0
    # In a fault tree: it has occurred in the what-if.
    occurs: bool = False


class NodeItem(QGraphicsItem):
    # Where a block is drawn in several places: the link that tells this place from the others.
    link: Ends | None = None

    def __init__(self, name: str, look: Look) -> None:
        super().__init__()
        self.name = name
        self.look = look
        self.status = Status()
        self.body = QRectF()
        self.bounds = QRectF()
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.setZValue(1)

    def resize(self, width: float, height: float, margin: tuple[float, float] = (14, 14)) -> None:
        self.prepareGeometryChange()
        self.body = QRectF(-width / 2, -height / 2, width, height)
        self.bounds = self.body.adjusted(-margin[0], -margin[1], *margin)

    def own_colour(self) -> str:
        return ""

    def distant_colour(self) -> str:
        """The one colour that stands for the item when it is too small to show more."""
        theme = self.look.theme
        if self.isSelected():
            return theme.accent
        if self.status.forced:
            return theme.bad if self.status.forced == "failed" else theme.good
        return theme.grid if self.status.dead else self.own_colour() or theme.soft_ink

    def ports(self) -> dict[bool, QPointF]:
        """Where links leave (True) and arrive (False), in the item's coordinates."""
        sides = {True: QPointF(self.body.right(), 0), False: QPointF(self.body.left(), 0)}
        return {out: p for out, p in sides.items() if self.name != (END if out else START)}

    def port_at(self, offset: QPointF, reach: float) -> bool | None:
        # On a small node, the middle must be left for moving it.
        ports = self.ports() if abs(offset.x()) >= 0.3 * self.body.width() else {}
        return next(
            (out for out, at in ports.items() if QLineF(at, offset).length() <= reach), None
        )

    def covers(self, offset: QPointF) -> bool:
        return self.body.contains(offset)

    def name_centre(self) -> QPointF:
        return QPointF(0, -9)

    def boundingRect(self) -> QRectF:
        return self.bounds

    def shape(self) -> QPainterPath:
        path = QPainterPath()
        path.addRect(self.body)
        return path

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        legible = widget is None or painter.worldTransform().m11() >= SMALLEST_ZOOM_WITH_TEXT
        if self.status.dead and not self.status.forced:
            painter.setOpacity(0.35)
        self.paint_body(painter)
        if legible:
            self.paint_text(painter)

    def paint_body(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paint_text(self, painter: QPainter) -> None:
        raise NotImplementedError

    def outline(self) -> QPen:
        theme, status = self.look.theme, self.status
        colour = {"failed": theme.bad, "working": theme.good}.get(status.forced or "", theme.line)
        pen = QPen(QColor(colour), 2.0 if status.forced else 1.3)
        if self.isSelected():
            pen = QPen(QColor(theme.accent), 2.6)
            pen.setCosmetic(True)
        if status.unused:
            pen.setStyle(Qt.PenStyle.DashLine)
        return pen


def write(painter: QPainter, text: str, face: QFont, colour: str, x: float, y: float) -> None:
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(centred(text, face, x, y), text)


class TerminalItem(NodeItem):
    def __init__(self, name: str, look: Look) -> None:
        super().__init__(name, look)
        self.resize(*size_of(None), margin=(22, 22))

    def paint_body(self, painter: QPainter) -> None:
        painter.setPen(self.outline())
        painter.setBrush(
            QColor(self.look.theme.line if self.name == START else self.look.theme.paper)
        )
        painter.drawEllipse(self.body)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self.look.theme.line))
        painter.drawEllipse(QPointF(), 6, 6)

    def paint_text(self, painter: QPainter) -> None:
        text = tr("start") if self.name == START else tr("end")
        write(painter, text, font(12), self.look.theme.soft_ink, 0, 21)


class NoteItem(NodeItem):
    note: Note

    def show_note(self, note: Note) -> None:
        self.note = note
        self.lines = wrapped(note.text, font(12), _NOTE_WIDTH, 40)
        width = max(40, *(width_of(line, font(12)) for line in self.lines))
        self.resize(width + 20, 16 * len(self.lines) + 16, margin=(4, 4))
        self.setZValue(-1)

    def own_colour(self) -> str:
        return self.look.theme.note

    def ports(self) -> dict[bool, QPointF]:
        return {}

    def paint_body(self, painter: QPainter) -> None:
        painter.setPen(self.outline() if self.isSelected() else QPen(QColor(self.look.theme.grid)))
        painter.setBrush(QColor(self.look.theme.note))
        painter.drawRect(self.body)

    def paint_text(self, painter: QPainter) -> None:
        painter.setFont(font(12))
        painter.setPen(QColor(self.look.theme.ink))
        for number, line in enumerate(self.lines):
            painter.drawText(self.body.topLeft() + QPointF(10, 20 + 16 * number), line)
