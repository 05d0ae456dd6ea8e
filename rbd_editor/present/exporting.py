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
        write_atomically(
            path, workbook_of(_numbered(tables) if len(tables) > 2 else tables, budget)
        )
    elif len(tables.keys() - {tr("Notes")}) == 1:
        # One table stays a plain one, which any program reads.
        write_table(path, next(iter(tables.values())))
    else:
        lines: Rows = []
        for title, rows in tables.items():
            lines += [[], [title], *rows]
        write_table(path, lines[1:])


def _numbered(tables: dict[str, Rows]) -> dict[str, Rows]:
    """After a list of contents, since a sheet's name is too short for most titles."""
    contents: Rows = [[tr("Sheet"), tr("Holds")]]
    sheets = {tr("Contents"): contents}
    for number, (title, rows) in enumerate(tables.items(), 1):
        contents.append([number, title])
        sheets[f"{number} {title.rpartition(': ')[2]}"] = rows
    return sheets
