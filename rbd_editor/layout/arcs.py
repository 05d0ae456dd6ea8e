"""Keeps every transition on an arc that bends to its left, so that the way back never hides it."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.layout.geometry import Box, BoxIndex
from rbd_editor.layout.routes import Route
from rbd_editor.model.edits import Ends

_STEPS = np.linspace(0, 1, 25)[:, None]
MIDDLE = len(_STEPS) // 2
_CLEARANCE = 12
# How far the middle of an arc stands off the straight line: the least, and each step beyond.
_LEAST_BEND = 18
_MORE_BEND = 22
_TRIES = 7
# With more transitions than this, moving a state bends only its own.
_FEW = 80
# The points of an arc that may carry its label, from the middle outwards, and half a label.
_SPOTS = np.array(sorted(range(5, 20), key=lambda point: abs(point - MIDDLE)))
_HALF_LABEL = np.array([30, 10])


def depth_in(box: Box, points: Array) -> Array:
    """How far each point is inside the rounded outline of a state; negative outside."""
    radius = (box.bottom - box.top) / 2
    across = np.maximum(np.abs(points[:, 0] - box.x) - ((box.right - box.left) / 2 - radius), 0)
    return radius - np.hypot(across, points[:, 1] - box.y)


def arc_between(source: Box, target: Box, bend: float = _LEAST_BEND) -> Route:
    a, b = np.array([source.x, source.y]), np.array([target.x, target.y])
    length = math.dist(a, b)
    if not length:
        turn = np.linspace(0.7 * np.pi, 2.3 * np.pi, len(_STEPS))
        loop = np.column_stack([source.x + 18 * np.cos(turn), source.top - 14 + 18 * np.sin(turn)])
        return tuple(map(tuple, loop.tolist()))
    control = (a + b) / 2 + 2 * bend * np.array([b[1] - a[1], a[0] - b[0]]) / length

    def at(shares: Array) -> Array:
        return (1 - shares) ** 2 * a + 2 * shares * (1 - shares) * control + shares**2 * b

    def leaving(box: Box, end: float) -> float:
        """Where the arc crosses the outline, searched from its end inside the box."""
        shares = np.linspace(end, 0.5, 60)
        outside = -depth_in(box, at(shares[:, None]))
        return float(np.interp(0, np.maximum.accumulate(outside), shares))

    first, last = min(leaving(source, 0), 0.45), max(leaving(target, 1), 0.55)
    return tuple(map(tuple, at(first + (last - first) * _STEPS).tolist()))


def label_spots(routes: Mapping[Ends, Route]) -> dict[Ends, int]:
    """Each label goes where it covers no other label, and the least of the other arcs."""
    if not routes:
        return {}
    order = sorted(routes)
    arcs = np.array([routes[ends] for ends in order])
    spots, labels = {}, np.empty((0, 2))
    for number, ends in enumerate(order):
        places = arcs[number, _SPOTS][:, None]
        others = np.delete(arcs, number, axis=0).reshape(-1, 2)
        covered = (np.abs(others - places) < _HALF_LABEL).all(axis=2).sum(axis=1)
        clashes = (np.abs(labels - places) < 2 * _HALF_LABEL).all(axis=2).sum(axis=1)
        spots[ends] = int(_SPOTS[(covered + 100 * clashes).argmin()])
        labels = np.vstack([labels, arcs[number, spots[ends]]])
    return spots


class ArcRouter:
    """Answers as `Router` does."""

    def __init__(self) -> None:
        self.boxes: dict[str, Box] = {}
        self.routes: dict[Ends, Route] = {}
        # The point of each route that carries its label.
        self.spots: dict[Ends, int] = {}
        self._links_at: dict[str, set[Ends]] = defaultdict(set)
        self._index: BoxIndex[str] = BoxIndex()

    def update(
        self, boxes: Mapping[str, Box | None], links: Mapping[Ends, bool | None] | None = None
    ) -> list[Ends]:
        for name, box in boxes.items():
            if old := self.boxes.pop(name, None):
                self._index.remove(name, old)
            if box:
                self.boxes[name] = box
                self._index.add(name, box)
        stale = set()
        for ends, present in (links or {}).items():
            for end in ends:
                (self._links_at[end].discard if present is None else self._links_at[end].add)(ends)
            if present is None:
                del self.routes[ends]
            else:
                stale.add(ends)
        if (boxes or links) and len(self.routes) + len(stale) <= _FEW:
            stale.update(self.routes)
        stale = stale.union(*(self._links_at[name] for name in boxes))
        self.routes |= {ends: self._route(ends) for ends in stale}
        self.spots = label_spots(self.routes) if len(self.routes) <= _FEW else {}
        return sorted(stale)

    def links_at(self, name: str) -> set[Ends]:
        return self._links_at[name]

    def boxes_touching(self, area: Box) -> dict[str, Box]:
        return self._index.touching(area)

    def _route(self, ends: Ends) -> Route:
        """The flattest arc that passes through the fewest other states."""
        source, target = (self.boxes[end] for end in ends)
        tried = []
        for more in range(_TRIES):
            route = arc_between(source, target, _LEAST_BEND + more * _MORE_BEND)
            if len(self.boxes) > _FEW:
                return route
            points = np.array(route)
            near = self._index.touching(Box(*points.min(0), *points.max(0)).grown(_CLEARANCE))
            others = (box for name, box in near.items() if name not in ends)
            crossed = sum(bool(depth_in(box, points).max() > -_CLEARANCE) for box in others)
            if not crossed:
                return route
            tried.append((crossed, more, route))
        return min(tried)[2]
