"""Describes a table of inputs to its editor, and edits it as text."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension, Record
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.tables.grids import too_many_rows
from rbd_editor.formats.tables.layout import Layout
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.formats.tables.writing import Value, from_inert
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import unit_text

_YES = {"1", "x", "yes", "true", "是"}


@dataclass(frozen=True)
class Column:
    """Text unless it has a `dimension`; a check box if `get` gives a bool; fixed without `put`.

    `put` makes the changed row, and raises ValueError. A number that is cleared comes as None.
    """

    label: str
    get: Callable[[Any], Value]
    put: Callable[[Any, Any], Any] | None = None
    dimension: Dimension | None = None
    help: str = ""

    def heading(self, time_unit: str) -> str:
        unit = unit_text(self.dimension, time_unit) if self.dimension else ""
        return f"{self.label} ({unit})" if unit else self.label


def field_column(row: type[Record], name: str, label: str = "") -> Column:
    """For a field of a record. One of text needs a `label`."""
    about = row.described_fields().get(name)
    return Column(
        label or tr(about.label if about else name),
        lambda record: getattr(record, name),
        lambda record, value: record.changed(**{name: value}),
        about.dimension if about else None,
        tr(about.help) if about and about.help else "",
    )


@dataclass(frozen=True)
class Sheet:
    """`rows` reads a tuple. `new_row` is given the rows so far; without it, none come or go.

    A table that fits `layout` can be imported: `take` then makes the project that holds it.
    """

    rows: Lens
    columns: Callable[[Project], Sequence[Column]]
    new_row: Callable[[Sequence[Any]], Any] | None = None
    layout: Layout | None = None
    take: Callable[[Project, Rows], Project] | None = None
    # What the user should know of how `take` takes these rows.
    remarks: Callable[[Project, Rows], Sequence[str]] | None = None

    def values(self, project: Project, places: Iterable[int] | None = None) -> list[list[Value]]:
        """Under their headings."""
        rows, columns = self.rows.get(project), self.columns(project)
        chosen = rows if places is None else [rows[place] for place in places]
        headings: list[Value] = [column.heading(project.time_unit) for column in columns]
        return [headings, *([column.get(row) for column in columns] for row in chosen)]

    def with_texts(self, project: Project, texts: Iterable[tuple[int, int, str]]) -> Project:
        """Each text goes into the cell of its row and column. Rows are added as needed."""
        rows, columns = list(self.rows.get(project)), self.columns(project)
        for row, place, text in texts:
            if not text.strip() and (place >= len(columns) or row >= len(rows)):
                continue
            if place >= len(columns) or (row >= len(rows) and not self.new_row):
                raise InputError(tr("The cells do not fit into the table from here."))
            if row >= limits.TABLE_ROWS:
                raise too_many_rows()
            while row >= len(rows) and self.new_row:
                rows.append(self.new_row(rows))
            column = columns[place]
            try:
                if column.put:
                    value = _value_of(text.strip(), column, rows[row], project.time_unit)
                    rows[row] = column.put(rows[row], value)
            except ValueError as error:
                where = f"{tr('Row {n}', n=row + 1)}, {column.label}"
                raise InputError(f"{where}: {_reason(error, text)}") from None
        return self.rows.put(project, tuple(rows))


def cells_of(text: str) -> list[list[str]]:
    """As a spreadsheet copies them. An empty line inside is an empty cell, and keeps its place."""
    lines = io.StringIO(text.rstrip("\r\n"), newline="")
    try:
        return [row or [""] for row in csv.reader(lines, delimiter="\t")]
    except csv.Error:
        return []


def _reason(error: ValueError, text: str) -> str:
    return why_refused(error) if text.strip() else tr("must not be empty.")


def _value_of(text: str, column: Column, row: Any, time_unit: str) -> Value:
    if isinstance(column.get(row), bool):
        return text.casefold() in _YES
    if not column.dimension:
        return from_inert(text)
    return read_number(text, column.dimension, time_unit).value if text else None
