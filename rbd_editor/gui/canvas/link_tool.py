"""Drags a new link out of a port, or one end of a link to another block."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.links import arrowhead, path_along
from rbd_editor.drawing.nodes import NoteItem
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection
from rbd_editor.layout.geometry import Box
from rbd_editor.model import edits


class LinkTool(Tool):
    def __init__(self, canvas: Canvas, press: Press) -> None:
        super().__init__(canvas, press)
        hit = press.hit
        self.old = hit.link
        if hit.link and hit.link_end is not None:
            self.anchor, self.outgoing = hit.link[1 - hit.link_end], hit.link_end == 1
        else:
            self.anchor, self.outgoing = str(hit.node), bool(hit.port)
        self.point = hit.point
        self.other: str | None = None

    def click(self) -> None:
        self.document.select(self.press.hit.selection())

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.point = point
        node = self.canvas.hit(self.canvas.viewportTransform().map(point)).node
        is_note = isinstance(self.canvas.diagram_scene.nodes.get(node or ""), NoteItem)
        fits = node and not is_note and self.canvas.rules.can_link(*self._ends(node))
        self.other = node if fits else None

    def drop(self, point: QPointF) -> None:
        rules = self.canvas.rules
        if not self.other:
            self.canvas.said.emit(tr(rules.link_hint))
            return
        ends = self._ends(self.other)
        chosen = Selection.of(links=[ends])
        try:
            if self.old:
                self.document.edit(tr("Move link"), rules.relinked(self.old, ends), chosen)
                return
            linked = rules.connected(ends, self.document.project.mission_time)
        except InputError as error:
            self.canvas.said.emit(str(error))
            return
        self.document.edit(tr("Add link"), linked)
        if rules.links_have_values:
            self.document.select(chosen)
        if rules.asks_for_link_value:
            self.canvas.value_wanted.emit()

    def paint(self, painter: QPainter) -> None:
        boxes = self.canvas.diagram_scene.router.boxes
        loose = Box.around((self.point.x(), self.point.y()), (0, 0))
        pair = boxes[self.anchor], boxes[self.other] if self.other else loose
        source, target = pair if self.outgoing else pair[::-1]
        route = self.canvas.rules.route(source, target)
        colour = QColor(theme().accent)
        style = Qt.PenStyle.SolidLine if self.other else Qt.PenStyle.DashLine
        painter.strokePath(path_along(route), QPen(colour, 2, style))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(arrowhead(route[-1], route[-2]))
        if self.other:
            colour.setAlpha(45)
            painter.setBrush(colour)
            item = self.canvas.diagram_scene.nodes[self.other]
            painter.drawRoundedRect(item.body.translated(item.pos()).adjusted(-5, -5, 5, 5), 8, 8)

    def _ends(self, other: str) -> edits.Ends:
        return (self.anchor, other) if self.outgoing else (other, self.anchor)
