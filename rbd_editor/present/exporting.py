"""Writes results, with their tables, figures and curves, for a spreadsheet."""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.files import write_atomically
from rbd_editor.formats.tables.writing import WRITTEN_SUFFIXES, workbook_of, write_table
from rbd_editor.present.plot_values import plot_table
from rbd_editor.present.sections import Figures, Note, Plot, Section, Table
from rbd_editor.present.table_values import Rows, figure_values, table_values


def tables_of(sections: Iterable[Section]) -> dict[str, Rows]:
    """By title. The notes come last, since a figure without its caveats would mislead."""
    tables: dict[str, Rows] = {}
    notes: Rows = []

    def add(title: str, rows: Rows) -> None:
        titles = itertools.chain([title], (f"{title} ({n})" for n in itertools.count(2)))
        tables[next(free for free in titles if free not in tables)] = rows

    for section in sections:
        for title, rows in _tables_in(section):
            add(title or tr("Results"), rows)
        notes += ([section.title, item.text] for item in section.items if isinstance(item, Note))
    if notes:
        add(tr("Notes"), [[tr("Section"), tr("Note")], *notes])
    return tables


def _tables_in(section: Section) -> Iterator[tuple[str, Rows]]:
    if figures := [row for item in section.items if isinstance(item, Figures) for row in item.rows]:
        yield section.title, figure_values(figures)
    for item in section.items:
        if isinstance(item, Table):
            yield section.title, table_values(item)
        elif isinstance(item, Plot):
            yield ": ".join(filter(None, [section.title, item.y_label])), plot_table(item)


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in WRITTEN_SUFFIXES:
        known = ", ".join(WRITTEN_SUFFIXES)
        raise InputError(tr("{path}: the name must end in one of {known}.", path=path, known=known))


def write_sections(path: Path, sections: Iterable[Section], budget: Budget | None = None) -> None:
    """A workbook has a sheet for each table. In CSV they follow one another, under their titles."""
    check_suffix(path)
    if not (tables := tables_of(sections)):
        raise InputError(tr("There are no results to write."))
    if path.suffix.lower() == ".xlsx":
        contents: Rows = [[tr("Sheet"), tr("Holds")], *([n, t] for n, t in enumerate(tables, 1))]
        # A sheet's name is too short for most titles.
        sheets = {
            f"{n} {title.rpartition(': ')[2]}": tables[title] for n, title in enumerate(tables, 1)
        }
        is_few = len(tables) <= 2
        write_atomically(
            path, workbook_of(tables if is_few else {tr("Contents"): contents} | sheets, budget)
        )
    elif len(tables.keys() - {tr("Notes")}) == 1:
        # One table stays a plain one, which any program reads.
        write_table(path, next(iter(tables.values())))
    else:
        write_table(
            path, [row for title, rows in tables.items() for row in ([], [title], *rows)][1:]
        )
