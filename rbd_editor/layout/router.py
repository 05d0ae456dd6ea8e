"""Keeps every link on a right-angle route that goes round the blocks.

Links may run on top of each other, as a bus, only where that suggests no link that is not there.
A change reroutes only the links that it touches.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping

from rbd_editor.layout.geometry import Box, BoxIndex
from rbd_editor.layout.routes import BUS_OFFSET, Route, candidate_routes
from rbd_editor.model.edits import Ends

_CLEARANCE = 4
# The links of a block with more than this many form a plain bus, and are not checked.
_HUB = 40
_THROUGH_A_BLOCK = 10


class Router:
    def __init__(self) -> None:
        self.boxes: dict[str, Box] = {}
        self.routes: dict[Ends, Route] = {}
        self._two_way: dict[Ends, bool] = {}
        self._links_at: dict[str, set[Ends]] = defaultdict(set)
        self._box_index: BoxIndex[str] = BoxIndex()
        self._run_index: BoxIndex[tuple[Ends, int]] = BoxIndex()
        self._bus_of: dict[tuple[str, bool], float] = {}

    def update(
        self, boxes: Mapping[str, Box | None], links: Mapping[Ends, bool | None] | None = None
    ) -> list[Ends]:
        """Move, add or (None) remove boxes, and links with whether they are two-way.

        Returns the links that were routed again.
        """
        links = links or {}
        stirred = set(boxes) | {end for ends in links for end in ends}
        stale: set[Ends] = set()
        for name, box in boxes.items():
            stale |= self._set_box(name, box)
        for ends, two_way in links.items():
            self._set_link(ends, two_way)
        # A bus is placed by all the blocks on it, so the neighbours' links may move too.
        stirred |= {end for name in stirred for ends in self._links_at[name] for end in ends}
        for name in stirred:
            self._bus_of.pop((name, True), None)
            self._bus_of.pop((name, False), None)
            if name in boxes or len(self._links_at[name]) <= _HUB:
                stale |= self._links_at[name]
        stale = (stale | links.keys()) & self._two_way.keys()
        for ends in stale:
            self._unroute(ends)
        ordered = sorted(stale, key=self._precedence)
        for ends in ordered:
            self._route(ends)
        return ordered

    def links_at(self, name: str) -> set[Ends]:
        return self._links_at[name]

    def boxes_touching(self, area: Box) -> dict[str, Box]:
        return self._box_index.touching(area)

    def _set_box(self, name: str, box: Box | None) -> set[Ends]:
        """Returns the links that pass near its old or new place."""
        old = self.boxes.pop(name, None)
        if old:
            self._box_index.remove(name, old)
        if box:
            self.boxes[name] = box
            self._box_index.add(name, box)
        places = [place.grown(BUS_OFFSET) for place in (old, box) if place and self.routes]
        return {ends for place in places for ends, _ in self._run_index.touching(place)}

    def _set_link(self, ends: Ends, two_way: bool | None) -> None:
        if two_way is None:
            self._unroute(ends)
            self._two_way.pop(ends, None)
        else:
            self._two_way[ends] = two_way
        for end in ends:
            (self._links_at[end].discard if two_way is None else self._links_at[end].add)(ends)

    def _precedence(self, ends: Ends) -> tuple[bool, float, Ends]:
        """Straight links have no choice, so they go first; then the short ones."""
        source, target = self.boxes[ends[0]], self.boxes[ends[1]]
        return source.y != target.y, abs(source.x - target.x) + abs(source.y - target.y), ends

    def _unroute(self, ends: Ends) -> None:
        for number, run in enumerate(_runs(self.routes.pop(ends, ()))):
            self._run_index.remove((ends, number), run)

    def _route(self, ends: Ends) -> None:
        source, target = self.boxes[ends[0]], self.boxes[ends[1]]
        two_way = self._two_way[ends]
        mirrored = two_way and target.right < source.left
        buses = [] if two_way else [self._bus(ends[0], True), self._bus(ends[1], False)]
        if len(self._links_at[ends[1]]) > len(self._links_at[ends[0]]):
            buses.reverse()
        candidates = candidate_routes(
            *((target, source) if mirrored else (source, target)),
            buses,
            two_way,
            lambda area: list(self._box_index.touching(area).values()),
        )
        if max(len(self._links_at[end]) for end in ends) > _HUB:
            best = next(candidates)
        else:
            best = self._best(ends, candidates)
            for number, run in enumerate(_runs(best[::-1] if mirrored else best)):
                self._run_index.add((ends, number), run)
        self.routes[ends] = best[::-1] if mirrored else best

    def _bus(self, name: str, outgoing: bool) -> float:
        """Just before the nearest target of `name`, or just after its farthest source."""
        if (name, outgoing) not in self._bus_of:
            box = self.boxes[name]
            links = self._links_at[name]
            others = [self.boxes[ends[outgoing]] for ends in links if ends[not outgoing] == name]
            if outgoing:
                x = min((b.left for b in others if b.left > box.right), default=box.right)
            else:
                x = max((b.right for b in others if b.right < box.left), default=box.left)
            self._bus_of[name, outgoing] = x - BUS_OFFSET if outgoing else x + BUS_OFFSET
        return self._bus_of[name, outgoing]

    def _best(self, ends: Ends, candidates: Iterator[Route]) -> Route:
        best: Route = ()
        fewest = 1_000_000
        for route in candidates:
            faults = 0
            for number, run in enumerate(_runs(route)):
                faults += self._faults(ends, run, at_an_end=number in (0, len(route) - 2))
                if faults >= fewest:
                    break
            if faults < fewest:
                best, fewest = route, faults
            if not faults:
                break
        return best

    def _faults(self, ends: Ends, run: Box, at_an_end: bool) -> int:
        faults = 0
        near = run.grown(_CLEARANCE)
        for name, box in self._box_index.touching(near).items():
            faults += _THROUGH_A_BLOCK * (not at_an_end or name not in ends or run.overlaps(box))
        upright = run.left == run.right
        for (other, _), box in self._run_index.touching(near).items():
            if upright:
                alongside = (
                    box.left == box.right and box.top <= run.bottom and run.top <= box.bottom
                )
            else:
                alongside = (
                    box.top == box.bottom and box.left <= run.right and run.left <= box.right
                )
            faults += alongside and not self._may_share(ends, other)
        return faults

    def _may_share(self, a: Ends, b: Ends) -> bool:
        if self._two_way[a] or self._two_way[b]:
            return False
        return (a[0], b[1]) in self._two_way and (b[0], a[1]) in self._two_way


def _runs(route: Route) -> Iterator[Box]:
    return itertools.starmap(Box.spanning, itertools.pairwise(route))
