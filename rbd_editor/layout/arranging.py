"""Aligns and distributes blocks, and finds room for a set of copies."""

from collections.abc import Collection

from rbd_editor.layout.geometry import ROW_GAP, Box, BoxIndex, boxes_of, snap
from rbd_editor.model.diagram import Diagram, Point
from rbd_editor.model.edits import move

_HORIZONTAL = ("left", "x", "right")


def _boxes(diagram: Diagram, ids: Collection[str]) -> dict[str, Box]:
    """A note counts as the point at its centre."""
    boxes = boxes_of(diagram, ids)
    return {n: boxes.get(n, Box(*p, *p)) for n, p in diagram.positions(ids).items()}


def shifted(diagram: Diagram, ids: Collection[str], dx: float, dy: float) -> Diagram:
    return move(diagram, {n: (x + dx, y + dy) for n, (x, y) in diagram.positions(ids).items()})


def aligned(diagram: Diagram, ids: Collection[str], edge: str) -> Diagram:
    """`edge` is an attribute of Box: left, x, right, top, y or bottom."""
    boxes = _boxes(diagram, ids)
    line = getattr(Box.enclosing(list(boxes.values())), edge)
    line = snap(line) if edge in ("x", "y") else line
    places: dict[str, Point] = {}
    for name, box in boxes.items():
        shift = line - getattr(box, edge)
        places[name] = (box.x + shift, box.y) if edge in _HORIZONTAL else (box.x, box.y + shift)
    return move(diagram, places)


def distributed(diagram: Diagram, ids: Collection[str], axis: int) -> Diagram:
    """Equal gaps along x (0) or y (1); the outermost two stay."""
    boxes = sorted(_boxes(diagram, ids).items(), key=lambda e: e[1][axis] + e[1][axis + 2])
    lengths = [box[axis + 2] - box[axis] for _, box in boxes]
    edge = boxes[0][1][axis]
    gap = (boxes[-1][1][axis + 2] - edge - sum(lengths)) / (len(boxes) - 1)
    places: dict[str, Point] = {}
    for (name, box), length in zip(boxes, lengths, strict=True):
        middle = round(edge + length / 2)
        places[name] = (box.x, middle) if axis else (middle, box.y)
        edge += length + gap
    return move(diagram, places)


def moved_clear(diagram: Diagram, ids: Collection[str], near: Point | None = None) -> Diagram:
    """Centre the blocks on `near`, if given, and then lower them together until they are free."""
    own = list(_boxes(diagram, ids).values())
    if not own:
        return diagram
    whole = Box.enclosing(own)
    dx, dy = (snap(near[0] - whole.x), snap(near[1] - whole.y)) if near else (0.0, 0.0)
    others = BoxIndex(_boxes(diagram, diagram.taken_ids().difference(ids)))
    while True:
        placed = [Box(b.left + dx, b.top + dy, b.right + dx, b.bottom + dy) for b in own]
        overlaps = [
            other.bottom - box.top
            for box in placed
            for other in others.touching(box.grown(ROW_GAP / 2 - 1)).values()
        ]
        if not overlaps:
            return shifted(diagram, ids, dx, dy)
        dy += snap(max(overlaps) + ROW_GAP)
