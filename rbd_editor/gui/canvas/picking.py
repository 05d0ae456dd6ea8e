"""Finds what lies under a point of the scene."""

import itertools
import math
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt

from rbd_editor.drawing.links import LinkItem
from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.drawing.scene import DiagramScene
from rbd_editor.gui.document import Selection
from rbd_editor.model.edits import Ends

_REACH_PIXELS = 8
SMALLEST_ZOOM_WITH_PORTS = 0.3
# A selected link's handles stand off its ends, clear of the ports.
_HANDLE_INSET = 14


@dataclass(frozen=True)
class Hit:
    point: QPointF
    node: str | None = None
    # On the node's outgoing (True) or incoming (False) port.
    port: bool | None = None
    link: Ends | None = None
    # On the handle of a selected link's source (0) or target (1).
    link_end: int | None = None

    def selection(self) -> Selection:
        return Selection.of([self.node] if self.node else [], [self.link] if self.link else [])


def link_handles(link: LinkItem) -> list[QPointF]:
    path = link.drawing()[0]
    share = path.percentAtLength(min(_HANDLE_INSET, path.length() / 3))
    return [path.pointAtPercent(share), path.pointAtPercent(1 - share)]


def hit_test(scene: DiagramScene, point: QPointF, zoom: float, selection: Selection) -> Hit:
    reach = _REACH_PIXELS / max(zoom, SMALLEST_ZOOM_WITH_PORTS)
    near = scene.items(
        QRectF(point.x() - reach, point.y() - reach, 2 * reach, 2 * reach),
        Qt.ItemSelectionMode.IntersectsItemBoundingRect,
    )
    nodes = [item for item in near if isinstance(item, NodeItem)]
    links = [item for item in near if isinstance(item, LinkItem)]
    for link in (link for link in links if link.has_handles and {link.ends} == selection.links):
        for end, handle in enumerate(link_handles(link)):
            if _distance(handle, point) <= reach:
                return Hit(point, link=link.ends, link_end=end)
    for node in nodes if zoom >= SMALLEST_ZOOM_WITH_PORTS else ():
        if (port := node.port_at(point - node.pos(), reach)) is not None:
            return Hit(point, node.name, port, node.link)
    for link in links:
        if link.label_area().contains(point):
            return Hit(point, link=link.ends)
    under = next((node for node in nodes if node.covers(point - node.pos())), None)
    if under and under.zValue() > 0:
        return Hit(point, under.name, link=under.link)
    if ends := nearest_link(scene, point, reach * 0.75):
        return Hit(point, link=ends)
    return Hit(point, under.name if under else None)


def nearest_link(scene: DiagramScene, point: QPointF, reach: float) -> Ends | None:
    area = QRectF(point.x() - reach, point.y() - reach, 2 * reach, 2 * reach)
    near = scene.items(area, Qt.ItemSelectionMode.IntersectsItemBoundingRect)
    gaps = [(_gap(item, point), item.ends) for item in near if isinstance(item, LinkItem)]
    gap, ends = min(gaps, default=(math.inf, None))
    return ends if gap <= reach else None


def _gap(link: LinkItem, point: QPointF) -> float:
    gaps = []
    for a, b in itertools.pairwise(QPointF(*corner) for corner in link.route):
        run = b - a
        share = QPointF.dotProduct(point - a, run) / (QPointF.dotProduct(run, run) or 1)
        gaps.append(_distance(a + run * min(max(share, 0), 1), point))
    return min(gaps)


def _distance(a: QPointF, b: QPointF) -> float:
    return math.hypot(a.x() - b.x(), a.y() - b.y())
