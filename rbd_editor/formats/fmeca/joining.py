"""Adds a worksheet that was read as a project of its own to another project."""

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.design.fmeca.analysing import fmeca_for
from rbd_editor.formats.exchange.contract import Imported
from rbd_editor.formats.fmeca.reading import IN_SERIES, NOT_DRAWN
from rbd_editor.formats.fmeca.rows import Line, with_lines
from rbd_editor.model.project import Project
from rbd_editor.model.studies.edits import add_study
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.model.time_unit import with_time_unit


def joined_worksheet(
    project: Project, diagram: str, imported: Imported
) -> tuple[Project, list[str]]:
    """Its modes go to the diagram's blocks, as a new last study. Also returns notes."""
    other = with_time_unit(imported.project, project.time_unit)
    [study] = other.studies
    assert isinstance(study, FmecaStudy)
    result = fmeca_for(other, study, Budget())
    has_rates = any(mode.basis.rate for mode in result.modes)
    if has_rates and not conversion(imported.project.time_unit, project.time_unit):
        raise InputError(tr("Its rates cannot be converted to {unit}.", unit=project.time_unit))
    lines = [
        Line(
            mode.row.replaced(block=None, item=mode.item.name, rate=mode.basis.rate),
            mode.basis.quantity,
            result.time if conversion("h", project.time_unit) else None,
        )
        for mode in result.modes
    ]
    study, remarks = with_lines(project, study.replaced(diagram=diagram), lines)
    notes = [note for note in imported.notes if note not in (tr(IN_SERIES), tr(NOT_DRAWN))]
    return add_study(project, study), [*notes, *remarks]
