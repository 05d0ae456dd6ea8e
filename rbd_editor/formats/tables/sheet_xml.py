"""Streams the cells out of a sheet's XML, several times as fast as openpyxl does."""

import datetime
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element, iterparse

from rbd_editor.common import limits
from rbd_editor.formats.tables.grids import Cell, Row

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ROW, _VALUE, _INLINE, _ITEM, _TEXT, _RUN = (
    _MAIN + tag for tag in ("row", "v", "is", "si", "t", "r")
)
# What a number is shown as, by its style, where that is a date, a duration or a percentage.
Formats = Mapping[str, Callable[[float], Cell]]


def shared_strings(xml: bytes) -> list[str]:
    return [_text(item).replace("x005F_", "") for item in _elements(xml, _ITEM)]


def sheet_rows(xml: bytes, strings: Sequence[str], formats: Formats) -> Iterator[Row]:
    """Rows that the file skips come as empty ones."""
    count, places = 0, dict[str, int]()
    for element in _elements(xml, _ROW):
        number = int(float(element.get("r") or count + 1))
        if not count < number <= limits.SHEET_ROWS:
            raise ValueError(number)
        yield from ([] for _ in range(number - count - 1))
        count, row = number, Row()
        for cell in element:
            if letters := cell.get("r", "").rstrip("0123456789"):
                if letters not in places:
                    places[letters] = _place(letters)
                if (place := places[letters]) > limits.TABLE_COLUMNS:
                    break
                if place < len(row):
                    raise ValueError(letters)
                row += [""] * (place - len(row))
            row.append(_value(cell, strings, formats))
        yield row[: limits.TABLE_COLUMNS + 1]


def _elements(xml: bytes, tag: str) -> Iterator[Element]:
    # Only a DTD can declare entities, and no spreadsheet writes one.
    if b"<!DOCTYPE" in xml.replace(b"\0", b""):
        raise ValueError(tag)
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == tag:
            yield element
            element.clear()


def _place(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**n for n, letter in enumerate(letters.upper()[::-1])) - 1


def _text(item: Element) -> str:
    """With all its runs, and without the guide to its pronunciation."""
    runs = "".join(run.findtext(_TEXT, "") for run in item.findall(_RUN))
    return item.findtext(_TEXT, "") + runs


def _value(cell: Element, strings: Sequence[str], formats: Formats) -> Cell:
    if (kind := cell.get("t", "n")) == "inlineStr":
        return "" if (item := cell.find(_INLINE)) is None else _text(item)
    if not (text := cell.findtext(_VALUE)):
        return ""
    if kind == "n":
        shown = formats.get(cell.get("s", "0"))
        return shown(float(text)) if shown else float(text)
    if kind == "s":
        return strings[int(text)]
    if kind == "d":
        return datetime.datetime.fromisoformat(text).isoformat() if "-" in text else text
    return str(text != "0") if kind == "b" else text
