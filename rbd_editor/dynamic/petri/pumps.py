"""Proofs that a net is unbounded.

A firing sequence that leaves no place with fewer tokens, and one with more, can be repeated for
ever, unless the new tokens get in its way: through an inhibitor arc of one of its transitions or,
with timing, by enabling an immediate transition that holds back one of its timed ones.
"""

from typing import NamedTuple

import numpy as np

from rbd_editor.dynamic.petri.net import Net
from rbd_editor.dynamic.petri.packing import Packing

# Ancestors that may be looked at: to begin with, and for each marking found. Without such a limit
# a deep net would take time as the square of its depth.
_FIRST_CREDIT = 1_000_000
_CREDIT_A_MARKING = 10


class Pump(NamedTuple):
    """The way from the marking `first` to the marking `last` adds tokens to `places`."""

    first: int
    last: int
    places: tuple[int, ...]


class Pumps:
    """Follows the lists of a search as they grow. Each pump `found` has a place of its own."""

    def __init__(
        self,
        net: Net,
        packing: Packing,
        timing: bool,
        markings: list[int],
        parents: list[int],
        vias: list[int],
    ) -> None:
        self.found: list[Pump] = []
        self._packing, self._markings, self._parents, self._vias = packing, markings, parents, vias
        self._growth = [sum(n for _, n in column) for column in net.changes]
        self._can_grow = any(growth > 0 for growth in self._growth)
        # For each marking: how many tokens it has above the fewest on the way to it.
        self._surplus = [0]
        self._credit, self._known = _FIRST_CREDIT, 0
        self._all = packing.mask_of(range(len(net.initial)))
        urgent = (net.takes[each] for each in net.transitions if timing and net.immediate[each])
        holding_back = packing.mask_of(place for takes in urgent for place, _ in takes)
        self._in_the_way = [
            packing.mask_of(dict(bars)) | (0 if immediate else holding_back)
            for bars, immediate in zip(net.inhibitors, net.immediate, strict=True)
        ]

    def look_at(self, last: int) -> bool:
        """Whether the newest marking ends a pump."""
        if not self._can_grow:
            return False
        surplus = max(self._surplus[self._parents[last]] + self._growth[self._vias[last]], 0)
        self._surplus.append(surplus)
        self._credit += _CREDIT_A_MARKING
        return surplus > 0 and self._credit > 0 and self._covers_an_ancestor(last)

    def _covers_an_ancestor(self, last: int) -> bool:
        markings, parents, vias = self._markings, self._parents, self._vias
        guards, obstacles = self._packing.guards, self._in_the_way
        marking, first, in_the_way, steps = markings[last] | guards, last, 0, 0
        while first > 0:
            in_the_way |= obstacles[vias[first]]
            first = parents[first]
            steps += 1
            gain = marking - markings[first]
            if gain & guards == guards and not gain & in_the_way:
                if gain & self._all & ~self._known:
                    self._add(first, last, gain & self._all)
                break
        self._credit -= steps
        return bool(self.found)

    def _add(self, first: int, last: int, gain: int) -> None:
        places = tuple(np.flatnonzero(self._packing.tokens([gain])[0]).tolist())
        self._known |= self._packing.mask_of(places)
        self.found.append(Pump(first, last, places))
