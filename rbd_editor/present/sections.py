"""The pieces that a result is presented in. Every string is plain text, already translated."""

from dataclasses import dataclass
from enum import Enum, auto

from rbd_editor.common.arrays import Array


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


@dataclass(frozen=True)
class Note:
    text: str
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Array
    y: Array


@dataclass(frozen=True, eq=False)
class Plot:
    """The first line is the subject; the others are for comparison."""

    x_label: str
    y_label: str
    lines: tuple[Line, ...]
    log_x: bool = False
    log_y: bool = False
    y_limit: float | None = None
    # A vertical and a horizontal line, each with its label.
    x_mark: tuple[float, str] | None = None
    y_mark: tuple[float, str] | None = None


Item = Figures | Table | Note | Plot


@dataclass(frozen=True)
class Section:
    title: str
    items: tuple[Item, ...]
