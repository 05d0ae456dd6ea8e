"""The ways in which a file or the clipboard can be cut into cells."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

# A workbook's numbers stay numbers, since they have no decimal mark to mistake.
Cell = str | float
Row = list[Cell]
_SEPARATORS = ("\t", ";", ",", "|", " ")
_NO_SEPARATOR = "\x1f"
_HEAD = 200
# With titles and headings.
MOST_ROWS = limits.TABLE_ROWS + _HEAD
_UNSEEN = str.maketrans({"\u00a0": " ", "\u200b": "", "\ufeff": ""})


@dataclass(frozen=True)
class Grid:
    """A sheet of a workbook, or a text cut at one separator. Blank rows are kept, and empty."""

    read: Callable[[], Iterator[Row]]
    sheet: str = ""
    separator: str = ""
    # Known without reading it.
    is_too_long: bool = False

    @cached_property
    def head(self) -> list[Row]:
        return list(itertools.islice(self._rows(), _HEAD))

    @cached_property
    def rows(self) -> list[Row]:
        if self.is_too_long:
            raise too_many_rows()
        rows = list(itertools.islice(self._rows(), limits.SHEET_ROWS + 1))
        while rows and not rows[-1]:
            rows.pop()
        if len(rows) > MOST_ROWS:
            raise too_many_rows()
        return rows

    def _rows(self) -> Iterator[Row]:
        filled = 0
        for row in self.read():
            cells = [_clean(cell) if isinstance(cell, str) else cell for cell in row]
            while cells and cells[-1] == "":
                cells.pop()
            if (filled := filled + bool(cells)) > MOST_ROWS:
                raise too_many_rows()
            yield cells


def too_many_rows() -> InputError:
    return InputError(tr("a table may have at most {n} rows.", n=limits.TABLE_ROWS))


def _clean(text: str) -> str:
    return (text if text.isascii() else text.translate(_UNSEEN)).strip()


def grids_of_text(text: str) -> list[Grid]:
    """The likelier separators come first."""
    if "\0" in text:
        raise InputError(tr("this is not a table of text. Save it as CSV or xlsx."))
    separators = [mark for mark in _SEPARATORS if mark in text[:100_000]] + [_NO_SEPARATOR]
    if declared := re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE):
        separators, text = [declared[1]], text[declared.end() :]
    return [Grid(_reader(text, mark), separator=mark) for mark in separators]


def _reader(text: str, separator: str) -> Callable[[], Iterator[Row]]:
    def read() -> Iterator[Row]:
        lines = io.StringIO(text, newline="")
        rows = csv.reader(
            map(str.lstrip, lines) if separator == " " else lines,
            delimiter=separator,
            skipinitialspace=True,
        )
        try:
            yield from map(Row, rows)
        except csv.Error:
            message = tr("line {n}: a quote is not closed, or a cell is too long.", n=rows.line_num)
            raise InputError(message) from None

    return read
