"""Reads the sheets of an xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.grids import MOST_ROWS, Cell, Grid, Row
from rbd_editor.formats.tables.sheet_xml import Formats, shared_strings, sheet_rows

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_FILLED = re.compile(rb"<(?:v|t[^>]*)>[^<]")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _OLD_EXCEL))


def grids_of_workbook(content: bytes, *, hidden_too: bool = False) -> list[Grid]:
    """The sheets, in their order."""
    if content.startswith(_OLD_EXCEL):
        raise InputError(tr("this workbook is an old .xls or has a password. Save it as xlsx."))
    try:
        _check_size(zipfile.ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings(action="ignore"):
            return list(_grids(content, hidden_too))
    except InputError:
        raise
    except Exception:
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError(tr("this is no xlsx workbook, or it is damaged. Save it as xlsx or CSV."))


def _check_size(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
        message = tr(
            "unpacked, it is larger than the limit of {n} MB.", n=limits.WORKBOOK_BYTES >> 20
        )
        raise InputError(message)


def _grids(content: bytes, hidden_too: bool) -> Iterator[Grid]:
    """openpyxl finds the sheets and reads the styles."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.xml.constants import SHARED_STRINGS

    book = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    book.read_manifest()
    book.read_workbook()
    apply_stylesheet(book.archive, book.wb)
    formats, part = _formats(book.wb), book.package.find(SHARED_STRINGS)
    strings = cache(lambda: shared_strings(book.archive.read(part.PartName[1:])) if part else [])
    for sheet, relation in book.parser.find_sheets():
        if relation.Type.endswith("/worksheet") and (hidden_too or sheet.state == "visible"):
            xml = book.archive.read(relation.target)
            if not (is_too_long := _is_too_long(xml)):
                _refuse_uncalculated(xml)
            yield Grid(partial(_rows, xml, strings, formats), sheet.name, is_too_long=is_too_long)


def _is_too_long(xml: bytes) -> bool:
    rows = xml.split(b"</row>", limits.SHEET_ROWS) if xml.count(b"</row>") > MOST_ROWS else []
    return sum(1 for row in rows if _FILLED.search(row)) > MOST_ROWS


def _refuse_uncalculated(xml: bytes) -> None:
    """Such a cell would read as empty."""
    if b"</f>" in xml and (found := _UNCALCULATED.search(xml)):
        raise InputError(
            tr(
                "the formula in cell {cell} was never calculated. Open the workbook in a "
                "spreadsheet, and save it again.",
                cell=found[1].decode(),
            )
        )


def _rows(xml: bytes, strings: Callable[[], list[str]], formats: Formats) -> Iterator[Row]:
    try:
        yield from sheet_rows(xml, strings(), formats)
    except Exception:
        raise _damaged() from None


def _formats(book: Any) -> Formats:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

    codes = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    formats: dict[str, Callable[[float], Cell]] = {}
    for place, style in enumerate(book._cell_styles):
        if place in book._date_formats:
            formats[str(place)] = partial(_moment, book.epoch, place in book._timedelta_formats)
        # Under a heading in %, it must not be divided by 100 again.
        elif "%" in re.sub(r'"[^"]*"|\\.', "", codes.get(style.numFmtId) or ""):
            formats[str(place)] = lambda value: f"{100 * value:.14e}%"
    return formats


def _moment(epoch: datetime.datetime, is_duration: bool, serial: float) -> str:
    from openpyxl.utils.datetime import from_excel

    try:
        value = from_excel(serial, epoch, timedelta=is_duration)
    except (OverflowError, ValueError):
        return "#VALUE!"
    return f"{value.total_seconds():.3f}0 s" if is_duration else value.isoformat()
