"""Reads a project from a workbook."""

import itertools
from collections.abc import Sequence

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.project_book.gathering import gather
from rbd_editor.formats.project_book.origins import Origins
from rbd_editor.formats.project_book.references import faulty_references
from rbd_editor.formats.project_book.retyping import retype
from rbd_editor.formats.project_book.sheets import SETTINGS, plain
from rbd_editor.formats.rbd import check_version
from rbd_editor.formats.tables.workbook import grids_of_workbook
from rbd_editor.lifedata.ties import refit
from rbd_editor.model.parsing import place_and_reason, root_causes
from rbd_editor.model.project import VERSION, Project

_MOST_SHOWN = 5


def fit(source: Source, choices: Choices) -> float:
    sheets = {plain(grid.sheet): grid for grid in source.sheets}
    settings = sheets.get(plain(SETTINGS))
    is_marked = settings and any(row[:2] == ["format", "rbd"] for row in settings.head)
    return 100 if is_marked or {"blocks", "links"} <= sheets.keys() else 0


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    (source,) = sources
    if not fit(source, choices):
        raise source.fault(tr('a project workbook has the sheets "Blocks" and "Links".'))
    try:
        # Hiding a sheet must not change the figures.
        origins, notes = gather(grids_of_workbook(source.content, hidden_too=True))
        if "time_unit" not in origins.data:
            notes.append(tr("It gives no time_unit, so times are taken as hours."))
        project = refit(_project(origins))
    except InputError as error:
        raise source.fault(str(error)) from None
    counts = (
        tr_n("{n} diagram", "{n} diagrams", len(project.diagrams)),
        tr_n("{n} block", "{n} blocks", sum(len(d.blocks) for d in project.diagrams)),
        tr_n("{n} link", "{n} links", sum(len(d.links) for d in project.diagrams)),
        tr_n("{n} named law", "{n} named laws", len(project.laws)),
        tr_n("{n} study", "{n} studies", len(project.studies)),
    )
    return Imported(project, tr("Read a project: {counts}.", counts=", ".join(counts)), notes)


def _project(origins: Origins) -> Project:
    data = origins.data
    data.setdefault("time_unit", "h")
    if str(version := data.pop("version", VERSION)) != str(VERSION):
        try:
            check_version(version)
        except InputError as error:
            raise origins.of(data).fault("version", str(error)) from None
    while True:
        try:
            return Project.model_validate(data)
        except ValidationError as failure:
            errors = root_causes(failure.errors(include_url=False))
        if not sum(retype(origins.spot_at(error["loc"]), error) for error in errors):
            raise _refusal(origins, errors)


def _refusal(origins: Origins, errors: list[ErrorDetails]) -> InputError:
    is_of_whole = all(len(error["loc"]) <= 3 and error["type"] == "value_error" for error in errors)
    faults = list(itertools.islice(faulty_references(origins), _MOST_SHOWN)) if is_of_whole else []
    faults = faults or [_fault(origins, error) for error in errors[:_MOST_SHOWN]]
    lines = list(map(str, faults))
    if more := len(errors[_MOST_SHOWN:]):
        lines.append(tr_n("There is {n} more error.", "There are {n} more errors.", more))
    return InputError("\n".join(lines))


def _fault(origins: Origins, error: ErrorDetails) -> InputError:
    path, (_, why) = error["loc"], place_and_reason(Project, origins.data, error)
    if error["type"] == "union_tag_invalid":
        path = (*path, "type" if path[-2:-1] == ("diagrams",) else "kind")
    elif error["type"] == "union_tag_not_found":
        path, why = (*path, "kind"), tr("is missing.")
    elif error["type"] == "int_type":
        why = tr('"{text}" is not a whole number.', text=error["input"])
    return origins.spot_at(path).fault(why) if path else InputError(why)
