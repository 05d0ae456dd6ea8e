"""Prediction, revised lists and the way out, for scripts and commands."""

import os
from collections.abc import Sequence
from pathlib import Path

from rbd_editor.analysis.prediction.result import Prediction, prediction_for
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.parts_list.applying import applied, first_study, with_study_changed
from rbd_editor.design.parts_list.revising import Revision, revised
from rbd_editor.formats.exchange.contract import Choices
from rbd_editor.formats.exchange.importing import source_at, with_units
from rbd_editor.formats.files import write_atomically
from rbd_editor.formats.parts_list.reading import parts_list
from rbd_editor.formats.parts_list.writing import study_about, written
from rbd_editor.formats.tables import layout as tables
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.edits import add_study
from rbd_editor.model.studies.prediction import CONDITIONS, PredictionStudy, predictions_among


def predict(
    project: Project, *, study: str | None = None, diagram: str | None = None, **conditions: float
) -> Prediction:
    """The sum of all the parts' rates, with their factors, and what each adds to it.

    `conditions` are `quality`, `environment`, `temperature` and `reference_temperature` (°C) and
    `activation_energy` (eV). They hold for each part that has none of its own.

    >>> import rbd_editor as rbd
    >>> board = rbd.series(rbd.group("Diodes", rbd.law("exponential", rate=2e-9), k=10, n=10))
    >>> round(rbd.predict(board, environment=4).fit, 6)
    80.0
    """
    return prediction_for(*conditioned(project, study, diagram, conditions))


def with_prediction(
    project: Project, *, study: str | None = None, diagram: str | None = None, **conditions: float
) -> Project:
    """The project with the study of `predict`, and with its rates in the blocks."""
    return applied(*conditioned(project, study, diagram, conditions))


def revise(
    project: Project,
    path: str | os.PathLike[str],
    *,
    study: str | None = None,
    diagram: str | None = None,
    rate_unit: str | None = None,
    mtbf_unit: str | None = None,
) -> Revision:
    """Bring the blocks up to a revised parts list, and keep the drawing. See its `project`."""
    choices = Choices(table=with_units(tables.Choices(), rate_unit, mtbf_unit))
    listing = parts_list(source_at(Path(path)), choices)
    return revised(project, listing, chosen_study(project, study, diagram))


def export_parts(
    project: Project,
    path: str | os.PathLike[str],
    *,
    study: str | None = None,
    diagram: str | None = None,
) -> Sequence[str]:
    """Write a parts list as CSV, TSV or xlsx. Returns notes on what a list cannot hold."""
    if (suffix := Path(path).suffix.lower()) not in (".csv", ".tsv", ".xlsx"):
        known = ".csv, .tsv, .xlsx"
        raise InputError(tr("{path}: the name must end in one of {known}.", path=path, known=known))
    result = written(project, chosen_study(project, study, diagram), suffix)
    write_atomically(Path(path), result.content)
    return result.notes


def chosen_study(project: Project, name: str | None, diagram: str | None) -> PredictionStudy:
    """The one that is named, the diagram's only one, or else a new one that has no rows."""
    if name is not None:
        if not isinstance(named := project.study(name), PredictionStudy):
            raise InputError(tr('The study "{name}" is of another kind.', name=name))
        if diagram not in (None, named.diagram):
            raise InputError(tr('The study "{name}" is not about that diagram.', name=name))
        return named
    top = project.diagram(diagram)
    names = [s.name for s in predictions_among(project.studies) if s.diagram == top.name]
    if len(names) > 1:
        raise InputError(tr("Choose a study: {names}.", names=", ".join(names)))
    return study_about(project, top)


def conditioned(
    project: Project, name: str | None, diagram: str | None, conditions: dict[str, float]
) -> tuple[Project, PredictionStudy]:
    for key in conditions.keys() - set(CONDITIONS):
        raise TypeError(f"unexpected keyword argument {key!r}")
    study = chosen_study(project, name, diagram)
    if not any(other is study for other in project.studies):
        project = add_study(project, first_study(project, study.diagram or "", study.name))
        study = predictions_among(project.studies)[-1]
    if not conditions:
        return project, study
    study = parse(PredictionStudy, dict(study) | conditions)
    return with_study_changed(project, study), study
