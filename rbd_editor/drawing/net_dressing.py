"""Finishes a Petri net in a scene: marks the down place, turns transitions, and places names."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF

from rbd_editor.drawing.net_items import NetItem, PlaceItem
from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.drawing.sketch import Sketch
from rbd_editor.layout.geometry import Box, BoxIndex
from rbd_editor.layout.net_routes import NetRouter

# Where a name may stand, and how much worse that is than under its node, in arcs that cross it.
_SIDES = {(0, 1): 0, (0, -1): 0.3, (1, 0): 0.4, (-1, 0): 0.4}
_SIDES |= dict.fromkeys(((1, 1), (-1, 1), (1, -1), (-1, -1)), 0.9)
# From its own node, and from any other.
_GAP, _APART = 4, 14


class NetDressing:
    def __init__(self, nodes: Mapping[str, NodeItem], router: NetRouter, sketch: Sketch) -> None:
        self._nodes, self._router, self._sketch = nodes, router, sketch
        self._down: PlaceItem | None = None
        self._labels: dict[str, Box] = {}
        self._index: BoxIndex[str] = BoxIndex()

    def touch(self, names: Iterable[str]) -> None:
        self._router.disturbed.update(names)

    def mark_down(self, name: str | None) -> None:
        new = self._nodes.get(name or "")
        for item in (self._down, new) if new is not self._down else ():
            if isinstance(item, PlaceItem):
                item.is_down = item is new
                item.set_lines()
                self._router.disturbed.add(item.name)
        self._down = new if isinstance(new, PlaceItem) else None

    def make_room_for_figures(self) -> None:
        for name, item in self._nodes.items():
            if isinstance(item, PlaceItem) and item.has_figure != bool(item.status.chances):
                item.has_figure = not item.has_figure
                self._router.disturbed.add(name)
        self.catch_up()

    def catch_up(self) -> None:
        names, self._router.disturbed = sorted(self._router.disturbed), set()
        for name in self._labels.keys() & names:
            self._index.remove(name, self._labels.pop(name))
        for name in names:
            if isinstance(item := self._nodes.get(name), NetItem):
                box = self._router.boxes[name]
                item.resize(box.right - box.left, box.bottom - box.top)
                item.put_label(label := self._best_label(item))
                self._labels[name] = _in_scene(item, label)
                self._index.add(name, self._labels[name])
                self._sketch.touch(item)

    def _best_label(self, item: NetItem) -> QRectF:
        size, tried = item.label_size(), []
        for (across, down), worse in _SIDES.items():
            gap = -2 if across and down and isinstance(item, PlaceItem) else _GAP
            label = QRectF(QPointF(), size)
            x = across * (item.body.right() + gap + size.width() / 2)
            label.moveCenter(QPointF(x, down * (item.body.bottom() + gap + size.height() / 2)))
            area = _in_scene(item, label)
            covered = self._router.boxes_touching(area.grown(_APART)).keys() - {item.name}
            clashes = 4 * (len(covered) + len(self._index.touching(area.grown(_GAP))))
            # Beside its node, a name would hide a whole stretch of an arc.
            clashes += self._router.arcs_crossing(area, item.name) * (1 if down else 2)
            if not clashes:
                return label
            tried.append((clashes + worse, label))
        return min(tried, key=lambda entry: entry[0])[1]


def _in_scene(item: NetItem, label: QRectF) -> Box:
    area = label.translated(item.pos())
    return Box(area.left(), area.top(), area.right(), area.bottom())
