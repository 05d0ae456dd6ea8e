"""Finds places for new blocks while keeping the user's own arrangement."""

from collections.abc import Collection

from rbd_editor.layout.fault_tree import ready_to_show
from rbd_editor.layout.geometry import (
    BLOCK_SIZE,
    COLUMN_GAP,
    ROW_GAP,
    Box,
    BoxIndex,
    Size,
    boxes_of,
    size_of,
    sizes_of,
    snap,
)
from rbd_editor.layout.tidy import tidy_positions
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import END, START, Diagram, Point
from rbd_editor.model.edits import Ends, move, replace_blocks
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.insertion import splice
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project

# Above this, laying everything out again after each edit would be felt.
_MOST_KEPT_TIDY = 80
_MOST_PLACED_ONE_BY_ONE = 100
# Rather than move more blocks than this aside, a new one goes below the row.
_MOST_SHIFTED = 150


def tidied(diagram: Diagram) -> Diagram:
    if isinstance(diagram, FaultTree):
        return ready_to_show(diagram)
    return move(diagram, tidy_positions(diagram))


def laid_out(project: Project) -> Project:
    return project.replaced(diagrams=tuple(map(with_all_placed, project.diagrams)))


def with_all_placed(diagram: Diagram) -> Diagram:
    """Give a place to whatever lacks one. A fault tree keeps no places, but may be collapsed."""
    if isinstance(diagram, FaultTree):
        return ready_to_show(diagram)
    boxes, sizes = boxes_of(diagram), sizes_of(diagram)
    if len(boxes) == len(sizes):
        return diagram
    drawn = [box for name, box in boxes.items() if name not in diagram.terminals]
    if 2 * len(drawn) < len(diagram.blocks) or not drawn:
        return tidied(diagram)
    whole, graph, index = Box.enclosing(drawn), diagram.graph(), BoxIndex(boxes)
    found = {}
    for name in (*(block.id for block in diagram.blocks), *diagram.terminals):
        if name in boxes:
            continue
        is_start = name == START and name in diagram.terminals
        half = COLUMN_GAP + sizes[name][0] / 2
        near = [boxes[n] for n in (graph.succ if is_start else graph.pred)[name] if n in boxes]
        anchor = Box.enclosing(near) if near else whole
        right = max(anchor.right, whole.right) if name == END else anchor.right
        x = whole.left - half if is_start else right + half
        found[name] = _free_place(index, (x, anchor.y), sizes[name])
        boxes[name] = Box.around(found[name], sizes[name])
        index.add(name, boxes[name])
    return move(diagram, found)


def free_place(diagram: Diagram, near: Point, size: Size) -> Point:
    """At `near`, or as little below it as will do."""
    reach = size[0] + BLOCK_SIZE[0]
    column = [b.id for b in diagram.blocks if b.x is not None and abs(b.x - near[0]) < reach]
    return _free_place(BoxIndex(boxes_of(diagram, [START, END, *column])), near, size)


def is_tidy(diagram: Diagram) -> bool:
    if diagram.straight:
        return False
    if len(diagram.blocks) > _MOST_KEPT_TIDY or isinstance(diagram, FaultTree | PetriNet):
        return False
    places = diagram.positions()
    return all(places.get(name) == place for name, place in tidy_positions(diagram).items())


def settled(before: Diagram, after: Diagram, beside: Collection[str] = ()) -> Diagram:
    """Place the blocks that an edit added. A diagram that was tidy stays tidy.

    Otherwise each goes under the blocks that it stands `beside`, or else after its predecessors,
    and the rest moves over to make room.
    """
    unplaced = [block for block in after.blocks if block.x is None]
    if not unplaced or isinstance(after, FaultTree):
        return after
    if len(unplaced) > _MOST_PLACED_ONE_BY_ONE or is_tidy(before):
        return tidied(after)
    for block in unplaced:
        graph, (width, height) = after.around([block.id]).graph(), size_of(block)
        boxes = boxes_of(after, {*graph, *beside})
        if beside:
            anchor = Box.enclosing([boxes[name] for name in beside])
            wanted = anchor.x, anchor.bottom + ROW_GAP + height / 2
        else:
            sources = [boxes[name] for name in graph.pred[block.id] if name in boxes]
            anchor = Box.enclosing(sources or [boxes[START]])
            wanted = anchor.right + COLUMN_GAP + width / 2, anchor.y
            targets = [boxes[name] for name in graph.succ[block.id] if name in boxes]
            after = _make_room(after, anchor.right, wanted[0] + width / 2 + COLUMN_GAP, targets)
        after = move(after, {block.id: free_place(after, wanted, (width, height))})
    return after


def spliced(diagram: Diagram, link: Ends, block: Block) -> Diagram:
    """Put `block` into a link. It keeps its place if it has room there."""
    after = splice(diagram, [link], block)
    boxes = boxes_of(after)
    own = boxes.pop(block.id, None)
    if own and not any(map(own.grown(ROW_GAP).overlaps, boxes.values())):
        return after
    return settled(diagram, replace_blocks(after, [block.replaced(x=None, y=None)]))


def _make_room(diagram: Diagram, edge: float, needed: float, targets: list[Box]) -> Diagram:
    """Shift all that is right of `edge`, so that the targets begin no sooner than `needed`."""
    shift = needed - min((box.left for box in targets if box.left >= edge), default=needed)
    if shift <= 0:
        return diagram
    beyond = [block.id for block in diagram.blocks if block.x is not None and block.x > edge]
    if len(beyond) > _MOST_SHIFTED:
        return diagram
    places = diagram.positions({*beyond, START, END, *(note.id for note in diagram.notes)})
    return move(diagram, {n: (x + snap(shift), y) for n, (x, y) in places.items() if x > edge})


def _free_place(index: BoxIndex[str], near: Point, size: Size) -> Point:
    x, y = snap(near[0]), snap(near[1])
    while blockers := index.touching(Box.around((x, y), size).grown(ROW_GAP / 2 - 1)):
        y = snap(max(box.bottom for box in blockers.values()) + ROW_GAP + size[1] / 2)
    return x, y
