"""Selects in a fault tree, and drags an input to another gate: to move it, or to feed both."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.tree_items import BOX
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.canvas.tree_editor import Slot, TreeEditor, selection_of, site_of
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection
from rbd_editor.layout.tree_shape import COLUMN
from rbd_editor.model import tree_edits
from rbd_editor.model.tree_edits import Site


class BranchTool(Tool):
    def __init__(self, canvas: Canvas, press: Press) -> None:
        super().__init__(canvas, press)
        self.editor, self.point = TreeEditor(canvas), press.hit.point
        places = self.editor.stage.places[str(press.hit.node)]
        self.item = min(places, key=lambda item: QLineF(item.pos(), self.point).length())
        self.links = press.hit.port is not None
        self.slot: Slot | None = None

    def click(self) -> None:
        editor, item = self.editor, self.item
        if item.is_on_button(self.point - item.pos()):
            editor.toggle(item)
            return
        chosen, notes = {item}, self.document.selection.nodes - editor.stage.places.keys()
        if self.press.extends:
            chosen ^= set(editor.stage.chosen)
        selection = selection_of(editor.tree, (site_of(one.spot) for one in chosen))
        self.document.select(selection.toggled(Selection.of(notes if self.press.extends else ())))

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.point = point
        is_held = bool(modifiers & Qt.KeyboardModifier.ControlModifier)
        self.links = self.press.hit.port is not None or is_held
        near = self.editor.item_at(point, COLUMN / 2)
        slot = self.editor.slot_at(point) if near and near is not self.item else None
        self.slot = slot if slot and slot.gate else None

    def drop(self, point: QPointF) -> None:
        if not self.slot or not (gate := self.slot.gate):
            self.canvas.said.emit(
                tr("A tree lays itself out. Drop this on a gate, or beside an input.")
            )
            return
        editor, after = self.editor, self.slot.after
        items = editor.chosen() if self.item.isSelected() else []
        tree, sites = editor.tree, [site_of(i.spot) for i in (items if items[1:] else [self.item])]
        try:
            for name, old in sites:
                if name != after:
                    tree = tree_edits.moved(tree, name, None if self.links else old, gate, after)
                after = None if after is None else name
        except InputError as error:
            self.canvas.said.emit(str(error))
            return
        text = tr("Add input") if self.links else tr("Move")
        editor.apply(text, tree, [Site(name, gate) for name, _ in sites])

    def paint(self, painter: QPainter) -> None:
        if self.slot:
            self.editor.paint_target(painter, self.point)
        painter.setPen(QPen(QColor(theme().accent), 2, Qt.PenStyle.DashLine))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self.links:
            painter.drawLine(self.item.pos() + self.item.ports()[True], self.point)
        else:
            painter.drawRect(BOX.translated(self.point - BOX.center()))
