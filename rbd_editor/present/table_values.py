"""Tables and lists of figures as a spreadsheet wants them: a number alone in each cell.

What stands beside a number on the screen, such as its unit, its interval or a mark that it is an
estimate, goes into the heading or into a column of its own.
"""

import math
import re
from collections.abc import Iterator, Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import Shown
from rbd_editor.formats.tables.writing import Value
from rbd_editor.present.quantities import ABSENT, with_unit
from rbd_editor.present.sections import Figure, Table

Rows = list[list[Value]]
_NUMBER = re.compile(r"-?(\d{1,15}|\d+\.\d+)(e[+-]?\d+)?")
# A reliability this near 1 has lost half the digits of its complement.
NEAR_ONE = 1e-8


def table_values(table: Table, chosen: Sequence[int] = ()) -> Rows:
    """Under their headings. Without `chosen` rows, all."""
    rows = [table.rows[row] for row in chosen] or table.rows
    first_number = len(table.headings) - table.numeric_columns
    columns = (
        column
        for place, heading in enumerate(table.headings)
        for column in _columns(heading, [row[place] for row in rows], place >= first_number)
    )
    return [list(row) for row in zip(*columns, strict=True)]


def figure_values(figures: Sequence[Figure]) -> Rows:
    values, notes = [f.value for f in figures], [f.note for f in figures]
    columns: Rows = [
        [tr("Figure"), *(figure.label for figure in figures)],
        [tr("Value"), *(_value(text, True) for text in values)],
        [tr("Unit"), *map(_unit, values)],
        *_beside(tr("Value"), values),
        *_intervals(tr("Value"), notes),
        [tr("Note"), *(None if getattr(note, "ends", None) else _plain(note) for note in notes)],
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def _columns(heading: str, cells: Sequence[str], is_numeric: bool) -> Iterator[list[Value]]:
    units = {_unit(cell) or "" for cell in cells if _is_number(cell)}
    title = with_unit(heading, *units) if len(units) == 1 else heading
    yield [title, *(_value(cell, is_numeric) for cell in cells)]
    if len(units) > 1:
        yield [tr("{name}, unit", name=heading), *map(_unit, cells)]
    yield from _beside(title, cells)


def _beside(name: str, cells: Sequence[str]) -> Iterator[list[Value]]:
    marks = [cell.mark if isinstance(cell, Shown) else "" for cell in cells]
    if any(marks):
        yield [tr("{name}, sign", name=name), *(mark or None for mark in marks)]
    complements = [getattr(cell, "complement", None) for cell in cells]
    if any(q and q < NEAR_ONE for q in complements):
        yield [f"1 − {name}", *complements]
    yield from _intervals(name, cells)


def _intervals(name: str, cells: Sequence[str]) -> Iterator[list[Value]]:
    ends = [getattr(cell, "ends", None) for cell in cells]
    if any(ends):
        for side, title in enumerate((tr("{name}, low", name=name), tr("{name}, high", name=name))):
            yield [title, *(pair and _value(pair[side], True) for pair in ends)]


def _is_number(text: str) -> bool:
    return isinstance(text, Shown) and math.isfinite(text.value)


def _unit(text: str) -> str | None:
    return getattr(text, "unit", None) or None if _is_number(text) else None


def _value(text: str, is_numeric: bool) -> Value:
    if isinstance(text, Shown) and _is_number(text):
        return float(text.value)
    return float(text) if is_numeric and _NUMBER.fullmatch(text) else _plain(text)


def _plain(text: str) -> str | None:
    return None if text in ("", ABSENT) else str(text)
