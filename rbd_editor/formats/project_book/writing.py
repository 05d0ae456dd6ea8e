"""Writes a project as a workbook."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Record
from rbd_editor.formats.exchange.contract import Written
from rbd_editor.formats.project_book.cells import cells_of
from rbd_editor.formats.project_book.sheets import (
    ALWAYS_WRITTEN,
    GUIDE,
    IN_DIAGRAM,
    SAME_AS,
    SETTINGS,
    SHEETS,
    Sheet,
    study_sheet,
)
from rbd_editor.formats.rbd import keyed_data, to_data
from rbd_editor.formats.tables.writing import Value, workbook_of
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project

_Entry = dict[str, Any]
_GUIDE = (
    mark("This workbook is an RBD Editor project. Edit it, and open it there again."),
    mark("Each heading is a key of the project file. An empty cell has the key's default."),
    mark("All times and rates are in the time_unit on the sheet Project."),
    mark(
        "A block's life is a name from the sheet Laws, or is spelt out under life.kind and so on."
    ),
    mark("Add a column for any key that is not there yet, such as repair.kind and repair.mean."),
    mark("Links run from start to end. Blocks without x and y are laid out on opening."),
    mark("A column whose heading begins with # is for your own remarks, and is not read."),
)


def write(project: Project, diagram: Diagram, budget: Budget) -> Written:
    """It holds every diagram, whichever is open."""
    notes = []
    if project.baseline:
        notes.append(tr("The pinned baseline was left out."))
    if project.report.logo:
        notes.append(tr("The report's logo was left out."))
    if diagram is not project.diagrams[0]:
        first = project.diagrams[0].name
        notes.append(tr('It holds the whole project, whose system is "{name}".', name=first))
    project = project.replaced(baseline=None, report=project.report.replaced(logo=""))
    data = to_data(project)
    entries = _taken_apart(project, data)
    said = dict.fromkeys(("format", "version", "title", "time_unit", "mission_time"))
    data = said | {"time_unit": project.time_unit, "mission_time": project.mission_time} | data
    settings = dict(cells_of({key: value for key, value in data.items() if value is not None}))
    sheets: dict[str, list[list[Value]]] = {
        SETTINGS: [["key", "value"], *([key, value] for key, value in settings.items())]
    }
    for sheet in dict.fromkeys([*SHEETS, *entries]):
        if entries[sheet] or sheet.key in ALWAYS_WRITTEN:
            sheets[sheet.title] = _rows(sheet, entries[sheet], budget)
    sheets[GUIDE] = [[tr(line)] for line in _GUIDE]
    return Written(workbook_of(sheets, budget), notes)


def _taken_apart(project: Project, data: _Entry) -> dict[Sheet, list[_Entry]]:
    """Takes the lists out of `data`."""
    entries: dict[Sheet, list[_Entry]] = defaultdict(list)
    for diagram, entry in zip(project.diagrams, data["diagrams"], strict=True):
        entry["name"] = diagram.name
        for sheet in (sheet for sheet in SHEETS if sheet.owner == IN_DIAGRAM):
            entries[sheet] += ({IN_DIAGRAM: diagram.name} | e for e in entry.pop(sheet.key, ()))
    for study, entry in zip(project.studies, data.get("studies", ()), strict=True):
        for key, rows in study:
            if key in entry and isinstance(rows, tuple) and rows and isinstance(rows[0], Record):
                del entry[key]
                sheet = study_sheet(key)
                entries[sheet] += ({sheet.owner: study.name} | keyed_data(row) for row in rows)
    for sheet in (sheet for sheet in SHEETS if not sheet.owner):
        listed = data.pop(sheet.key, {})
        entries[sheet] += _with_names(listed) if sheet.named else listed
    return entries


def _with_names(named: dict[str, Any]) -> Iterator[_Entry]:
    for name, entry in named.items():
        yield {"name": name} | ({SAME_AS: entry} if isinstance(entry, str) else entry)


def _rows(sheet: Sheet, entries: list[_Entry], budget: Budget) -> list[list[Value]]:
    rows = []
    for entry in entries:
        budget.check()
        rows.append(dict(cells_of(entry)))
    used = dict.fromkeys(
        [*filter(None, [sheet.owner]), *sheet.columns, *(h for r in rows for h in r)]
    )
    # The columns of one law stay together, and the place comes last.
    groups = {key: rank for rank, key in enumerate(dict.fromkeys(h.split(".")[0] for h in used))}
    headings = sorted(used, key=lambda h: (h in ("x", "y"), groups[h.split(".")[0]]))
    if len(headings) > limits.TABLE_COLUMNS:
        message = tr(
            'The sheet "{name}" would have more than {n} columns. Share some laws by name.',
            name=sheet.title,
            n=limits.TABLE_COLUMNS,
        )
        raise InputError(message)
    return [[*headings], *([row.get(heading) for heading in headings] for row in rows)]
