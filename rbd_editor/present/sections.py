"""The pieces that a result is presented in. Every string is plain text, already translated."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.common.numbers import format_reliability
from rbd_editor.model.diagram import Diagram
from rbd_editor.present.quantities import quantity

BAR_COLUMN = 1


class Tone(Enum):
    PLAIN = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()


@dataclass(frozen=True)
class Figure:
    """A figure that does not exist has no value, and the reason as its note."""

    label: str
    value: str
    note: str = ""
    headline: bool = False


@dataclass(frozen=True)
class Figures:
    rows: tuple[Figure, ...]


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    # The last columns hold numbers, which are not wrapped.
    numeric_columns: int = 0
    # For each row, if given: a length from 0 to 1, drawn in BAR_COLUMN; and the ids it is about.
    bars: tuple[float, ...] = ()
    blocks: tuple[tuple[str, ...], ...] = ()
    # Many columns of prose: it is printed smaller, with rules between them.
    dense: bool = False
    # For each row, if given. Its words must say the same, for a grey printer.
    tones: tuple[Tone, ...] = ()


@dataclass(frozen=True)
class Note:
    text: str
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Array
    y: Array
    # Where y is a reliability, 1 − y in full precision, so that a read-out never shows a bare 1.
    complement: Array | None = None

    def text_at(self, point: int) -> str:
        if self.complement is None or not math.isfinite(self.y[point]):
            return quantity(self.y[point])
        return format_reliability(self.y[point], self.complement[point], 6)


@dataclass(frozen=True, eq=False)
class Band:
    """A shaded region: an interval about a curve, or the values that are allowed."""

    label: str
    x: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Points:
    """Observations. Those with the label of a line share its colour and its entry in the legend."""

    label: str
    x: Array
    y: Array


@dataclass(frozen=True, eq=False)
class Bars:
    """A histogram. There is one more edge than there are heights."""

    label: str
    edges: Array
    heights: Array
    # For each bar, if given: whether it stands out as a fault.
    flagged: tuple[bool, ...] = ()


class ProbabilityScale(Protocol):
    """Spaces the shares failed so that a law is a straight line."""

    def y(self, unreliability: ArrayLike) -> Array: ...

    def unreliability(self, y: ArrayLike) -> Array: ...


@dataclass(frozen=True, eq=False)
class Plot:
    """The first line is the subject; the others are for comparison."""

    x_label: str
    y_label: str
    lines: tuple[Line, ...]
    log_x: bool = False
    log_y: bool = False
    y_limit: float | None = None
    # Whether the y axis may start above 0.
    fit_y: bool = False
    # Whether x is a count, so that only the points themselves mean anything.
    whole_x: bool = False
    # A vertical and a horizontal line, each with its label.
    x_mark: tuple[float, str] | None = None
    y_mark: tuple[float, str] | None = None
    band: Band | None = None
    # Single points, each with its label.
    dots: tuple[tuple[float, float, str], ...] = ()
    # Whether each line has a lane of its own, and is 1 (up) or 0 (down) from each x to the next.
    lanes: bool = False
    # Whether the dots are the subject, and the lines only join them. `chosen` is a dot's label.
    scatter: bool = False
    chosen: str = ""
    # Of a scatter whose x is no number: the names of the columns about x = 0, 1, 2…
    categories: tuple[str, ...] = ()
    points: tuple[Points, ...] = ()
    bars: Bars | None = None
    # Probability paper: every y is a share from 0 to 1, and is shown in per cent. The axis spans
    # the points, and the lines run off it.
    paper: ProbabilityScale | None = None
    # Asks for the height that probability paper gets.
    tall: bool = False
    # Names that stand under x = 1, 2, 3… in place of the numbers.
    x_names: tuple[str, ...] = ()

    @property
    def is_tall(self) -> bool:
        return self.tall or self.scatter or self.paper is not None


@dataclass(frozen=True)
class Picture:
    """A small diagram, with R and Q for each of its blocks."""

    caption: str
    diagram: Diagram
    chances: Mapping[str, tuple[float, float]]


Item = Figures | Table | Note | Plot | Picture


@dataclass(frozen=True)
class Section:
    title: str
    items: tuple[Item, ...]
    # In the report.
    landscape: bool = False
