"""Writes tables that a spreadsheet opens as they are. No text ever becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from rbd_editor.formats.files import write_atomically

Value = str | float | None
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


def write_table(path: Path, rows: Iterable[Sequence[Value]]) -> None:
    """As xlsx, TSV or else CSV, by the file's extension. The first row has the headings."""
    if (suffix := path.suffix.lower()) == ".xlsx":
        write_atomically(path, _workbook(rows))
    else:
        # Excel takes a file without the byte-order mark to be in the local code page.
        text = table_text(rows, "\t" if suffix == ".tsv" else ",")
        write_atomically(path, text.encode("utf-8-sig", "replace"))


def _number(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return int(value) if abs(value) < 1e15 and value == int(value) else float(value)


def _workbook(rows: Iterable[Sequence[Value]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"

    def cell_of(value: Value) -> object:
        if not isinstance(value, str):
            return _number(value)
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
        cell.data_type = "s"
        return cell

    for row in rows:
        sheet.append([cell_of(value) for value in row])
    book.save(content := io.BytesIO())
    return content.getvalue()
