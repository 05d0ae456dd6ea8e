"""What the mouse, the keys and the palette share in editing the fault tree on the canvas."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.tree_items import BOX, TreeItem
from rbd_editor.drawing.tree_stage import TreeStage
from rbd_editor.gui.appearance import theme
from rbd_editor.gui.canvas.picking import Hit
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection
from rbd_editor.layout.tree_shape import COLUMN, WIDTH, Role, Spot
from rbd_editor.model import tree_edits
from rbd_editor.model.blocks import Block
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate
from rbd_editor.model.project import Project
from rbd_editor.model.tree_edits import Site


class Slot(NamedTuple):
    """Where an input goes: after another, first (""), or last. With no gate it is loose."""

    gate: str | None = None
    after: str | None = None


def site_of(spot: Spot) -> Site:
    return Site(spot.id, spot.parent.id if spot.parent else None)


def selection_of(tree: FaultTree, sites: Iterable[Site]) -> Selection:
    """What is drawn more than once comes with the link that tells which place is meant."""
    sites = list(sites)
    uses = tree_edits.uses_of(tree)
    links = [(name, gate) for name, gate in sites if gate and uses[name] + (name == tree.top) > 1]
    return Selection.of((site.id for site in sites), links)


class TreeEditor:
    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.document = canvas, canvas.document

    @property
    def stage(self) -> TreeStage:
        assert self.canvas.diagram_scene.stage
        return self.canvas.diagram_scene.stage

    @property
    def tree(self) -> FaultTree:
        return self.stage.tree

    def chosen(self) -> list[TreeItem]:
        """One place of each selected gate or event, from left to right."""
        selection, stage = self.document.selection, self.canvas.diagram_scene.stage
        items = stage.foremost(selection.nodes, selection.links) if stage else []
        return sorted(items, key=lambda item: (item.x(), item.y()))

    def only(self) -> TreeItem | None:
        return next(iter(self.chosen()), None) if len(self.document.selection.nodes) == 1 else None

    def gates(self) -> list[Gate]:
        return [block for block in self.document.selected_blocks() if isinstance(block, Gate)]

    def item_at(self, point: QPointF, reach: float = 0) -> TreeItem | None:
        """The nearest."""
        area = QRectF(point, point).adjusted(-reach - 1, -reach - 1, reach + 1, reach + 1)
        items = [i for i in self.canvas.diagram_scene.items(area) if isinstance(i, TreeItem)]
        return min(items, key=lambda i: QLineF(i.pos(), point).length(), default=None)

    def slot_at(self, point: QPointF | None = None) -> Slot:
        """Under the gate there, or beside the event; failing that, by the selection or the top."""
        near = None if point is None else self.item_at(point, COLUMN / 2)
        item = near or next(reversed(self.chosen()), None)
        if not item:
            return Slot(
                next(
                    (b.id for b in self.tree.pick([self.tree.top or ""]) if isinstance(b, Gate)),
                    None,
                )
            )
        offset = point.x() - item.x() if near and point is not None else None
        above = item.spot.parent
        is_beside = offset is not None and abs(offset) > 0.4 * WIDTH
        if isinstance(item.block, Gate) and not (is_beside and above):
            return Slot(item.name)
        if not above:
            return Slot()
        inputs = ["", *(spot.id for spot in above.inputs)]
        is_before = offset is not None and offset < -0.1 * WIDTH
        return Slot(above.id, inputs[inputs.index(item.name) - is_before])

    def paint_target(self, painter: QPainter, point: QPointF) -> None:
        """Marks the gate that would take what is dropped there, and the place among its inputs."""
        gate, after = self.slot_at(point)
        colour = QColor(theme().accent)
        painter.setPen(QPen(colour, 4))
        places = self.stage.places.get(gate or "", [])
        for spot in places[0].spot.inputs if places and after is not None else ():
            if spot.id == after or not after:
                x = spot.x + math.copysign(COLUMN / 2, bool(after) - 0.5)
                painter.drawLine(QLineF(x, spot.y + BOX.top(), x, spot.y + BOX.bottom()))
                break
        painter.setPen(QPen(colour, 1.5))
        colour.setAlpha(45)
        painter.setBrush(colour)
        for item in places:
            painter.drawRoundedRect(item.body.translated(item.pos()).adjusted(-5, -5, 5, 5), 8, 8)

    def apply(
        self, text: str, tree: FaultTree, sites: Iterable[Site], project: Project | None = None
    ) -> None:
        """One undoable step, whose result is selected and brought into view."""
        project = (project or self.document.project).with_diagram(tree.in_file_order())
        self.document.apply(text, project, selection_of(tree, sites))
        self.canvas.reveal(self.document.selection)

    def add(self, text: str, block: Block, point: QPointF | None, project: Project) -> None:
        tree, slot = self.tree, self.slot_at(point)
        if slot.gate is None and isinstance(block, Gate) and tree.top and not tree.gates:
            # The top is an event, which can have nothing under it.
            tree = tree_edits.put_above(tree, block, [tree.top], None)
        else:
            tree = tree_edits.added(tree, block, *slot)
        self.apply(text, tree, [Site(block.id, slot.gate)], project)

    def go_to(self, site: Site) -> None:
        self.document.select(selection_of(self.tree, [site]))
        self.canvas.reveal(self.document.selection)

    def set_collapsed(self, wanted: Mapping[str, bool], held: TreeItem | None = None) -> None:
        """What was open only for now stays so. `held` keeps its place on the screen."""
        stage, scene = self.stage, self.canvas.diagram_scene
        before = held and (site_of(held.spot), self.canvas.viewportTransform().map(held.pos()))
        tree = tree_edits.with_collapsed(stage.as_shown(), wanted)
        stage.cover()
        text = tr("Collapse") if any(wanted.values()) else tr("Expand")
        self.document.edit(text, tree)
        self.canvas.uncovered.emit()
        kept = self.document.selection.nodes & scene.nodes.keys()
        links = self.document.selection.links & scene.links.keys()
        self.document.select(Selection(frozenset(kept), frozenset(links)))
        if before and (places := stage.places.get(before[0].id)):
            item = next((i for i in places if site_of(i.spot) == before[0]), places[0])
            if shift := before[1] - self.canvas.viewportTransform().map(item.pos()):
                self.canvas.pan_by(shift)

    def open(self, item: TreeItem) -> None:
        """Go to where a gate has its inputs under it, and bring those into view."""
        name = item.name
        if item.spot.role is Role.COLLAPSED:
            self.set_collapsed({name: False}, item)
        spot = self.stage.places[name][0].spot
        self.go_to(site_of(spot))
        self.canvas.reveal(selection_of(self.tree, map(site_of, (spot, *spot.inputs))))
        self.canvas.reveal(self.document.selection)

    def open_at(self, hit: Hit) -> bool:
        """For a double-click. Returns whether it was on a gate's symbol, and not on its name."""
        item = self.item_at(hit.point, 16) if hit.node in self.stage.places else None
        if not item or not item.marks.inputs or BOX.contains(offset := hit.point - item.pos()):
            return False
        if not item.is_on_button(offset):
            self.toggle(item)
        return True

    def toggle(self, item: TreeItem) -> None:
        if item.spot.role is Role.WHOLE:
            self.document.select(selection_of(self.tree, [site_of(item.spot)]))
            self.set_collapsed({item.name: True}, item)
        else:
            self.open(item)
