"""A finished picture of a diagram, for paper and for other programs."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from rbd_editor.drawing.annotations import LEGEND_SIZE, Annotations, paint_legend
from rbd_editor.drawing.nodes import Look, Status
from rbd_editor.drawing.scene import DiagramScene
from rbd_editor.drawing.theme import LIGHT, Theme
from rbd_editor.layout.placing import with_all_placed
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.present.sections import Picture


class Snapshot:
    """Of the whole diagram, or `only` some nodes and the links among them."""

    def __init__(
        self,
        diagram: Diagram,
        annotations: Annotations,
        only: Collection[str] = (),
        theme: Theme = LIGHT,
    ) -> None:
        self.theme = theme
        self.scene = scene = DiagramScene(Look(theme))
        # A tree is collapsed only where its file says so.
        scene.show_diagram(diagram if isinstance(diagram, FaultTree) else with_all_placed(diagram))
        scene.show_annotations(annotations)
        for node in scene.nodes.values():
            node.setVisible(not only or node.name in only)
        for link in scene.links.values():
            link.setVisible(not only or all(end in only for end in link.ends))
        if scene.stage and only:
            scene.stage.show_only_branches(only)
        self.area = QRectF()
        for item in (*scene.nodes.values(), *scene.links.values()):
            if item.isVisible():
                self.area |= item.sceneBoundingRect()
        self.area = self.area or scene.drawn_area()
        # Without it the scene builds its index only from the event loop.
        scene.setSceneRect(self.area)
        self._scale = annotations.scale
        self._legend = self.area.bottomLeft() + QPointF(4, 4)
        if self._scale:
            self.area |= QRectF(self._legend, LEGEND_SIZE).adjusted(0, 0, 4, 4)

    def paint(self, painter: QPainter, target: QRectF, part: QRectF | None = None) -> None:
        part = part or self.area
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing
        )
        zoom = target.width() / part.width()
        if not self.scene.is_crowded(zoom):
            self.scene.render(painter, target, part)
        painter.translate(target.topLeft())
        painter.scale(zoom, zoom)
        painter.translate(-part.topLeft())
        if self.scene.is_crowded(zoom):
            self.scene.sketch.paint(painter, part, self.theme)
        if self._scale and part.contains(QRectF(self._legend, LEGEND_SIZE)):
            paint_legend(painter, self._legend, self._scale, self.theme)


def snapshot_of(picture: Picture, theme: Theme = LIGHT) -> Snapshot:
    statuses = {name: Status(chances) for name, chances in picture.chances.items()}
    return Snapshot(picture.diagram, Annotations(statuses), theme=theme)
