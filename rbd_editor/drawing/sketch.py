"""The diagram as bare lines and rectangles, drawn in a few calls however many there are.

Far out, thousands of items are in view and none can be read; painting them one by one would stall.
"""

from collections import defaultdict
from collections.abc import Hashable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from rbd_editor.drawing.links import LinkItem
from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.drawing.theme import Theme

_PATCH = 2048
_Item = NodeItem | LinkItem
# The area covered, and the lines and boxes of each colour.
_Shapes = tuple[QRectF, dict[str, QPainterPath], dict[str, list[QRectF]]]


class _Patch:
    """The items of one square of the scene, whose shapes are kept until one changes."""

    def __init__(self) -> None:
        self.items: set[_Item] = set()
        self.drawn: _Shapes | None = None

    def shapes(self) -> _Shapes:
        if self.drawn is None:
            lines: dict[str, QPainterPath] = defaultdict(QPainterPath)
            boxes: dict[str, list[QRectF]] = defaultdict(list)
            area = QRectF()
            for item in self.items:
                area |= item.sceneBoundingRect()
                if isinstance(item, LinkItem):
                    path = lines[item.colour()]
                    path.moveTo(*item.route[0])
                    for point in item.route[1:]:
                        path.lineTo(*point)
                else:
                    boxes[item.distant_colour()].append(item.body.translated(item.pos()))
            self.drawn = area, lines, boxes
        return self.drawn


class Sketch:
    def __init__(self) -> None:
        self._patches: dict[Hashable, _Patch] = defaultdict(_Patch)
        self._home: dict[_Item, _Patch] = {}
        self._changed: set[_Item] = set()
        self._theme: Theme | None = None

    def touch(self, item: _Item) -> None:
        """The item is new, or has moved or changed its colour."""
        self._changed.add(item)

    def forget(self, item: _Item) -> None:
        self._changed.discard(item)
        if patch := self._home.pop(item, None):
            patch.items.discard(item)
            patch.drawn = None

    def paint(self, painter: QPainter, area: QRectF, theme: Theme) -> None:
        self._catch_up(theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        shapes = [patch.shapes() for patch in self._patches.values()]
        shapes = [shape for shape in shapes if shape[0].intersects(area)]
        for _, lines, _ in shapes:
            for colour, path in lines.items():
                painter.strokePath(path, QPen(QColor(colour), 0))
        for _, _, boxes in shapes:
            for colour, rectangles in boxes.items():
                painter.setPen(QPen(QColor(colour), 0))
                painter.setBrush(QColor(colour))
                painter.drawRects(rectangles)

    def _catch_up(self, theme: Theme) -> None:
        if theme is not self._theme:
            self._theme = theme
            self._changed.update(self._home)
        for item in list(self._changed):
            self.forget(item)
            x, y = item.route[0] if isinstance(item, LinkItem) else (item.x(), item.y())
            patch = self._home[item] = self._patches[x // _PATCH, y // _PATCH]
            patch.items.add(item)
            patch.drawn = None
