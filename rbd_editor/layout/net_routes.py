"""Routes the arcs of a Petri net: straight, or bowed where something stands in the way."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from rbd_editor.layout.geometry import Box, BoxIndex
from rbd_editor.layout.routes import Route
from rbd_editor.model.diagram import Point
from rbd_editor.model.edits import Ends

_CLEARANCE = 6
# How far to its left an arc runs when there is one back.
_ASIDE = 7
# How far from the middle of a transition its arcs fan out.
_FAN = 14
_BOWS = (0, 24, -24, 40, -40, 60, -60, 90, -90, 130, -130)
_PIECES = 12
# In a net with more arcs, or for an arc with more neighbours, no way round is sought.
_MOST_ARCS, _MOST_NEAR = 400, 60


def is_place(box: Box) -> bool:
    """A place is as wide as it is high, and a transition is not."""
    return math.isclose(box.right - box.left, box.bottom - box.top, abs_tol=1e-3)


def crosses(route: Route, box: Box) -> bool:
    left, top, right, bottom = box
    return any(
        _entry(a, b, box) is not None
        for a, b in itertools.pairwise(route)
        if (a[0] >= left or b[0] >= left)
        and (a[0] <= right or b[0] <= right)
        and (a[1] >= top or b[1] >= top)
        and (a[1] <= bottom or b[1] <= bottom)
    )


def net_arc(source: Box, target: Box, bow: float = 0, aside: float = 0) -> Route:
    """From outline to outline."""
    a, b = (source.x, source.y), (target.x, target.y)
    if not (length := math.dist(a, b)):
        return (source.left, source.y), (source.right + 1, source.y)
    left = (b[1] - a[1]) / length, (a[0] - b[0]) / length
    middle = _moved(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), left, 2 * bow + aside)
    a = _aim(source, middle if bow else b, left, aside)
    b = _aim(target, middle if bow else (source.x, source.y), left, aside)
    first, last = _rim(source, a, middle if bow else b), _rim(target, b, middle if bow else a)
    if not bow:
        return first, last
    return tuple(
        _between(_between(first, middle, share), _between(middle, last, share), share)
        for share in (piece / _PIECES for piece in range(_PIECES + 1))
    )


def _moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def _between(a: Point, b: Point, share: float) -> Point:
    return _moved(a, (b[0] - a[0], b[1] - a[1]), share)


def _aim(box: Box, other: Point, left: Point, aside: float) -> Point:
    """Where the arc would end inside the node."""
    x, y = _moved((box.x, box.y), left, aside)
    if is_place(box):
        return x, y
    fan = (_FAN - aside) / (math.dist((box.x, box.y), other) or 1)
    if box.right - box.left > box.bottom - box.top:
        return x + fan * (other[0] - box.x), min(max(y, box.top + 0.5), box.bottom - 0.5)
    return min(max(x, box.left + 0.5), box.right - 0.5), y + fan * (other[1] - box.y)


def _rim(box: Box, inside: Point, outside: Point) -> Point:
    if not is_place(box):
        return _between(outside, inside, _entry(outside, inside, box) or 0)
    length = math.dist(inside, outside) or 1
    way = (outside[0] - inside[0]) / length, (outside[1] - inside[1]) / length
    off = inside[0] - box.x, inside[1] - box.y
    along = off[0] * way[0] + off[1] * way[1]
    spare = ((box.right - box.left) / 2) ** 2 - math.hypot(*off) ** 2
    return _moved(inside, way, math.sqrt(max(along**2 + spare, 0)) - along)


def _entry(a: Point, b: Point, box: Box) -> float | None:
    """The share of the way from a to b at which it enters the box, if it does."""
    first, last = 0.0, 1.0
    for start, end, low, high in ((a[0], b[0], *box[::2]), (a[1], b[1], *box[1::2])):
        if start != end:
            near, far = sorted(((low - start) / (end - start), (high - start) / (end - start)))
            first, last = max(first, near), min(last, far)
        elif not low <= start <= high:
            return None
    return first if first <= last else None


def _extent(route: Route) -> Box:
    xs, ys = zip(*route, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


class NetRouter:
    """Answers as `Router` does. It also turns each transition to face its arcs."""

    def __init__(self) -> None:
        self.boxes: dict[str, Box] = {}
        self.routes: dict[Ends, Route] = {}
        # The nodes near which something has changed. Whoever acts on that clears it.
        self.disturbed: set[str] = set()
        self._links_at: dict[str, set[Ends]] = defaultdict(set)
        self._index: BoxIndex[str] = BoxIndex()
        self._arcs: BoxIndex[Ends] = BoxIndex()
        self._extents: dict[Ends, Box] = {}

    def update(
        self, boxes: Mapping[str, Box | None], links: Mapping[Ends, bool | None] | None = None
    ) -> list[Ends]:
        links, stale = links or {}, set[Ends]()
        for ends, present in links.items():
            for end in ends:
                (self._links_at[end].discard if present is None else self._links_at[end].add)(ends)
            stale |= {ends, (ends[1], ends[0])}
        for name, box in boxes.items():
            stale |= self._put(name, box)
        for name in {end for ends in stale for end in ends} | boxes.keys():
            if name in self.boxes and (box := self._turned(name)) != self.boxes[name]:
                stale |= self._put(name, box)
        is_small = len(self.routes.keys() | links.keys() if links else self.routes) <= _MOST_ARCS
        for ends in stale:
            old = self.routes.pop(ends, None)
            if ends in self._links_at[ends[0]]:
                self.routes[ends] = self._route(ends, is_small)
            if (new := self.routes.get(ends)) != old:
                self._reindex(ends, new if is_small else None)
        return sorted(stale & self.routes.keys())

    def links_at(self, name: str) -> set[Ends]:
        return self._links_at[name]

    def boxes_touching(self, area: Box) -> dict[str, Box]:
        return self._index.touching(area)

    def arcs_crossing(self, area: Box, node: str) -> int:
        """In a large net, only those of the node."""
        near = sorted(self._arcs.touching(area).keys() | self._links_at[node])[:_MOST_NEAR]
        return sum(crosses(self.routes[ends], area) for ends in near)

    def _reindex(self, ends: Ends, route: Route | None) -> None:
        if old := self._extents.pop(ends, None):
            self._arcs.remove(ends, old)
        if route:
            self._extents[ends] = _extent(route)
            self._arcs.add(ends, self._extents[ends])
        for extent in filter(None, (old, self._extents.get(ends))):
            self.disturbed.update(self._index.touching(extent.grown(60)))
        self.disturbed.update(ends)

    def _put(self, name: str, box: Box | None) -> set[Ends]:
        """Returns the arcs that may have to run another way."""
        if old := self.boxes.pop(name, None):
            self._index.remove(name, old)
        if box:
            self.boxes[name] = box
            self._index.add(name, box)
        self.disturbed.add(name)
        stale = set(self._links_at[name])
        for place in filter(None, (old, box)) if self.routes else ():
            stale.update(self._arcs.touching(place.grown(90)))
            self.disturbed.update(self._index.touching(place.grown(100)))
        return stale

    def _turned(self, name: str) -> Box:
        """A transition lies flat if its arcs come mostly from above and below."""
        box = self.boxes[name]
        if is_place(box):
            return box
        steepness = 0.0
        for other in {end for ends in self._links_at[name] for end in ends} - {name}:
            across, up = abs(self.boxes[other].x - box.x), abs(self.boxes[other].y - box.y)
            # Neighbours in the columns on either side count as beside it, however far up.
            steepness += 1 if up > 1.5 * across and across < 100 else -1 if across > up else -0.5
        if (steepness > 0) == (box.right - box.left > box.bottom - box.top):
            return box
        return Box.around((box.x, box.y), (box.bottom - box.top, box.right - box.left))

    def _route(self, ends: Ends, dodge: bool) -> Route:
        source, target = (self.boxes[end] for end in ends)
        aside = _ASIDE * ((ends[1], ends[0]) in self._links_at[ends[0]])
        # An arc and the one back bow to the same side.
        side = 1 if is_place(source) else -1
        bow = self._bow(*(ends if side > 0 else ends[::-1])) if dodge else 0
        return net_arc(source, target, side * bow, aside)

    def _bow(self, place: str, transition: str) -> float:
        """The flattest that passes through the fewest other nodes."""
        tried = []
        for number, bow in enumerate(_BOWS):
            route = net_arc(self.boxes[place], self.boxes[transition], bow)
            near = self._index.touching(_extent(route).grown(_CLEARANCE))
            others: Iterable[Box] = (b for n, b in near.items() if n not in (place, transition))
            if len(near) > _MOST_NEAR:
                return 0
            if not (met := sum(crosses(route, box.grown(_CLEARANCE)) for box in others)):
                return bow
            tried.append((met, number, bow))
        return min(tried)[2]
