"""A graphics scene that is reconciled with a diagram by id, and holds no truth of its own."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QObject, QRectF
from PySide6.QtWidgets import QGraphicsScene

from rbd_editor.drawing.annotations import Annotations
from rbd_editor.drawing.blocks import EquipmentItem, JunctionItem
from rbd_editor.drawing.links import LinkItem, StraightLinkItem
from rbd_editor.drawing.net_arcs import ArcItem
from rbd_editor.drawing.net_dressing import NetDressing
from rbd_editor.drawing.net_items import PlaceItem, TransitionBarItem
from rbd_editor.drawing.nodes import (
    SMALLEST_ZOOM_WITH_TEXT,
    Look,
    NodeItem,
    NoteItem,
    Status,
    TerminalItem,
)
from rbd_editor.drawing.sketch import Sketch
from rbd_editor.drawing.states import StateItem, TransitionItem
from rbd_editor.drawing.tree_items import TreeLinkItem
from rbd_editor.drawing.tree_stage import HEADROOM, TreeStage
from rbd_editor.layout.arcs import ArcRouter
from rbd_editor.layout.geometry import Box
from rbd_editor.layout.maps.routing import StraightRouter
from rbd_editor.layout.net_routes import NetRouter
from rbd_editor.layout.router import Router
from rbd_editor.model.blocks import Block, Junction
from rbd_editor.model.diagram import Diagram, Link, Note, Place, Point
from rbd_editor.model.edits import Ends, links_with
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.markov import MarkovDiagram, State
from rbd_editor.model.petri import NetPlace, NetTransition, PetriNet
from rbd_editor.model.rows import replaced_rows

_FEW = 100
_AnyRouter = Router | ArcRouter | NetRouter
_Shown = Block | Note | Place
_ITEMS: dict[type, type[NodeItem]] = {
    Junction: JunctionItem,
    State: StateItem,
    NetPlace: PlaceItem,
    NetTransition: TransitionBarItem,
}
# What routes the links of each type of diagram, and what draws them.
_LINKS: dict[type[Diagram], tuple[Callable[[], _AnyRouter], type[LinkItem]]] = {
    Diagram: (Router, LinkItem),
    FaultTree: (Router, TreeLinkItem),
    MarkovDiagram: (ArcRouter, TransitionItem),
    PetriNet: (NetRouter, ArcItem),
}
_STRAIGHT: tuple[Callable[[], _AnyRouter], type[LinkItem]] = StraightRouter, StraightLinkItem


class DiagramScene(QGraphicsScene):
    def __init__(self, look: Look, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.look = look
        # Qt would deepen its index with every item, which slows a long, low diagram down.
        self.setBspTreeDepth(10)
        # These also keep the items alive: PySide deletes an item with its last reference.
        self.nodes: dict[str, NodeItem] = {}
        self.links: dict[Ends, LinkItem] = {}
        self.router: _AnyRouter = Router()
        self._link_kind = LinkItem
        self.sketch = Sketch()
        # Keeps the gates and events, while a fault tree is on show.
        self.stage: TreeStage | None = None
        self._dressing: NetDressing | None = None
        self.annotations = Annotations()
        self._shown: dict[str, _Shown] = {}
        self._diagram = Diagram()
        self._two_way: dict[Ends, bool] = {}

    def show_diagram(self, diagram: Diagram) -> None:
        """Every block must have a place. Only the items of what has changed are touched."""
        if type(diagram) is not type(self._diagram) or diagram.straight != self._diagram.straight:
            self._start_afresh(diagram)
        if isinstance(diagram, FaultTree):
            self._show_tree(diagram)
        else:
            self._show_placed(diagram)
        if self._dressing and isinstance(diagram, PetriNet):
            self._dressing.mark_down(diagram.down)
            self._dressing.catch_up()

    def places_of(self, name: str) -> Sequence[NodeItem]:
        """In a fault tree, a gate or event may be drawn several times, or be out of sight."""
        if self.stage and name in self.stage.places:
            return self.stage.places[name]
        return [self.nodes[name]] if name in self.nodes else []

    def _show_tree(self, tree: FaultTree) -> None:
        if self.stage and any(note.id in self.stage.places for note in tree.notes):
            self._start_afresh(tree)
        self._show_placed(tree.replaced(blocks=(), links=()))
        self.stage = self.stage or TreeStage(self)
        self.stage.show(tree)

    def _show_placed(self, diagram: Diagram) -> None:
        changed, gone = self._changed_nodes(diagram)
        for name in gone:
            self.discard(self.nodes.pop(name))
            del self._shown[name]
        for name, shown in changed.items():
            self._show_node(name, shown)
        self._shown |= changed
        old, self._diagram = self._diagram, diagram
        links = self._changed_links(old, diagram)
        self._reroute([*changed, *gone], links)
        if self._link_kind.has_values and diagram.links is not old.links:
            self._label_links(old, diagram)
        for name in {*changed, *(end for ends in links for end in ends)}:
            if isinstance(item := self.nodes.get(name), JunctionItem):
                item.set_inputs(len(self._sources_of(name)))

    def preview_positions(self, positions: Mapping[str, Point], reroute: bool = True) -> None:
        """Move items ahead of the diagram, during a drag."""
        for name, position in positions.items():
            self.nodes[name].setPos(*position)
            self.sketch.touch(self.nodes[name])
        if reroute:
            self._reroute(list(positions), {})
            if self._dressing:
                self._dressing.catch_up()

    def show_annotations(self, annotations: Annotations) -> None:
        nothing, live = Status(), annotations.live
        for item in self.nodes.values():
            if (status := annotations.statuses.get(item.name, nothing)) != item.status:
                item.status = status
                self.repaint(item)
        if live is not None or self.annotations.live is not None:
            for ends, link in self.links.items():
                if (carries := None if live is None else live.issuperset(ends)) != link.live:
                    link.live = carries
                    self.repaint(link)
        if self._dressing:
            self._dressing.make_room_for_figures()
        self.annotations = annotations
        if self.stage:
            self.stage.show_occurrences()

    def set_selected(self, item: NodeItem | LinkItem, selected: bool) -> None:
        item.setSelected(selected)
        self.repaint(item)

    def is_crowded(self, zoom: float) -> bool:
        """Whether the items are so many and so small that the sketch should stand in."""
        return zoom < SMALLEST_ZOOM_WITH_TEXT and len(self.nodes) > _FEW

    def drawn_area(self) -> QRectF:
        area = self.itemsBoundingRect() or QRectF(-60, -30, 120, 60)
        return area.adjusted(0, -HEADROOM, 0, 0) if self.stage else area

    def repaint(self, item: NodeItem | LinkItem) -> None:
        if isinstance(item, LinkItem):
            item.restack()
        item.update()
        self.sketch.touch(item)

    def discard(self, item: NodeItem | LinkItem) -> None:
        self.sketch.forget(item)
        self.removeItem(item)

    def _start_afresh(self, diagram: Diagram) -> None:
        items: list[NodeItem | LinkItem] = [*self.nodes.values(), *self.links.values()]
        for item in items:
            self.discard(item)
        self.nodes, self.links, self._shown, self._two_way = {}, {}, {}, {}
        router, self._link_kind = _STRAIGHT if diagram.straight else _LINKS[type(diagram)]
        self.router, self.stage = router(), None
        self._diagram, self._dressing = type(diagram)(), None
        if isinstance(self.router, NetRouter):
            self._dressing = NetDressing(self.nodes, self.router, self.sketch)

    def _label_links(self, old: Diagram, new: Diagram) -> None:
        differing = (*new.without_links(old.links).links, *old.without_links(new.links).links)
        between: dict[Ends, list[Link]] = {link.ends: [] for link in differing}
        for link in (link for link in new.links if link.ends in between):
            between[link.ends].append(link)
        for ends, links in between.items():
            if item := self.links.get(ends):
                item.show_values(links)

    def _changed_nodes(self, diagram: Diagram) -> tuple[dict[str, _Shown], set[str]]:
        old = self._diagram
        rows = replaced_rows(old.blocks, diagram.blocks)
        wanted: dict[str, _Shown] = {name: getattr(diagram, name) for name in diagram.terminals}
        wanted |= {note.id: note for note in diagram.notes}
        blocks = diagram.blocks if rows is None else [diagram.blocks[row] for row in rows]
        wanted |= {block.id: block for block in blocks}
        before = self._shown.keys() if rows is None else {note.id for note in old.notes}
        changed = {name: new for name, new in wanted.items() if new is not self._shown.get(name)}
        return changed, before - wanted.keys()

    def _show_node(self, name: str, shown: Any) -> None:
        item: Any = self.nodes.get(name)
        if item is None or type(shown) is not type(self._shown[name]):
            if item is not None:
                self.discard(item)
            if isinstance(shown, Block):
                item = _ITEMS.get(type(shown), EquipmentItem)(name, self.look)
            else:
                item = (NoteItem if isinstance(shown, Note) else TerminalItem)(name, self.look)
        if isinstance(shown, Block):
            item.show_block(shown)
        elif isinstance(shown, Note):
            item.show_note(shown)
        item.setPos(shown.x, shown.y)
        self.sketch.touch(item)
        if item is not self.nodes.get(name):
            self.nodes[name] = item
            self.addItem(item)

    def _changed_links(self, old: Diagram, new: Diagram) -> dict[Ends, bool | None]:
        if new.links is old.links:
            return {}
        differing = (*new.without_links(old.links).links, *old.without_links(new.links).links)
        now: dict[Ends, bool | None] = dict.fromkeys(link.ends for link in differing)
        for link in links_with(new, now):
            now[link.ends] = link.two_way or bool(now[link.ends])
        changed = {ends: way for ends, way in now.items() if way != self._two_way.get(ends)}
        for ends, two_way in changed.items():
            if two_way is None:
                del self._two_way[ends]
            else:
                self._two_way[ends] = two_way
        return changed

    def _reroute(self, names: list[str], links: Mapping[Ends, bool | None]) -> None:
        boxes = {name: self._box(name) for name in names}
        if self._dressing:
            self._dressing.touch(names)
        boxes = {name: box for name, box in boxes.items() if box != self.router.boxes.get(name)}
        for ends, two_way in links.items():
            if two_way is None:
                self.discard(self.links.pop(ends))
        for ends in self.router.update(boxes, links):
            item = self.links.get(ends) or self._link_kind(ends, self.look)
            item.follow(self.router)
            item.show_route(self.router.routes[ends], self._two_way[ends])
            self.sketch.touch(item)
            if ends not in self.links:
                self.links[ends] = item
                self.addItem(item)

    def _box(self, name: str) -> Box | None:
        item = self.nodes.get(name)
        if item is None or isinstance(item, NoteItem):
            return None
        return Box.around((item.x(), item.y()), (item.body.width(), item.body.height()))

    def _sources_of(self, name: str) -> set[str]:
        links = self.router.links_at(name)
        return {end for e in links if e[1] == name or self._two_way[e] for end in e} - {name}
