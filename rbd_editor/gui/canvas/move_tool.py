"""Selects and drags blocks, snapping to the grid and to their neighbours."""

import math

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.picking import nearest_link
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.layout.geometry import Box, snap
from rbd_editor.layout.placing import spliced
from rbd_editor.model import edits
from rbd_editor.model.diagram import TERMINALS, Point

_GUIDE_PIXELS = 7
SPLICE_REACH = 24


class MoveTool(Tool):
    def __init__(self, canvas: Canvas, press: Press) -> None:
        super().__init__(canvas, press)
        self.scene = canvas.diagram_scene
        self.held = str(press.hit.node)
        selection, clicked = self.document.selection, press.hit.selection()
        self.was_selected = self.held in selection.nodes
        if not self.was_selected:
            self.document.select(selection.toggled(clicked) if press.extends else clicked)
        placed = self.document.diagram.positions(self.document.selection.nodes)
        items = {name: self.scene.nodes[name] for name in placed}
        self.origins = {name: (item.x(), item.y()) for name, item in items.items()}
        self.places: dict[str, Point] = {}
        self.guides: list[QLineF] = []
        self.link: edits.Ends | None = None

    def click(self) -> None:
        clicked = self.press.hit.selection()
        if self.was_selected:
            self.document.select(
                self.document.selection.toggled(clicked) if self.press.extends else clicked
            )

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        origin = QPointF(*self.origins[self.held])
        centre = origin + point - self.press.hit.point
        free = bool(modifiers & Qt.KeyboardModifier.AltModifier)
        self.guides = []
        shift = QPointF((centre if free else self._snapped(centre)).toPoint()) - origin
        self.places = {n: (x + shift.x(), y + shift.y()) for n, (x, y) in self.origins.items()}
        # A loose block may be dropped into a link, which must not dodge it meanwhile.
        loose = self._is_loose()
        self.link = nearest_link(self.scene, centre, SPLICE_REACH) if loose else None
        self.scene.preview_positions(self.places, reroute=not loose)

    def drop(self, point: QPointF) -> None:
        self.cancel()
        moved = edits.move(self.document.diagram, self.places)
        if self.link:
            block = moved.by_id()[self.held]
            rest = moved.replaced(blocks=tuple(b for b in moved.blocks if b is not block))
            self.document.edit(tr("Insert into link"), spliced(rest, self.link, block))
        else:
            self.document.edit(tr("Move"), moved)

    def cancel(self) -> None:
        if self.places:
            self.scene.preview_positions(self.origins)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QPen(QColor(theme().accent), 0, Qt.PenStyle.DashLine))
        painter.drawLines(self.guides)
        if self.link:
            paint_splice_target(painter, self.canvas, self.link)

    def _is_loose(self) -> bool:
        router = self.scene.router
        is_block = (
            self.held in router.boxes and self.held not in TERMINALS and self.canvas.rules.splices
        )
        return len(self.origins) == 1 and is_block and not router.links_at(self.held)

    def _snapped(self, centre: QPointF) -> QPointF:
        """Line up with the nearest block in view on each axis, or else with the grid."""
        wanted = [centre.x(), centre.y()]
        place = [snap(c) if self.canvas.snapping else c for c in wanted]
        reach, view = _GUIDE_PIXELS / self.canvas.zoom, self.canvas.visible_area()
        strips = (
            Box(wanted[0], view.top(), wanted[0], view.bottom()),
            Box(view.left(), wanted[1], view.right(), wanted[1]),
        )
        partners = []
        for axis, strip in enumerate(strips):
            boxes = self.scene.router.boxes_touching(strip)
            others = [(box.x, box.y) for name, box in boxes.items() if name not in self.origins]
            in_line = [other for other in others if abs(other[axis] - wanted[axis]) <= reach]
            if in_line:
                partners.append(min(in_line, key=lambda other: math.dist(other, wanted)))
                place[axis] = partners[-1][axis]
        self.guides = [QLineF(*partner, *place) for partner in partners]
        return QPointF(*place)


def paint_splice_target(painter: QPainter, canvas: Canvas, link: edits.Ends) -> None:
    colour = QColor(theme().accent)
    colour.setAlpha(130)
    painter.strokePath(canvas.diagram_scene.links[link].drawing()[0], QPen(colour, 7))
