"""Lays out a fault tree. No place is kept: the drawing follows from the gates alone.

A gate has its inputs under it in one place, the nearest to the top, and is a transfer in any other.
An event is drawn under each gate that it feeds. So no line crosses another.
"""

from collections import deque
from collections.abc import Collection, Iterator, Mapping, Sequence

from rbd_editor.layout.geometry import Box, Size
from rbd_editor.layout.tree_shape import (
    COLUMN,
    HEIGHT,
    IN_A_ROW,
    LEVEL,
    WIDTH,
    Role,
    Spot,
    place,
    shift,
)
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.tree_edits import heads_of, with_collapsed

# A deeper branch goes on under a transfer.
_DEEPEST = 40
# What can be read on a small screen at once, and what is worth opening whole.
SCREENFUL = (10 * COLUMN, 5 * LEVEL)
_MOST_OPENED = (18 * COLUMN, 9 * LEVEL)
_Inputs = Mapping[str, Sequence[str]]


def drawing_of(tree: FaultTree, opened: Collection[str] = ()) -> list[Spot]:
    """The head of each branch that stands by itself. `opened` gates are not collapsed."""
    inputs, gates = tree.inputs(), {gate.id: gate for gate in tree.gates}
    heads = [Spot(name) for name in heads_of(tree)]
    drawn = {head.id: head for head in heads}
    for head in heads:
        waiting = deque([(head, 0)])
        while waiting:
            spot, depth = waiting.popleft()
            if not inputs.get(spot.id):
                continue
            if gates[spot.id].collapsed and spot.id not in opened:
                spot.role = Role.COLLAPSED
                continue
            if spot.id not in drawn and (gates[spot.id].transfer or depth >= _DEEPEST):
                heads.append(drawn.setdefault(spot.id, Spot(spot.id)))
            if drawn.setdefault(spot.id, spot) is not spot:
                spot.role = Role.TRANSFER
                continue
            spot.inputs = [Spot(name, spot) for name in inputs[spot.id]]
            waiting += ((one, depth + 1) for one in spot.inputs)
    _place_side_by_side(heads)
    return heads


def _place_side_by_side(heads: list[Spot]) -> None:
    """The top is at the origin. What has nothing under it comes last, in rows."""
    edge = None
    for head in heads[:1] + [head for head in heads[1:] if head.inputs]:
        area = place(head)
        x = 0 if edge is None else edge - area.left
        shift(head, x, 0)
        edge = x + area.right + COLUMN / 4
    for number, head in enumerate(head for head in heads[1:] if not head.inputs):
        row, column = divmod(number, IN_A_ROW)
        head.x, head.y = (edge or 0) + WIDTH / 2 + column * COLUMN, row * LEVEL


def parts_of(tree: FaultTree, room: Size) -> Iterator[tuple[Spot, Box]]:
    """The whole tree, whatever is collapsed, in parts that each fit `room`, with their areas.

    A gate with too many inputs for one part heads several in a row.
    """
    inputs, names = tree.inputs(), heads_of(tree)
    drawn = {*names}
    apart = {gate.id for gate in tree.gates if gate.transfer}
    most = IN_A_ROW * min(int((room[1] - HEIGHT) // LEVEL), IN_A_ROW)
    for name in names:
        own = inputs.get(name, [])
        for first in range(0, len(own) or 1, most):
            head = Spot(name)
            head.inputs = [Spot(one, head) for one in own[first : first + most]]
            _grow(head, inputs, drawn, apart, room)
            for spot in head.walk():
                if spot.role is Role.TRANSFER and spot.id not in drawn:
                    drawn.add(spot.id)
                    names.append(spot.id)
            yield head, place(head)


def _grow(head: Spot, inputs: _Inputs, drawn: set[str], apart: set[str], room: Size) -> None:
    """Put their inputs under the gates of a part, from the top down, wherever there is room."""
    waiting = list(head.inputs)
    for spot in waiting:
        if not inputs.get(spot.id):
            continue
        if spot.id not in drawn and spot.id not in apart:
            spot.inputs = [Spot(name, spot) for name in inputs[spot.id]]
            if _fits(place(head), room):
                drawn.add(spot.id)
                waiting += spot.inputs
                continue
        spot.inputs, spot.role = [], Role.TRANSFER


def _fits(area: Box, room: Size) -> bool:
    return area.right - area.left <= room[0] and area.bottom - area.top <= room[1]


def ready_to_show(tree: FaultTree) -> FaultTree:
    """A large tree that has never been shown is collapsed to a screenful."""
    if any(gate.collapsed is not None for gate in tree.gates):
        return tree
    if all(_fits(place(head), _MOST_OPENED) for head in drawing_of(tree)):
        return tree
    return collapsed_to_a_screenful(tree)


def collapsed_to_a_screenful(tree: FaultTree) -> FaultTree:
    """Open from the top down, as far as the first level that does not fit whole."""
    inputs, shown = tree.inputs(), set[str]()
    level = [Spot(name) for name in heads_of(tree)[:1]]
    head, is_full = level[:], False

    def role_of(name: str) -> Role:
        return Role.COLLAPSED if inputs.get(name) else Role.WHOLE

    while level and not is_full and _fits(place(head[0]), SCREENFUL):
        tried = set(shown)
        for spot in (spot for spot in level if inputs.get(spot.id) and spot.id not in tried):
            tried.add(spot.id)
            spot.inputs = [Spot(name, spot, role_of(name)) for name in inputs[spot.id]]
            if not spot.parent or _fits(place(head[0]), SCREENFUL):
                shown.add(spot.id)
            else:
                spot.inputs, is_full = [], True
        level = [one for spot in level for one in spot.inputs]
    return with_collapsed(tree, {gate.id: gate.id not in shown for gate in tree.gates})


def ways_to(tree: FaultTree, ids: Collection[str], through: Collection[str] = ()) -> set[str]:
    """The gates that must be open for these to be seen; if any are given, only of those."""
    inputs, names = tree.inputs(), heads_of(tree)
    above: dict[str, str | None] = dict.fromkeys(names)
    for name in names:
        for one in inputs.get(name, ()):
            if one not in above and (not through or one in through):
                above[one] = name
                names.append(one)
    gates: set[str] = set()
    for start in ids:
        gate = above.get(start)
        while gate is not None and gate not in gates:
            gates.add(gate)
            gate = above[gate]
    return gates
