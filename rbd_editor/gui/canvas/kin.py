"""Marks the blocks that are tied to the selected ones, by a shared item or a common cause,
and the other places of a selected event."""

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.model.dependence import kin_of

_GAP = 7


class KinMarks(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self.marked: set[str] = set()
        canvas.document.changed.connect(self._follow)
        canvas.document.selection_changed.connect(self._follow)
        canvas.under_layers.append(self._paint)

    def items(self) -> list[NodeItem]:
        scene = self.canvas.diagram_scene
        kin = [item for name in self.marked for item in scene.places_of(name)]
        return [*kin, *(scene.stage.repeats() if scene.stage else ())]

    def _follow(self) -> None:
        document = self.canvas.document
        self.marked = kin_of(document.project, document.diagram, document.selection.nodes)

    def _paint(self, painter: QPainter, area: QRectF) -> None:
        colour = QColor(theme().accent)
        pen = QPen(colour, 2, Qt.PenStyle.DashLine)
        pen.setCosmetic(True)
        colour.setAlpha(50)
        painter.setPen(pen)
        painter.setBrush(colour)
        for item in self.items():
            halo = item.body.translated(item.pos()).adjusted(-_GAP, -_GAP, _GAP, _GAP)
            if halo.intersects(area):
                painter.drawRoundedRect(halo, 9, 9)
