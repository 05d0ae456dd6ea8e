"""Reads a table into rows of values."""

import contextlib
import dataclasses
import functools
import itertools
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.units import USUAL_UNITS, conversion
from rbd_editor.formats.files import read_bytes
from rbd_editor.formats.tables.grids import Cell, Row, too_many_rows
from rbd_editor.formats.tables.layout import (
    IGNORED,
    OTHER,
    AmbiguousTableError,
    Choices,
    Field,
    Layout,
    MissingUnitError,
    check_keys,
    folded,
    keys_of,
    name_and_unit,
)
from rbd_editor.formats.tables.numbers import (
    MeasureReader,
    NumberReader,
    decimal_marks,
    looks_like_number,
    unit_size,
)
from rbd_editor.formats.tables.stated_units import stated_unit
from rbd_editor.formats.tables.survey import Survey, survey, text_of
from rbd_editor.formats.tables.writing import from_inert

_TOTALS = re.compile(r"(grand)?totals?|sum|summe|gesamt|合计|合計|总计|總計")
_NO_VALUE = {"", "-", "–", "—", "n/a", "na", "*"}
_SERIAL_NUMBERS = re.compile(r"|#|no|nr|row|index|序号|序號|項次")


@dataclass(frozen=True)
class Entry:
    """`values` has each field that the row fills, and `others` a number for each other column."""

    row: int
    values: dict[str, Any]
    others: tuple[float, ...]

    def fault(self, text: str) -> InputError:
        return InputError(f"{tr('row {n}', n=self.row)}: {text}")


@dataclass(frozen=True)
class Rows:
    """`units` has each field that has a column, with the unit in its heading, if any.

    Times and rates are in `time_unit`. `others` has the name and unit of each other column.
    """

    entries: list[Entry]
    units: dict[str, str]
    others: list[tuple[str, str]]
    time_unit: str
    # What the user should know of how it was read.
    remarks: list[str]
    # Of each field that has a column.
    headings: dict[str, str] = dataclasses.field(default_factory=dict)


@contextlib.contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """An error inside names the file."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def read_table(
    path: str | os.PathLike[str],
    layout: Layout,
    time_unit: str | None = None,
    choices: Choices | None = None,
) -> Rows:
    """Without a `time_unit`, it is that of a column of times, or else hours."""
    with naming(path):
        return read_content(read_bytes(Path(path)), layout, time_unit, choices)


def read_content(
    content: bytes | str,
    layout: Layout,
    time_unit: str | None = None,
    choices: Choices | None = None,
) -> Rows:
    choices = choices or Choices()
    return read_survey(survey(content, layout, choices), layout, time_unit, choices)


def roles_of(found: Survey, layout: Layout, choices: Choices) -> list[str]:
    """For each column a field's key, OTHER or IGNORED."""
    keys, sample = keys_of(found.headings, layout, choices), found.grid.head[found.first :]
    filled = [[row[i] for row in sample if i < len(row) and row[i] != ""] for i in range(len(keys))]
    if layout.recognise:
        chosen = set(choices.columns.values())
        guesses = layout.recognise(found.headings, keys, filled)
        keys = [
            key if chosen & {key, guess} else guess
            for key, guess in zip(keys, guesses, strict=True)
        ]

    def is_other(place: int) -> bool:
        cells = filled[place]
        is_wanted = layout.others and not _SERIAL_NUMBERS.fullmatch(folded(found.headings[place]))
        return bool(is_wanted) and 2 * sum(map(looks_like_number, cells)) >= max(len(cells), 1)

    return [key or (OTHER if is_other(place) else IGNORED) for place, key in enumerate(keys)]


def read_survey(found: Survey, layout: Layout, time_unit: str | None, choices: Choices) -> Rows:
    headings, roles, remarks = found.headings, roles_of(found, layout, choices), list(found.remarks)
    check_keys(headings, roles, layout)
    rows = _body(found, remarks)
    fields = {
        place: layout.by_key.get(role) or Field(OTHER, "", dimension=Dimension.PLAIN, required=True)
        for place, role in enumerate(roles)
        if role != IGNORED
    }
    units = {place: _unit(headings[place], field, choices) for place, field in fields.items()}
    time_unit = time_unit or _time_unit(fields, units)
    cells = {place: [row[place] if place < len(row) else "" for _, row in rows] for place in fields}
    marks = {p: decimal_marks(cells[p]) for p, field in fields.items() if field.dimension}
    columns: dict[int, list[Any]] = {}
    for place, field in fields.items():
        decimal = choices.decimal or _decimal(marks.get(place, set()), marks, cells[place], found)
        name = tr('column "{name}"', name=headings[place] or place + 1)
        numbers = [number for number, _ in rows]
        columns[place] = _column(
            field, name, cells[place], numbers, (units[place], time_unit, decimal)
        )
    if ignored := [h for h, role in zip(headings, roles, strict=True) if h and role == IGNORED]:
        remarks.append(tr("Columns left out: {names}.", names=", ".join(ignored)))
    for heading, role, key in zip(headings, roles, keys_of(headings, layout, choices), strict=True):
        if heading and role in layout.by_key and role != key:
            remarks.append(tr('Column "{name}" was taken as "{field}".', name=heading, field=role))
    others = [place for place in fields if roles[place] == OTHER]
    own = [(roles[place], columns[place]) for place in fields if place not in others]
    entries = [
        Entry(
            number,
            {key: column[i] for key, column in own if column[i] is not None},
            tuple(columns[place][i] for place in others),
        )
        for i, (number, _) in enumerate(rows)
    ]
    named = {roles[place]: units[place] for place in fields if place not in others}
    titles = {roles[place]: headings[place] for place in fields if place not in others}
    return Rows(entries, named, _other_names(headings, others), time_unit, remarks, titles)


def _body(found: Survey, remarks: list[str]) -> list[tuple[int, Row]]:
    """The rows of data, with their numbers."""
    grid, width = found.grid.rows, len(found.headings)
    again = [folded(heading) for heading in found.headings]
    rows = [
        (number, row)
        for number, row in enumerate(grid[found.first :], found.first + 1)
        if row
        and not (folded(text_of(row[0])) == again[0] and [folded(text_of(c)) for c in row] == again)
    ]
    while rows and _is_footer(*rows[-1], grid, width):
        number, row = rows.pop()
        text = text_of(next(cell for cell in row if cell != ""))[:40]
        remarks.append(tr('Row {n} ("{text}") was left out.', n=number, text=text))
    for number, row in (entry for entry in rows if len(entry[1]) > width):
        if not found.grid.sheet:
            raise InputError(
                tr(
                    "row {n} has {cells} cells, but there are {headings} headings. A cell with the "
                    "separator in it must be in quotes.",
                    n=number,
                    cells=len(row),
                    headings=width,
                )
            )
    if len(rows) > limits.TABLE_ROWS:
        raise too_many_rows()
    if not rows:
        raise InputError(tr("there is no row under the headings."))
    return rows


def _is_footer(number: int, row: Row, grid: list[Row], width: int) -> bool:
    first = text_of(next(cell for cell in row if cell != ""))
    if _TOTALS.fullmatch(folded(first)):
        return True
    stands_apart = first.startswith(("#", "```")) or not grid[number - 2]
    return (
        stands_apart and not any(map(looks_like_number, row)) and (len(row) < width or width == 1)
    )


def _unit(heading: str, field: Field, choices: Choices) -> str:
    """A column of times may have its unit for a name: "Days", "Cycles to failure"."""
    if field.units:
        return stated_unit(heading, field, choices)
    name, unit = name_and_unit(heading)
    word = name.casefold().partition(" to ")[0].removeprefix("operating ")
    is_unit = field.dimension is Dimension.TIME and any(conversion(word, u) for u in USUAL_UNITS)
    return unit or word * is_unit


def _time_unit(fields: dict[int, Field], units: dict[int, str]) -> str:
    for dimension in (Dimension.TIME, Dimension.RATE):
        for place in (place for place, field in fields.items() if field.dimension is dimension):
            word = re.split(r"[/\s]", units[place])[-1]
            if known := next((unit for unit in USUAL_UNITS if conversion(word, unit) == 1), None):
                return known
    # A measure of use that is the table's own, such as landings.
    own = (units[place] for place, field in fields.items() if field.dimension is Dimension.TIME)
    return next((unit for unit in own if unit.isalpha() and not _is_known(unit)), "h")


def _is_known(unit: str) -> bool:
    with contextlib.suppress(InputError):
        return bool(unit_size(unit, Dimension.TIME, "h"))
    return False


def _decimal(
    own: set[str], marks: dict[int, set[str]], cells: Sequence[Cell], found: Survey
) -> str | None:
    """The column's own evidence counts first, then the table's, then the separator's."""
    if evidence := own or set().union(*marks.values()):
        return next(iter(evidence)) if len(evidence) == 1 else None
    used = set(re.findall("[.,]", "".join(cell for cell in cells if isinstance(cell, str))))
    if found.grid.separator == ";":
        return "," if "." not in used else None
    return "." if found.grid.separator == "," or "," not in used else None


def _column(
    field: Field,
    name: str,
    cells: Sequence[Cell],
    rows: Sequence[int],
    how: tuple[str, str, str | None],
) -> list[Any]:
    try:
        reader = MeasureReader if field.any_unit else NumberReader
        read = reader(field.dimension, *how) if field.dimension else None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    values: list[Any] = []
    # Quantities and rates come again and again.
    number = functools.cache(read) if read else None
    blanks = {*_NO_VALUE, *field.blanks}
    for row, cell in zip(rows, cells, strict=True):
        try:
            if cell == "" or (read and isinstance(cell, str) and cell.casefold() in blanks):
                values.append(values[-1] if field.repeats and values else None)
            else:
                values.append(number(cell) if number else from_inert(text_of(cell)))
            if values[-1] is None and field.required:
                raise InputError(tr("it has no value."))
        except InputError as error:
            raise type(error)(f"{tr('row {n}', n=row)}, {name}: {error}") from None
        needs_unit = field.units and not how[0] and values[-1]
        if needs_unit and isinstance(read, NumberReader) and read.is_bare(cell):
            message = tr("{column} has no known unit, and none is guessed.", column=name)
            raise MissingUnitError(message, field.key, field.units)
    return values


def _other_names(headings: Sequence[str], places: Sequence[int]) -> list[tuple[str, str]]:
    names = [name_and_unit(headings[place] or str(place + 1)) for place in places]
    for (a, _), (b, _) in itertools.combinations(names, 2):
        if folded(a) == folded(b):
            raise AmbiguousTableError(tr('two columns are called "{name}".', name=a))
    return names
