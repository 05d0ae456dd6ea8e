"""Keeps the items of a fault tree in a scene. One gate or event may have several, or none."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF

from rbd_editor.analysis.tree_structure import Wiring, outline_of
from rbd_editor.drawing.nodes import Status
from rbd_editor.drawing.tree_items import Marks, TreeItem, TreeLinkItem
from rbd_editor.layout.fault_tree import drawing_of, ways_to
from rbd_editor.layout.tree_shape import COLUMN, HEIGHT, LEVEL, Role, Spot
from rbd_editor.model.diagram import Point
from rbd_editor.model.edits import Ends
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.gates import Gate
from rbd_editor.model.rows import replaced_rows
from rbd_editor.model.tree_edits import uses_of, with_collapsed

if TYPE_CHECKING:
    from rbd_editor.drawing.scene import DiagramScene

_MOST_UNCOVERED = 40
# Above the top event, where the canvas has its notices.
HEADROOM = 20


def marks_of(tree: FaultTree, spots: Sequence[Spot]) -> dict[Spot, Marks]:
    """Transfers are numbered in the order in which they are met."""
    inputs = Counter(link.target for link in tree.links)
    uses = uses_of(tree)
    transfers = dict.fromkeys(spot.id for spot in spots if spot.role is Role.TRANSFER)
    numbers = {name: number for number, name in enumerate(transfers, 1)}
    return {
        s: Marks(s.role, inputs[s.id], uses[s.id], s.id == tree.top, numbers.get(s.id, 0))
        for s in spots
    }


class TreeStage:
    """The main place of each gate or event comes first in `places`, and has its id in `nodes`."""

    def __init__(self, scene: "DiagramScene", tree: FaultTree | None = None) -> None:
        self.scene = scene
        self.tree = tree or FaultTree()
        self.places: dict[str, list[TreeItem]] = {}
        # Collapsed gates that are shown open for now, since something in them was asked for.
        self.opened: set[str] = set()
        # The selected places.
        self.chosen: list[TreeItem] = []
        self._selection: tuple[Collection[str], Collection[Ends]] = frozenset(), frozenset()
        self._lit: Collection[str] = ()
        self._keys: set[str] = set()

    def show(self, tree: FaultTree) -> None:
        old, self.tree = self.tree, tree
        if tree is not old:
            self._lit = ()
        if (rows := _changed_in_place(old, tree)) is None:
            self.redraw()
            return
        for block in (tree.blocks[row] for row in rows):
            for item in self.places.get(block.id, ()):
                item.show_block(block)
                self.scene.sketch.touch(item)
        self.show_occurrences()

    def redraw(self) -> None:
        spots = [spot for head in drawing_of(self.tree, self.opened) for spot in head.walk()]
        self.show_spots(marks_of(self.tree, spots))

    def uncover(self, ids: Collection[str]) -> bool:
        """Open the way to those that are out of sight. Returns whether there were any."""
        hidden = any(block.id not in self.places for block in self.tree.pick(ids))
        if hidden := hidden and len(ids) <= _MOST_UNCOVERED:
            self.opened = ways_to(self.tree, ids)
            self.redraw()
        return hidden

    def cover(self) -> None:
        if self.opened:
            self.opened = set()
            self.redraw()

    def as_shown(self) -> FaultTree:
        return with_collapsed(self.tree, dict.fromkeys(self.opened, False))

    def items_for(self, nodes: Collection[str], links: Collection[Ends]) -> list[TreeItem]:
        """The places that come with their links; of anything else, all."""
        items = []
        for places in filter(None, map(self.places.get, nodes)):
            items += [item for item in places if item.link in links] or places
        return items

    def foremost(self, nodes: Collection[str], links: Collection[Ends]) -> list[TreeItem]:
        """One place of each."""
        return list({item.name: item for item in reversed(self.items_for(nodes, links))}.values())

    def select(self, nodes: Collection[str], links: Collection[Ends]) -> None:
        if self._lit and (nodes, links) != self._selection:
            self._lit = ()
            self.show_occurrences()
        old, self.chosen, self._selection = (
            self.chosen,
            self.items_for(nodes, links),
            (nodes, links),
        )
        chosen = set(self.chosen)
        for item in (*old, *self.items_for(nodes, ())):
            if item.scene() and item.isSelected() != (item in chosen):
                self.scene.set_selected(item, item in chosen)

    def repeats(self) -> list[TreeItem]:
        """The other places of what is selected."""
        nodes, links = self._selection
        ids = [name for name, _ in links if name in nodes]
        return [item for item in self.items_for(ids, ()) if not item.isSelected()]

    def light(self, events: Collection[str]) -> None:
        """Show how these lead to the top, until the selection or the tree changes."""
        tree, statuses = self.tree, self.scene.annotations.statuses
        forced = (b.id for b in tree.fallible() if statuses.get(b.id, Status()).occurs)
        self._lit = Wiring(outline_of(tree)).occurred({*events, *forced})
        self.opened = ways_to(tree, events, self._lit) if len(events) <= _MOST_UNCOVERED else set()
        self.redraw()

    def lit_area(self) -> QRectF:
        area = QRectF()
        for item in self.items_for(self._lit, ()):
            area |= item.sceneBoundingRect()
        return area

    def show_only_branches(self, ids: Collection[str]) -> None:
        spots = {spot for item in self.foremost(ids, ()) for spot in item.spot.walk()}
        links = {spot.link for spot in spots if spot.parent in spots}
        for item in (item for places in self.places.values() for item in places):
            item.setVisible(item.spot in spots)
        for link in self.scene.links.values():
            link.setVisible(link.ends in links)

    def summit(self) -> QRectF:
        """As much of the top of the tree as can be read at once."""
        return QRectF(-4 * COLUMN, -HEIGHT / 2 - HEADROOM, 8 * COLUMN, 4 * LEVEL)

    def place_for_note(self, x: float, y: float) -> Point:
        while self.scene.items(QRectF(x - 30, y - 20, 60, 40)):
            x += 40
        return x, y

    def show_spots(self, marks: Mapping[Spot, Marks]) -> None:
        scene, spots, places = self.scene, _by_key(marks), defaultdict(list)
        blocks = {block.id: block for block in self.tree.pick(spot.id for spot in marks)}
        for key in self._keys - spots.keys():
            scene.discard(scene.nodes.pop(key))
        self._keys = set(spots)
        for key, spot in spots.items():
            item = scene.nodes.get(key)
            if not isinstance(item, TreeItem):
                item = scene.nodes[key] = TreeItem(spot.id, scene.look)
                item.status = scene.annotations.statuses.get(spot.id, Status())
                item.setPos(spot.x, spot.y)
                scene.addItem(item)
            if getattr(item, "block", None) is not blocks[spot.id]:
                item.show_block(blocks[spot.id])
            item.show_spot(spot, marks[spot])
            scene.sketch.touch(item)
            places[spot.id].append(item)
        self.places = dict(places)
        self._show_links(spots)
        self.show_occurrences()
        self.select(*self._selection)

    def show_occurrences(self) -> None:
        scene = self.scene
        for name, items in self.places.items():
            lit = name in self._lit if self._lit else None
            for item in (item for item in items if item.lit != lit):
                item.lit = lit
                scene.repaint(item)
        for link in scene.links.values():
            live = self.places[link.ends[0]][0].occurs or None
            if live != link.live:
                link.live = live
                scene.repaint(link)

    def _show_links(self, spots: Mapping[str, Spot]) -> None:
        scene, links = self.scene, dict[Ends, Spot]()
        for key, spot in spots.items():
            if spot.link:
                # A file may give a gate the same input twice.
                links[(key, spot.link[1]) if spot.link in links else spot.link] = spot
        for ends in scene.links.keys() - links.keys():
            scene.discard(scene.links.pop(ends))
        for ends, spot in links.items():
            link = scene.links.get(ends) or TreeLinkItem((spot.id, ends[1]), scene.look)
            link.show_route(spot.route(), False)
            scene.sketch.touch(link)
            if ends not in scene.links:
                scene.links[ends] = link
                scene.addItem(link)


def _changed_in_place(old: FaultTree, new: FaultTree) -> list[int] | None:
    """The rows of the blocks that differ; None if anything may have to move."""

    def shape(tree: FaultTree, row: int) -> object:
        block = tree.blocks[row]
        return isinstance(block, Gate) and (block.collapsed, block.transfer)

    rows = replaced_rows(old.blocks, new.blocks)
    if rows is None or old.top != new.top or old.links != new.links:
        return None
    return rows if all(shape(old, row) == shape(new, row) for row in rows) else None


def _by_key(spots: Iterable[Spot]) -> dict[str, Spot]:
    """The main place is the one with the inputs, or else the first."""
    keyed: dict[str, Spot] = {}
    for spot in sorted(spots, key=lambda spot: not spot.inputs):
        key = spot.id
        while key in keyed:
            key += f"\0{spot.parent.id if spot.parent else ''}"
        keyed[key] = spot
    return keyed
