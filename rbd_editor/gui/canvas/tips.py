"""Tells about the block under the mouse: its whole name, its law and its figures."""

from PySide6.QtCore import QEvent, QObject, QPointF
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from rbd_editor.common.i18n import tr
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.widgets import tooltip
from rbd_editor.present.blocks import block_text
from rbd_editor.present.upkeep import repair_text


class BlockTips(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() != QEvent.Type.ToolTip:
            return False
        document, lines = self.canvas.document, []
        for block in document.diagram.pick([self.canvas.hit(QPointF(event.pos())).node or ""]):
            lines = [block.label, block.part_number, block.description[:300]]
            lines.append(block_text(block, document.project)[:300])
            if repair := repair_text(block, document.project):
                lines.append(tr("Repair: {law}", law=repair[:300]))
            if chances := self.canvas.diagram_scene.nodes[block.id].status.chances:
                lines.append(self.canvas.rules.chance_text(*chances))
        QToolTip.showText(event.globalPos(), tooltip("\n".join(filter(None, lines))), self.canvas)
        return True
