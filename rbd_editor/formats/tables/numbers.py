"""Reads the numbers of a column, with its unit and its decimal mark."""

import math
import re
from collections.abc import Iterable

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.measures import split_measure
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.grids import Cell
from rbd_editor.formats.tables.layout import DecimalMarkError

_EITHER_WAY = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
_DIGITS = re.compile(r"[+-]?([\d.,]+)")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_CURRENCY = re.compile(r"(?:[A-Z]{0,2}\$|[€£¥￥元]|\b(?:USD|EUR|CNY|RMB|TWD)\b)")
_WORDS = (
    (r"\b(pro|je)\b", "per"),
    (r"^(failures?|fails?|f|次|ausfälle)\s*(?=/|per\b)", ""),
    (r"^e(?=-\d)", "1e"),
    (r"\bk(h|hrs?)$|千小[时時]$", "1000 h"),
    (r"million|mio\.?|百万|百萬", "1e6 "),
    (r"billion|十亿|十億", "1e9 "),
    (r"^(\w+)\^?-1$|^(\w+)⁻¹$", r"/\1\2"),
    (r"^[x×*]\s*", ""),
    (r"^(percent|pct)$", "%"),
    (r"\b(std\.?|stunden?)$", "h"),
    (r"\bjahre?n?$", "y"),
    (r"\btage?n?$", "d"),
    (r"\bmin(\.|uten)$", "min"),
)


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that the cells can only be using for decimals."""
    marks = set()
    for cell in set(cells):
        found = isinstance(cell, str) and _DIGITS.match(_CURRENCY.sub("", cell).strip())
        if found and not _EITHER_WAY.search(str(cell)) and (used := re.sub(r"\d", "", found[1])):
            # A mark that comes twice parts thousands.
            marks.add(used[-1] if used.count(used[-1]) == 1 else ".,".replace(used[-1], ""))
    return marks


def looks_like_number(cell: Cell) -> bool:
    try:
        NumberReader(Dimension.PLAIN, "", "h", ".")(str(cell).removesuffix("%"))
    except InputError:
        return False
    return True


def unit_size(unit: str, dimension: Dimension, time_unit: str) -> float:
    """What the unit of a heading multiplies a bare number by."""
    if not unit or dimension in (Dimension.PLAIN, Dimension.COUNT):
        return 1
    text = unit.casefold()
    for pattern, replacement in _WORDS:
        text = re.sub(pattern, replacement, text)
    if dimension is Dimension.TIME:
        text = text.lstrip("/ ")
    if text in ("-", "–") or (
        dimension is Dimension.PROBABILITY and "%" not in text and text != "ppm"
    ):
        return 1
    return read_number(text if text[:1].isdigit() else f"1 {text}", dimension, time_unit).value


class NumberReader:
    """`decimal` is the decimal mark, or None if nothing tells which it is."""

    def __init__(
        self, dimension: Dimension, unit: str, time_unit: str, decimal: str | None
    ) -> None:
        self.dimension, self.time_unit, self.decimal = dimension, time_unit, decimal
        self._size = unit_size(unit, dimension, time_unit)

    def __call__(self, cell: Cell) -> float:
        value, is_bare = (cell, True) if isinstance(cell, float) else self._read(cell)
        if is_bare and self._size != 1:
            value = float(f"{value * self._size:.15g}")
        if not math.isfinite(value):
            raise InputError(tr("This number is too large or too small."))
        if self.dimension is Dimension.COUNT and not value.is_integer():
            raise InputError(tr('"{text}" is not a whole number.', text=cell))
        if self.dimension is Dimension.PROBABILITY and not 0 <= value <= 1:
            hint = tr("Write a percentage with %, in the cell or in the heading.") * (
                1 < value <= 100
            )
            raise InputError(f"{tr('{text} is not between 0 and 1.', text=cell)} {hint}".strip())
        return value

    def is_bare(self, cell: Cell) -> bool:
        return isinstance(cell, float) or self._read(cell)[1]

    def _read(self, text: str) -> tuple[float, bool]:
        """The value, and whether it came without a unit of its own."""
        plain = _EITHER_WAY.sub(self._settled, text.removeprefix("'"))
        if _PLAIN.fullmatch(plain):
            return float(plain), True
        if self.dimension is Dimension.PLAIN:
            plain = _CURRENCY.sub("", plain).strip()
        if not re.search(r"\d", plain):
            raise InputError(tr('"{text}" is not a number.', text=text[:40]))
        try:
            value = read_number(plain, self.dimension, self.time_unit).value
        except InputError as error:
            if re.match(r"[\d.,\s]+(?:[^\W\d]|/\D)", plain):
                raise InputError(f'"{text[:40]}": {error}') from None
            raise InputError(tr('"{text}" is not a number.', text=text[:40])) from None
        return value, not re.search(r"[^\W\deEx]|[%‰]", plain)

    def _settled(self, found: re.Match[str]) -> str:
        mark, decimal = found[1], self.decimal
        if self.dimension is Dimension.PROBABILITY:
            decimal = mark
        if decimal is None:
            raise DecimalMarkError(
                tr(
                    '"{text}" could be {a} or {b}, as its decimal mark is not known.',
                    text=found[0],
                    a=found[0].replace(mark, ""),
                    b=found[0].replace(mark, "."),
                )
            )
        # The fourth decimal keeps it from being taken for thousands again.
        return found[0].replace(mark, ".") + "0" if mark == decimal else found[0].replace(mark, "")


class MeasureReader:
    """Gives each number with its unit, such as "mW" or "%", and converts nothing."""

    def __init__(
        self, dimension: Dimension, unit: str, time_unit: str, decimal: str | None
    ) -> None:
        self._unit = unit if unit.strip("-–") else ""
        self._read = NumberReader(dimension, "", time_unit, decimal)

    def __call__(self, cell: Cell) -> tuple[float, str]:
        if isinstance(cell, float):
            return self._read(cell), self._unit
        number, divisor, unit = split_measure(cell.removeprefix("'"))
        return self._read(number.strip()) / divisor, unit or self._unit

    def is_bare(self, cell: Cell) -> bool:
        return not self(cell)[1]
