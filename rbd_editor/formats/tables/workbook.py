"""Reads the sheets of an xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.grids import Cell, Grid, Row

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _OLD_EXCEL))


def grids_of_workbook(content: bytes, *, hidden_too: bool = False) -> list[Grid]:
    """The sheets, in their order."""
    import openpyxl

    if content.startswith(_OLD_EXCEL):
        raise InputError(tr("this workbook is an old .xls or has a password. Save it as xlsx."))
    try:
        _check(zipfile.ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except InputError:
        raise
    except Exception:
        raise _damaged() from None
    sheets = (sheet for sheet in book.worksheets if hidden_too or sheet.sheet_state == "visible")
    return [Grid(lambda sheet=sheet: _rows(sheet), sheet.title) for sheet in sheets]  # type: ignore[misc]


def _damaged() -> InputError:
    return InputError(tr("this is no xlsx workbook, or it is damaged. Save it as xlsx or CSV."))


def _check(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
        message = tr(
            "unpacked, it is larger than the limit of {n} MB.", n=limits.WORKBOOK_BYTES >> 20
        )
        raise InputError(message)
    # Such a cell would read as empty.
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/sheet")):
        if found := _UNCALCULATED.search(archive.read(name)):
            raise InputError(
                tr(
                    "the formula in cell {cell} was never calculated. Open the workbook in a "
                    "spreadsheet, and save it again.",
                    cell=found[1].decode(),
                )
            )


def _rows(sheet: Any) -> Iterator[Row]:
    # Some programs write a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    try:
        for row in sheet.iter_rows():
            yield [_cell(cell) for cell in row[: limits.TABLE_COLUMNS + 1]]
    except Exception:
        raise _damaged() from None


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.3f}0 s"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    # Under a heading in %, it must not be divided by 100 again.
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * value:.14e}%"
    return float(value)
