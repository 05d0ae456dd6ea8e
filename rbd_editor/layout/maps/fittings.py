"""Puts each link's tag on its link, and each terminal beside its node, where there is room."""

import itertools
import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from rbd_editor.layout.geometry import Box, BoxIndex, Size
from rbd_editor.layout.maps.untangling import crosses
from rbd_editor.model.diagram import START, Point
from rbd_editor.model.edits import Ends

# Along the link, and to its side.
_SPOTS = np.array(
    list(
        itertools.product(
            (0.5, 0.42, 0.58, 0.33, 0.67, 0.22, 0.78), (0, 12, -12, 26, -26, 42, -42, 60, -60)
        )
    )
)
_SPOT_COSTS = np.abs(_SPOTS[:, 0] - 0.5) + np.abs(_SPOTS[:, 1]) / 40
_OVERLAP, _ON_A_LINK = 10, 2
_TERMINAL_ROOM = (44.0, 56.0)
_MOST_FITTED = 3000


def fittings(
    nodes: Mapping[str, Point],
    sizes: Mapping[str, Size],
    links: Sequence[Ends],
    tags: Mapping[str, Ends],
    feet: Mapping[str, str],
) -> dict[str, Point]:
    board = _Board(nodes, sizes, links)
    found: dict[str, Point] = {}
    uses, seen = Counter(map(frozenset, tags.values())), Counter[frozenset[str]]()
    # A short link has the least choice.
    for name in sorted(tags, key=lambda tag: math.dist(*(nodes[end] for end in tags[tag]))):
        ends = frozenset(tags[name])
        a, b = (np.array(nodes[end]) for end in sorted(ends))
        side = np.array([a[1] - b[1], b[0] - a[0]]) / (math.dist(a, b) or 1)
        lane = (seen[ends] - (uses[ends] - 1) / 2) * (np.abs(side) @ sizes[name] + 6)
        seen[ends] += 1
        spots = a + _SPOTS[:, :1] * (b - a) + (_SPOTS[:, 1:] + lane) * side
        is_few = len(tags) <= _MOST_FITTED
        x, y = board.take(name, spots, _SPOT_COSTS, sizes[name], ends) if is_few else spots[0]
        found[name] = round(x), round(y)
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    for name, foot in feet.items():
        reach = np.array(sizes[foot]) / 2 + 45
        spots = nodes[foot] + np.concatenate([ring * reach, ring * (reach + 40)])
        # From above, the link would run through the terminal's name.
        sides = ring[:, 0] * (0.3 if name == START else -0.3) + 1.5 * (ring[:, 1] < -0.5)
        costs = np.tile(sides, 2) + np.repeat([0, 1], 16)
        x, y = board.take(name, spots, costs, _TERMINAL_ROOM, frozenset([foot]))
        found[name] = round(x), round(y)
    return found


class _Board:
    def __init__(
        self, nodes: Mapping[str, Point], sizes: Mapping[str, Size], links: Sequence[Ends]
    ) -> None:
        self._nodes = nodes
        self._boxes = BoxIndex({name: Box.around(nodes[name], sizes[name]) for name in nodes})
        self._row = {frozenset(ends): row for row, ends in enumerate(links)}
        self._lines = np.array([[nodes[a], nodes[b]] for a, b in links]).reshape(-1, 2, 2)

    def take(
        self, name: str, spots: np.ndarray, costs: np.ndarray, size: Size, ends: frozenset[str]
    ) -> np.ndarray:
        """The best of the spots, for something that is linked to `ends`."""
        half, here = np.array(size) / 2 + 3, spots[:, None]
        low, high = spots.min(axis=0) - half, spots.max(axis=0) + half
        near = self._boxes.touching(Box(*low, *high))
        boxes = np.array(list(near.values())).reshape(-1, 2, 2)
        centres, halves = boxes.mean(axis=1), (boxes[:, 1] - boxes[:, 0]) / 2
        depths = (halves + half - np.abs(here - centres)).min(axis=2)
        costs = costs + (_OVERLAP * (depths > 0) + np.maximum(depths, 0)).sum(axis=1)
        foreign = np.array([other not in ends for other in near], dtype=bool)
        for end in sorted(ends):
            through = crosses(here, np.array(self._nodes[end]), centres[foreign], halves[foreign])
            costs = costs + _ON_A_LINK * through.sum(axis=1)
        passing = crosses(self._lines[:, 0], self._lines[:, 1], (low + high) / 2, (high - low) / 2)
        if ends in self._row:
            passing[self._row[ends]] = False
        lines = self._lines[passing]
        costs = costs + _ON_A_LINK * crosses(lines[:, 0], lines[:, 1], here, half).sum(axis=1)
        best = spots[np.argmin(costs)]
        self._boxes.add(name, Box.around(tuple(best), size))
        return best
