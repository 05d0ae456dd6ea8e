"""Routes every link straight from block to block."""

import math

from rbd_editor.layout.geometry import Box
from rbd_editor.layout.router import Router
from rbd_editor.layout.routes import Route
from rbd_editor.model.diagram import Point
from rbd_editor.model.edits import Ends


class StraightRouter(Router):
    def _route(self, ends: Ends) -> None:
        self.routes[ends] = straight_route(self.boxes[ends[0]], self.boxes[ends[1]])


def straight_route(source: Box, target: Box) -> Route:
    return _edge_towards(source, target), _edge_towards(target, source)


def _edge_towards(box: Box, other: Box) -> Point:
    """What is as high as it is wide is drawn round."""
    x, y = other.x - box.x, other.y - box.y
    width, height = box.right - box.left, box.bottom - box.top
    across = math.hypot(x, y) / width if width == height else max(abs(x) / width, abs(y) / height)
    share = min(0.5 / across, 1) if across else 0
    return box.x + share * x, box.y + share * y
