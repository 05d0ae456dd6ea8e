"""FMECA as scripts and commands ask for it."""

import os
from pathlib import Path

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.fmeca.analysing import fmeca_for
from rbd_editor.design.fmeca.criticality import Fmeca
from rbd_editor.design.fmeca.listing import Listing
from rbd_editor.formats.exchange.importing import with_units
from rbd_editor.formats.fmeca.layout import WORKSHEET
from rbd_editor.formats.fmeca.rows import with_worksheet
from rbd_editor.formats.fmeca.writing import worksheet_values
from rbd_editor.formats.tables.layout import Choices
from rbd_editor.formats.tables.reading import naming, read_table
from rbd_editor.formats.tables.writing import write_table
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.fmeca import FmecaStudy

FileName = str | os.PathLike[str]


def fmeca(
    project: Project,
    worksheet: FileName | None = None,
    *,
    study: str | None = None,
    diagram: str | None = None,
    time: float | None = None,
    rate_unit: str | None = None,
) -> Fmeca:
    """Criticality numbers, RPNs and single points of failure.

    The modes are those of the table `worksheet`, or else of the project's FMECA study. With
    neither, each block has a blank row. `rate_unit` is for a table whose rates have none.

    >>> from rbd_editor import parallel, series
    >>> [mode.single_point.value for mode in fmeca(series(0.9, parallel(0.8, 0.8))).modes]
    ['yes', 'no', 'no']
    """
    choices = with_units(Choices(), rate_unit, None)
    asked, _ = asked_study(project, worksheet, study, diagram, time, choices)
    return fmeca_for(project, asked, Budget())


def write_fmeca(result: Fmeca, path: FileName) -> None:
    """Write the worksheet as .xlsx, .csv or .tsv."""
    if Path(path).suffix.lower() not in (known := (".xlsx", ".csv", ".tsv")):
        names = ", ".join(known)
        raise InputError(tr("{path}: the name must end in one of {known}.", path=path, known=names))
    write_table(Path(path), worksheet_values(result), prose=True)


def asked_study(
    project: Project,
    worksheet: FileName | None,
    name: str | None,
    diagram: str | None,
    time: float | None,
    choices: Choices | None = None,
) -> tuple[FmecaStudy, list[str]]:
    """Also returns remarks on how the table was read."""
    study, remarks = _saved(project, name, diagram), list[str]()
    if study is None:
        study = FmecaStudy(name=tr(FmecaStudy.title), diagram=project.diagram(diagram).name)
        study = study if worksheet else Listing(project, study.diagram).completed(study)
    if worksheet:
        rows = read_table(worksheet, WORKSHEET, project.time_unit, choices)
        with naming(worksheet):
            study, remarks = with_worksheet(project, study, rows)
        remarks = [*rows.remarks, *remarks]
    return study if time is None else parse(FmecaStudy, dict(study) | {"time": time}), remarks


def _saved(project: Project, name: str | None, diagram: str | None) -> FmecaStudy | None:
    if name is not None and not isinstance(project.study(name), FmecaStudy):
        raise InputError(tr('The study "{name}" is of another kind.', name=name))
    found = [
        study
        for study in project.studies
        if isinstance(study, FmecaStudy) and name in (None, study.name)
        if diagram in (None, study.diagram)
    ]
    if name is not None and not found:
        raise InputError(tr('The study "{name}" is not about that diagram.', name=name))
    if len(found) > 1:
        names = ", ".join(study.name for study in found)
        raise InputError(tr("There are several worksheets. Name one study: {names}.", names=names))
    return found[0] if found else None
