"""The right-angle routes that a link could take, the simplest first."""

import itertools
from collections.abc import Callable, Iterator

from rbd_editor.layout.geometry import BLOCK_SIZE, COLUMN_GAP, Box
from rbd_editor.model.diagram import Point

Route = tuple[Point, ...]
BUS_OFFSET = COLUMN_GAP / 2
_STUB = 20
_LANE_GAP = 10
# A two-way link has arrowheads at both ends, so it keeps clear of the ports that others share.
_SIDE_PORT = 20
# How far a detour runs straight out of its source and into its target. A junction may stand in a
# column of blocks, which the long ones clear.
_SHORT_STUBS = ((BUS_OFFSET, BUS_OFFSET), (_STUB, _STUB), (_STUB / 2, _STUB))
_LONG_STUBS = ((70, _STUB), (_STUB, 70), (70, 70))


def candidate_routes(
    source: Box,
    target: Box,
    buses: list[float],
    two_way: bool,
    in_the_way: Callable[[Box], list[Box]],
) -> Iterator[Route]:
    """`buses` are the preferred places for the vertical run."""
    gap = target.left - source.right
    stacked = source.bottom < target.top or target.bottom < source.top
    if stacked and gap < _STUB and source.left - target.right < _STUB:
        yield _between_stacked(source, target)
    down = (target.y > source.y) - (target.y < source.y)
    ports = [(source.y, target.y)]
    if two_way and down:
        ports.insert(
            0, (source.y + down * _side_port(source), target.y - down * _side_port(target))
        )
    elif two_way:
        ports.append((source.y + _side_port(source), target.y + _side_port(target)))
    if gap > 0:
        bends = [
            *buses,
            source.right + BUS_OFFSET,
            target.left - BUS_OFFSET,
            source.right + gap / 2,
        ]
        bends += [source.right + _STUB, target.left - _STUB, source.right + _STUB / 2]
        for y0, y1 in ports:
            first, last = (source.right, y0), (target.left, y1)
            if y0 == y1:
                yield first, last
                continue
            for x in dict.fromkeys(bends):
                if source.right < x < target.left:
                    yield first, (x, y0), (x, y1), last
    for stubs in (_SHORT_STUBS, _LONG_STUBS):
        for lane, (out, back) in itertools.product(_lanes(source, target, in_the_way), stubs):
            x0, x1 = source.right + out, target.left - back
            if x0 != x1 and (x0 < x1) == (gap > 0):
                yield (
                    (source.right, source.y),
                    (x0, source.y),
                    (x0, lane),
                    (x1, lane),
                    (x1, target.y),
                    (target.left, target.y),
                )
    yield (source.right, source.y), (target.left, source.y), (target.left, target.y)


def _side_port(box: Box) -> float:
    return _SIDE_PORT if box.bottom - box.top >= BLOCK_SIZE[1] else 0


def _between_stacked(source: Box, target: Box) -> Route:
    y0, y1 = (source.bottom, target.top) if source.y < target.y else (source.top, target.bottom)
    if source.x == target.x:
        return (source.x, y0), (target.x, y1)
    middle = (y0 + y1) / 2
    return (source.x, y0), (source.x, middle), (target.x, middle), (target.x, y1)


def _lanes(source: Box, target: Box, in_the_way: Callable[[Box], list[Box]]) -> Iterator[float]:
    """Free heights for a long horizontal run: between the ends, then ever farther round."""
    left, right = sorted((source.right + _STUB / 2, target.left - _STUB))
    middle = (source.y + target.y) / 2
    if middle != source.y:
        yield middle
    found = []
    for direction in (-1, 1):
        lane = middle
        for _ in range(12):
            if blockers := in_the_way(Box(left, lane - _LANE_GAP + 1, right, lane + _LANE_GAP - 1)):
                whole = Box.enclosing(blockers)
                lane = whole.bottom + _LANE_GAP if direction > 0 else whole.top - _LANE_GAP
            else:
                found.append(lane)
                lane += direction * _LANE_GAP
    # A lane that hugs a block is the second choice.
    for lane in sorted(set(found) - {source.y, target.y}, key=lambda y: (abs(y - middle), y))[:8]:
        roomier = lane + (_LANE_GAP if lane > middle else -_LANE_GAP)
        yield from (roomier, lane) if roomier in found else (lane,)
