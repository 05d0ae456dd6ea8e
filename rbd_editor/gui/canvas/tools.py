"""Chooses the tool for a mouse press; and the two tools that change no diagram."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.drawing.links import LinkItem
from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.branch_tool import BranchTool
from rbd_editor.gui.canvas.link_tool import LinkTool
from rbd_editor.gui.canvas.move_tool import MoveTool
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection


def choose_tool(canvas: Canvas, press: Press) -> Tool:
    hit = press.hit
    if canvas.space_held or press.button != Qt.MouseButton.LeftButton:
        return PanTool(canvas, press)
    if canvas.mode:
        return canvas.mode(canvas, press)
    if (stage := canvas.diagram_scene.stage) and hit.node in stage.places:
        return BranchTool(canvas, press)
    if hit.port is not None or hit.link_end is not None:
        return LinkTool(canvas, press)
    return MoveTool(canvas, press) if hit.node else SelectTool(canvas, press)


class PanTool(Tool):
    scrolls = False

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.canvas.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        self.canvas.pan_by((point - self.press.hit.point) * self.canvas.zoom)


class SelectTool(Tool):
    """A click on a link or on nothing, or a rubber band."""

    band = QRectF()

    def click(self) -> None:
        clicked = self.press.hit.selection()
        self.document.select(self._kept().toggled(clicked))

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.band = QRectF(self.press.hit.point, point).normalized()

    def drop(self, point: QPointF) -> None:
        items = self.canvas.diagram_scene.items(self.band)
        nodes = {item.name for item in items if isinstance(item, NodeItem)}
        # Links are caught only by a band that holds no block, or Delete would cut instead of mend.
        links = {item.ends for item in items if isinstance(item, LinkItem) and not nodes}
        links |= {item.link for item in items if isinstance(item, NodeItem) and item.link}
        kept = self._kept()
        self.document.select(Selection(kept.nodes | nodes, kept.links | links))

    def paint(self, painter: QPainter) -> None:
        colour = QColor(theme().accent)
        painter.setPen(QPen(colour, 0))
        colour.setAlpha(28)
        painter.setBrush(colour)
        painter.drawRect(self.band)

    def _kept(self) -> Selection:
        return self.document.selection if self.press.extends else Selection()
