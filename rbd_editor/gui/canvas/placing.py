"""Puts things from the palette on the canvas, by drag and drop or by a click."""

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QDragMoveEvent, QDropEvent, QPainter, QPen

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.diagram_types import stencil_of
from rbd_editor.gui.canvas.move_tool import SPLICE_REACH, paint_splice_target
from rbd_editor.gui.canvas.picking import nearest_link
from rbd_editor.gui.canvas.stencils import MIME_TYPE
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.canvas.tree_editor import TreeEditor
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection
from rbd_editor.layout.geometry import size_of, snap
from rbd_editor.layout.placing import free_place, spliced
from rbd_editor.model import edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Note


class Placer(QObject):
    placed = Signal()
    note_placed = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, canvas.document
        self._hovering: tuple[Block | None, QPointF] | None = None
        canvas.viewport().installEventFilter(self)
        canvas.over_layers.append(self._paint_preview)

    def place(self, stencil: str, point: QPointF | None = None) -> None:
        """At `point`, or into the link there; without one, at a free place in view."""
        diagram, kind = self.document.diagram, stencil_of(stencil)
        assert kind
        project, block = self.canvas.rules.block_from(stencil, self.document.project)
        text = tr("Add {thing}", thing=tr(kind.label))
        if block and self.canvas.diagram_scene.stage:
            TreeEditor(self.canvas).add(text, block, point, project)
            self.canvas.setFocus()
            self.placed.emit()
            return
        link = self._link_at(point) if point is not None and block else None
        point = self.canvas.visible_area().center() if point is None else point
        x, y = snap(point.x()), snap(point.y())
        if stage := self.canvas.diagram_scene.stage:
            x, y = stage.place_for_note(x, y)
        elif not link:
            x, y = free_place(diagram, (x, y), size_of(block))
        if block is None:
            name = next(edits.free_ids(diagram.taken_ids(), "N"))
            diagram = diagram.replaced(
                notes=(*diagram.notes, Note(id=name, text=tr("Note"), x=x, y=y))
            )
        else:
            name, block = block.id, block.replaced(x=x, y=y)
            diagram = spliced(diagram, link, block) if link else edits.add(diagram, [block])
        self.document.apply(text, project.with_diagram(diagram), Selection.of([name]))
        self.canvas.reveal(self.document.selection)
        self.canvas.setFocus()
        self.placed.emit()
        if block is None:
            self.note_placed.emit()

    def place_or_say(self, stencil: str, point: QPointF | None = None) -> None:
        """For the mouse: no command is there to tell of a refusal."""
        try:
            self.place(stencil, point)
        except InputError as error:
            self.canvas.said.emit(str(error))

    def arm(self, stencil: str) -> None:
        """The next click on the canvas places it."""
        self.canvas.escaped.emit()
        self.canvas.mode = lambda canvas, press: _PlaceTool(canvas, press, self, stencil)
        self.canvas.setFocus()
        self.canvas.said.emit(tr("Click on the canvas to place it. Esc cancels."))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DragLeave:
            self._preview(None)
            return True
        if not isinstance(event, QDropEvent):
            return False
        stencil = bytes(event.mimeData().data(MIME_TYPE).data()).decode(errors="replace")
        # Anything else, such as a file, is for the window.
        event.setAccepted(False)
        if stencil_of(stencil):
            try:
                block = self.canvas.rules.block_from(stencil, self.document.project)[1]
            except InputError as error:
                self.canvas.said.emit(str(error))
                return True
            event.setAccepted(True)
            point = self.canvas.scene_point(event.position())
            if isinstance(event, QDragMoveEvent):
                self._preview((block, point))
            else:
                self._preview(None)
                self.place_or_say(stencil, point)
        return True

    def _link_at(self, point: QPointF) -> edits.Ends | None:
        splices = self.canvas.rules.splices
        return nearest_link(self.canvas.diagram_scene, point, SPLICE_REACH) if splices else None

    def _preview(self, hovering: tuple[Block | None, QPointF] | None) -> None:
        self._hovering = hovering
        self.canvas.viewport().update()

    def _paint_preview(self, painter: QPainter, area: QRectF) -> None:
        if not self._hovering or not (block := self._hovering[0]):
            return
        point, (width, height) = self._hovering[1], size_of(block)
        if self.canvas.diagram_scene.stage:
            TreeEditor(self.canvas).paint_target(painter, point)
            return
        if link := self._link_at(point):
            paint_splice_target(painter, self.canvas, link)
        painter.setPen(QPen(QColor(theme().accent), 1.5, Qt.PenStyle.DashLine))
        outline = QRectF(snap(point.x()) - width / 2, snap(point.y()) - height / 2, width, height)
        radius = height / 2 if self.canvas.rules.is_round(block) else 5
        painter.drawRoundedRect(outline, radius, radius)


class _PlaceTool(Tool):
    def __init__(self, canvas: Canvas, press: Press, placer: Placer, stencil: str) -> None:
        super().__init__(canvas, press)
        self.placer, self.stencil = placer, stencil

    def click(self) -> None:
        self.drop(self.press.hit.point)

    def drop(self, point: QPointF) -> None:
        self.canvas.escaped.emit()
        self.placer.place_or_say(self.stencil, point)
