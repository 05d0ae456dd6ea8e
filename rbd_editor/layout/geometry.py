"""The sizes of things on the canvas."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

from rbd_editor.model.blocks import Block, Junction
from rbd_editor.model.diagram import Diagram, Point
from rbd_editor.model.petri import NetPlace, NetTransition

GRID = 10
BLOCK_SIZE = (120.0, 60.0)
_BOX_SIZES = {"full": BLOCK_SIZE, "small": (92.0, 36.0), "tag": (44.0, 18.0)}
VOTE_SIZE = (40.0, 40.0)
# A junction with its name inside.
PLATE_SIZE = (84.0, 20.0)
DOT_SIZE = (20.0, 20.0)
PLACE_SIZE = (40.0, 40.0)
TIMED_SIZE = (18.0, 40.0)
IMMEDIATE_SIZE = (8.0, 40.0)
COLUMN_GAP = 60
ROW_GAP = 20

Size = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: Point, size: Size) -> "Box":
        (x, y), (width, height) = centre, size
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def spanning(cls, a: Point, b: Point) -> "Box":
        return cls(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]))

    @classmethod
    def enclosing(cls, boxes: "list[Box]") -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


def snap(value: float) -> float:
    return float(round(value / GRID) * GRID)


def size_of(block: Block | None) -> Size:
    """None stands for a terminal."""
    if isinstance(block, Junction) and block.k == 1 and block.size == "small":
        return PLATE_SIZE
    if block is None or isinstance(block, Junction):
        return VOTE_SIZE if block and block.k > 1 else DOT_SIZE
    if isinstance(block, NetTransition):
        return IMMEDIATE_SIZE if block.delay is None else TIMED_SIZE
    return PLACE_SIZE if isinstance(block, NetPlace) else _BOX_SIZES[block.size]


def sizes_of(diagram: Diagram) -> dict[str, Size]:
    return dict.fromkeys(diagram.terminals, DOT_SIZE) | {b.id: size_of(b) for b in diagram.blocks}


def boxes_of(diagram: Diagram, only: Collection[str] | None = None) -> dict[str, Box]:
    """The blocks and terminals that have a place."""
    places = diagram.positions(only)
    part = diagram if only is None else diagram.replaced(blocks=tuple(diagram.pick(only)))
    return {n: Box.around(places[n], size) for n, size in sizes_of(part).items() if n in places}


_Key = TypeVar("_Key", bound=Hashable)


class BoxIndex(Generic[_Key]):
    """Finds the boxes near a place, in a time that does not grow with how many there are."""

    _CELL = 256
    # A box that spans more cells than this is far beyond what anyone can look at, and is ignored.
    _MOST_CELLS = 400

    def __init__(self, boxes: Mapping[_Key, Box] | None = None) -> None:
        self._cells: dict[tuple[int, int], dict[_Key, Box]] = defaultdict(dict)
        for key, box in (boxes or {}).items():
            self.add(key, box)

    def add(self, key: _Key, box: Box) -> None:
        for cell in self._cells_under(box):
            self._cells[cell][key] = box

    def remove(self, key: _Key, box: Box) -> None:
        for cell in self._cells_under(box):
            self._cells[cell].pop(key, None)

    def touching(self, box: Box) -> dict[_Key, Box]:
        left, top, right, bottom = box
        return {
            key: other
            for cell in self._cells_under(box)
            if cell in self._cells
            for key, other in self._cells[cell].items()
            if left <= other[2] and other[0] <= right and top <= other[3] and other[1] <= bottom
        }

    def _cells_under(self, box: Box) -> Iterator[tuple[int, int]]:
        size = self._CELL
        columns = range(int(box[0] // size), int(box[2] // size) + 1)
        rows = range(int(box[1] // size), int(box[3] // size) + 1)
        if len(columns) * len(rows) <= self._MOST_CELLS:
            for column in columns:
                for row in rows:
                    yield column, row
