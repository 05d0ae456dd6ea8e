"""Places one branch of a fault tree: each gate centred over its inputs, as close as they fit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from rbd_editor.layout.geometry import Box
from rbd_editor.layout.routes import Route

# A description box with its symbol under it.
WIDTH, HEIGHT = 124.0, 88.0
BOX_HEIGHT = 52.0
COLUMN, LEVEL = 136.0, 114.0
_BUS_ABOVE = 8
# A gate with more inputs that end there has them in several rows.
IN_A_ROW = 8

# The centres of the leftmost and rightmost symbol at each level.
_Outline = list[tuple[float, float]]


class Role(Enum):
    # An event, or a gate with its inputs under it.
    WHOLE = auto()
    COLLAPSED = auto()
    # A gate whose inputs are drawn elsewhere.
    TRANSFER = auto()


@dataclass(eq=False, slots=True)
class Spot:
    """One of the places where a gate or event is drawn."""

    id: str
    parent: "Spot | None" = None
    role: Role = Role.WHOLE
    inputs: "list[Spot]" = field(default_factory=list)
    x: float = 0
    y: float = 0
    # Under the first row of inputs: how far to its right the line from the gate comes down.
    trunk: float | None = None

    @property
    def link(self) -> tuple[str, str] | None:
        return (self.id, self.parent.id) if self.parent else None

    def walk(self) -> "Iterator[Spot]":
        """It and all under it, level by level."""
        spots = [self]
        for spot in spots:
            yield spot
            spots += spot.inputs

    def route(self) -> Route:
        """From its top to the gate that it feeds."""
        assert self.parent
        gate, top = self.parent, self.y - HEIGHT / 2
        own_bus, bus = top - _BUS_ABOVE, gate.y + LEVEL - HEIGHT / 2 - _BUS_ABOVE
        x = self.x + (self.trunk or 0)
        corners = [(self.x, own_bus), (x, own_bus), (x, bus), (gate.x, bus)]
        return tuple(dict.fromkeys([(self.x, top), *corners, (gate.x, gate.y + HEIGHT / 2)]))


def place(head: Spot) -> Box:
    """With `head` at the origin. Returns the area taken."""
    outline = _place_inputs(head)
    head.x = head.y = 0
    for spot in head.walk():
        for one in spot.inputs:
            one.x += spot.x
            one.y += spot.y
    left, right = min(level[0] for level in outline), max(level[1] for level in outline)
    bottom = max(spot.y for spot in head.walk())
    return Box(left - WIDTH / 2, -HEIGHT / 2, right + WIDTH / 2, bottom + HEIGHT / 2)


def shift(head: Spot, dx: float, dy: float) -> None:
    for spot in head.walk():
        spot.x += dx
        spot.y += dy


def _place_inputs(gate: Spot) -> _Outline:
    """Places are left relative to the gate."""
    if not gate.inputs:
        # What stood right under a collapsed gate would seem to be its input.
        return [(0, 0)] * (2 if gate.role is Role.COLLAPSED else 1)
    leaves = [one for one in gate.inputs if not one.inputs]
    in_rows = len(leaves) > IN_A_ROW
    outline: _Outline = []
    for one in gate.inputs:
        if one.inputs or not in_rows:
            group, own = [one], _place_inputs(one)
            one.x, one.y, one.trunk = 0, LEVEL, None
        elif one is leaves[0]:
            group, own = leaves, _place_in_rows(leaves)
        else:
            continue
        x = max((a[1] - b[0] + COLUMN for a, b in zip(outline, own, strict=False)), default=0)
        for spot in group:
            spot.x += x
        own = [(left + x, right + x) for left, right in own]
        both = [(a[0], b[1]) for a, b in zip(outline, own, strict=False)]
        outline = both + outline[len(both) :] + own[len(both) :]
    middle = sum(outline[0]) / 2
    for one in gate.inputs:
        one.x -= middle
    return [(0, 0), *((left - middle, right - middle) for left, right in outline)]


def _place_in_rows(leaves: list[Spot]) -> _Outline:
    rows = math.ceil(len(leaves) / max(IN_A_ROW, math.isqrt(len(leaves))))
    # An even number, so that the line to the lower rows runs down the middle.
    columns = 2 * math.ceil(len(leaves) / rows / 2)
    rows, trunk = math.ceil(len(leaves) / columns), (columns - 1) / 2 * COLUMN
    for number, spot in enumerate(leaves):
        row, column = divmod(number, columns)
        spot.x, spot.y = column * COLUMN, (row + 1) * LEVEL
        spot.trunk = trunk - spot.x if row else None
    return [(0, (columns - 1) * COLUMN)] * rows
