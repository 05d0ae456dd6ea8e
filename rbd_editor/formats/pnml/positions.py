"""Where another program drew things, spread out to make room for our symbols and their labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from rbd_editor.common import limits
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.pnml.labels import number_in
from rbd_editor.layout.geometry import snap

# Between the centres of neighbours: as a rule, and at the least.
_USUAL_GAP, _LEAST_GAP = 90, 64
# A drawing that would have to grow this much more for its closest pair is not worth keeping.
_MOST_UNEVEN = 3


def position_of(element: Element) -> dict[str, float]:
    """Empty if it has none that can be used."""
    graphics = element.first("graphics")
    holder = graphics.first("position") if graphics else element
    x, y = (number_in(holder.get(axis)) if holder else None for axis in "xy")
    if x is None or y is None or max(abs(x), abs(y)) > limits.COORDINATE:
        return {}
    return {"x": x, "y": y}


def spread(nodes: Sequence[dict[str, Any]], notes: Sequence[dict[str, Any]]) -> bool:
    """Scales their positions in place. False if the drawing cannot be used."""
    if any("x" not in node for node in nodes):
        return False
    if len(nodes) < 2:
        return True
    points = np.array([(node["x"], node["y"]) for node in nodes])
    if len(np.unique(points, axis=0)) < len(points):
        return False
    gaps = KDTree(points).query(points, 2)[0][:, 1]
    if gaps.min() < 1e-6:
        return False
    usual = max(1, _USUAL_GAP / np.median(gaps))
    scale = float(max(usual, _LEAST_GAP / gaps.min()))
    reach = max(abs(entry[axis]) for entry in (*nodes, *notes) for axis in "xy")
    if scale > _MOST_UNEVEN * usual or scale * reach > limits.COORDINATE:
        return False
    for entry in (*nodes, *notes):
        entry.update(x=snap(entry["x"] * scale), y=snap(entry["y"] * scale))
    return True
