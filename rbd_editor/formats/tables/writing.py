"""Writes tables that a spreadsheet opens as they are. No text ever becomes a formula."""

import csv
import io
import itertools
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.formats.files import write_atomically

Value = str | float | None
WRITTEN_SUFFIXES = (".xlsx", ".csv", ".tsv")
LONGEST_CELL = 32_767
_ROWS_MEASURED = 100
_NOT_IN_TITLE = re.compile(r"[\\/*?:\[\]']")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text


def from_inert(text: str) -> str:
    return text[1:] if text[:1] == "'" and inert(text[1:]) == text else text


def table_text(rows: Iterable[Sequence[Value]], separator: str = "\t") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(
        [inert(value) if isinstance(value, str) else _number(value) for value in row]
        for row in rows
    )
    return text.getvalue()


def text_of_records(records: Iterable[Mapping[str, Any]]) -> str:
    """As CSV, so that rows from a script are read as a file's are."""
    rows = list(records)
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return table_text([headings, *([row.get(h) for h in headings] for row in rows)], ",")


def write_table(path: Path, rows: Iterable[Sequence[Value]], prose: bool = False) -> None:
    """As xlsx, TSV or else CSV, by the file's extension. The first row has the headings.

    In a workbook of `prose`, text wraps, and the pages are set up to print it.
    """
    write_atomically(path, table_bytes(path.suffix, rows, prose))


def table_bytes(suffix: str, rows: Iterable[Sequence[Value]], prose: bool = False) -> bytes:
    if (suffix := suffix.lower()) == ".xlsx":
        return workbook_of({tr("Table"): rows}, prose=prose)
    # Excel takes a file without the byte-order mark to be in the local code page.
    return table_text(rows, "\t" if suffix == ".tsv" else ",").encode("utf-8-sig", "replace")


def _number(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return int(value) if abs(value) < 1e15 and value == int(value) else float(value)


def workbook_of(
    sheets: Mapping[str, Iterable[Sequence[Value]]],
    budget: Budget | None = None,
    prose: bool = False,
) -> bytes:
    """Each sheet's first row has its headings. Titles are changed where Excel would refuse them."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        _fill(
            book.create_sheet(_usable_title(title, book.sheetnames)),
            iter(rows),
            budget or Budget(),
            prose,
        )
    book.save(content := io.BytesIO())
    return content.getvalue()


def _usable_title(title: str, taken: Sequence[str]) -> str:
    name = _NOT_IN_TITLE.sub(" ", _NOT_IN_XML.sub("", title))
    # Excel counts a character beyond the basic plane as two.
    name = " ".join(name.split()).encode("utf-16-le")[:54].decode("utf-16-le", "ignore").strip()
    name, used = name or tr("Table"), {"history", *map(str.casefold, taken)}
    candidates = itertools.chain([name], (f"{name} {n}" for n in itertools.count(2)))
    return next(candidate for candidate in candidates if candidate.casefold() not in used)


def _fill(sheet: Any, rows: Iterator[Sequence[Value]], budget: Budget, prose: bool) -> None:
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    def cell_of(value: Value, bold: bool) -> object:
        if isinstance(value, str):
            text = _NOT_IN_XML.sub("\ufffd", value)
            if not (bold or text.startswith(("=", "+", "-", "@", "#"))):
                return text or None
            cell = WriteOnlyCell(sheet, text)
            # The prefix keeps it text when someone edits the cell.
            cell.data_type, cell.quotePrefix = "s", inert(text) != text
            cell.font = Font(name="Calibri", size=11, bold=bold)
            return cell
        number = value if isinstance(value, bool) else _number(value)
        if not isinstance(number, float) or float(f"{number:.16g}") == number:
            return number
        # openpyxl would write 16 digits, and this needs 17.
        cell = WriteOnlyCell(sheet, repr(number))
        cell.data_type = "n"
        return cell

    first = list(itertools.islice(rows, _ROWS_MEASURED))
    for place, column in enumerate(itertools.zip_longest(*first), 1):
        width = max(map(_width, column))
        sheet.column_dimensions[get_column_letter(place)].width = min(width, 28) if prose else width
    sheet.freeze_panes = "A2"
    wrapping = Alignment(wrap_text=True, vertical="top")

    def wrapped(content: Any) -> object:
        cell = content if isinstance(content, Cell) else WriteOnlyCell(sheet, content)
        cell.alignment = wrapping
        return cell

    if prose:
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.print_title_rows = True, "1:1"
    for number, row in enumerate(itertools.chain(first, rows)):
        budget.check()
        cells = [cell_of(value, not number) for value in row]
        sheet.append([c if c is None else wrapped(c) for c in cells] if prose else cells)


def _width(value: Value) -> int:
    if not isinstance(value, str):
        return 14 if isinstance(value, float) else 9
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in value[:50])
    return max(9, min(len(value) + wide + 3, 50))
