"""Puts the rows of a workbook together as the data of a `.rbd` file."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.formats.project_book.cells import FORMULA_ERRORS, ClashError, entry_of, heading_of
from rbd_editor.formats.project_book.origins import Origin, Origins, at_cell
from rbd_editor.formats.project_book.sheets import (
    GUIDE,
    IN_DIAGRAM,
    SAME_AS,
    SETTINGS,
    SHEETS,
    Sheet,
    plain,
    sheet_called,
)
from rbd_editor.formats.tables.grids import Cell, Grid
from rbd_editor.formats.tables.survey import text_of

_Entry = dict[str, Any]
_REMARK = "#"


def gather(grids: Sequence[Grid]) -> tuple[Origins, list[str]]:
    """The data with its origins, and notes on what was left out."""
    settings = next((grid for grid in grids if plain(grid.sheet) == plain(SETTINGS)), None)
    origins, notes, known = _settings(settings), [], []
    for grid in grids:
        if sheet := sheet_called(grid.sheet):
            known.append((sheet, grid))
        elif grid is not settings and plain(grid.sheet) != plain(GUIDE) and any(grid.head):
            note = tr(
                'The sheet "{name}" is no part of a project, and was left out.', name=grid.sheet
            )
            notes.append(with_suggestion(note, grid.sheet, [sheet.title for sheet in SHEETS]))
    for sheet, grid in sorted(known, key=lambda pair: bool(pair[0].owner)):
        if sheet.owner == IN_DIAGRAM and not origins.data.get("diagrams"):
            origins.data["diagrams"] = [{"name": "System"}]
        owners = origins.data.get("diagrams" if sheet.owner == IN_DIAGRAM else "studies", ())
        by_name = {str(owner.get("name", "System")): owner for owner in owners}
        for entry, origin in _entries(grid):
            origins.add(entry, origin)
            holder = _owner(entry, origin, sheet, by_name) if sheet.owner else origins.data
            _put(entry, origin, sheet, holder)
    return origins, notes


def _filled_rows(grid: Grid) -> Iterator[tuple[int, dict[int, Cell]]]:
    """Each with its number, and its cells by the number of their column."""
    for number, row in enumerate(itertools.islice(grid.read(), limits.SHEET_ROWS), 1):
        cells = {
            column: cell
            for column, cell in enumerate(row, 1)
            if not isinstance(cell, str) or cell.strip()
        }
        if len(row) in cells and len(row) > limits.TABLE_COLUMNS:
            cause = tr("a table may have at most {n} columns.", n=limits.TABLE_COLUMNS)
            raise at_cell(grid.sheet, number, len(row), cause)
        for column in (column for column, cell in cells.items() if cell in FORMULA_ERRORS):
            cause = tr("its formula gives {error}.", error=cells[column])
            raise at_cell(grid.sheet, number, column, cause)
        if cells:
            yield number, cells


def _settings(grid: Grid | None) -> Origins:
    rows: dict[str, int] = {}
    values = {}
    for number, cells in _filled_rows(grid) if grid else ():
        key = heading_of(text_of(cells.get(1, "")))
        if key in rows or (not key and 2 in cells):
            cause = tr('"{key}" is given twice.', key=key) if key else tr("the key is missing.")
            raise at_cell(SETTINGS, number, 1, cause)
        if key != "key" and not key.startswith(_REMARK) and 2 in cells:
            rows[key], values[key] = number, cells[2]
    origin = Origin(SETTINGS, None, rows)
    data = _entry(values, origin)
    for sheet in (sheet for sheet in SHEETS if sheet.key in data):
        raise origin.fault(sheet.key, tr('they belong on the sheet "{name}".', name=sheet.title))
    return Origins(data, origin)


def _entries(grid: Grid) -> Iterator[tuple[_Entry, Origin]]:
    rows = _filled_rows(grid)
    top, cells = next(rows, (0, {}))
    headings = {column: heading_of(text_of(cell)) for column, cell in cells.items()}
    places: dict[str, int] = {}
    for column, heading in headings.items():
        if not heading.startswith(_REMARK) and places.setdefault(heading, column) != column:
            raise at_cell(grid.sheet, top, column, tr('"{key}" is given twice.', key=heading))
    for number, cells in rows:
        for column in cells.keys() - headings.keys():
            raise at_cell(grid.sheet, number, column, tr("its column has no heading."))
        origin = Origin(grid.sheet, number, places)
        if read := {headings[c]: cell for c, cell in cells.items() if headings[c] in places}:
            yield _entry(read, origin), origin


def _entry(cells: dict[str, Cell], origin: Origin) -> _Entry:
    try:
        return entry_of(cells)
    except ClashError as error:
        raise origin.fault(error.heading, str(error)) from None


def _owner(entry: _Entry, origin: Origin, sheet: Sheet, by_name: dict[str, _Entry]) -> _Entry:
    """It need not be named where there is only one."""
    key = sheet.owner
    name = entry.pop(key, next(iter(by_name)) if len(by_name) == 1 else None)
    if name is None:
        raise origin.fault(key, tr("is missing."))
    if str(name) not in by_name:
        title = "Diagrams" if sheet.owner == IN_DIAGRAM else "Studies"
        cause = tr('there is no "{name}" on the sheet "{sheet}".', name=name, sheet=title)
        raise origin.fault(key, with_suggestion(cause, str(name), by_name))
    return by_name[str(name)]


def _put(entry: _Entry, origin: Origin, sheet: Sheet, holder: _Entry) -> None:
    if not sheet.named:
        if not isinstance(listed := holder.setdefault(sheet.key, []), list):
            raise origin.fault("", tr('"{key}" is given twice.', key=sheet.key))
        listed.append(entry)
        return
    if (name := entry.pop("name", None)) is None:
        raise origin.fault("name", tr("is missing."))
    if str(name) in (named := holder.setdefault(sheet.key, {})):
        raise origin.fault("name", tr('"{key}" is given twice.', key=name))
    named[str(name)] = str(entry[SAME_AS]) if entry.keys() == {SAME_AS} else entry
