"""Where a file puts its nodes: on the globe, or in a drawing."""

import math
import statistics
from collections.abc import Mapping

from rbd_editor.formats.networks.figures import number_in
from rbd_editor.formats.networks.graph import Attributes, attribute
from rbd_editor.model.diagram import Point

_FARTHEST = 1e12


def places_of(nodes: Mapping[str, Attributes]) -> dict[str, Point]:
    """With y downwards, at any scale. Nodes without a place are left out."""
    geographic = _pairs(nodes, ("longitude", "lon", "long", "lng"), ("latitude", "lat"))
    drawn = _pairs(nodes, ("x",), ("y",))
    plotted = {n: _pair(*own["pos"]) for n, own in nodes.items() if _is_pair(own.get("pos"))}
    upright = {name: (place[0], -place[1]) for name, place in plotted.items() if place}
    return max(_projected(geographic), drawn, upright, key=lambda found: len(set(found.values())))


def _is_pair(value: object) -> bool:
    return not isinstance(value, str) and hasattr(value, "__len__") and len(value) == 2


def _pair(first: object, second: object) -> Point | None:
    x, y = number_in(first), number_in(second)
    return None if x is None or y is None or max(abs(x), abs(y)) > _FARTHEST else (x, y)


def _pairs(
    nodes: Mapping[str, Attributes], across: tuple[str, ...], down: tuple[str, ...]
) -> dict[str, Point]:
    pairs = {n: _pair(attribute(own, *across), attribute(own, *down)) for n, own in nodes.items()}
    return {name: pair for name, pair in pairs.items() if pair}


def _projected(places: Mapping[str, Point]) -> dict[str, Point]:
    """North is up. The globe is cut at the widest gap, so that the Pacific can stay whole."""
    if not places or any(abs(x) > 360 or abs(y) > 90 for x, y in places.values()):
        # Some of SNDlib's networks give plane coordinates under these names.
        return {name: (x, -y) for name, (x, y) in places.items()}
    easts = sorted(x % 360 for x, _ in places.values())
    _, west = max(((east - easts[i - 1]) % 360, east) for i, east in enumerate(easts))
    narrowing = math.cos(math.radians(statistics.median(y for _, y in places.values())))
    return {name: ((x % 360 - west) % 360 * narrowing, -y) for name, (x, y) in places.items()}
