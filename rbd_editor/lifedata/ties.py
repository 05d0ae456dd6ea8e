"""Ties a named law to a study, and keeps it fitted to the study's data."""

import contextlib
from typing import TYPE_CHECKING

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.design.subjects import diagram_of, maintained_block
from rbd_editor.lifedata.applying import with_life, with_repair
from rbd_editor.model.copying import free_labels
from rbd_editor.model.project import Project
from rbd_editor.model.studies.edits import replace_study
from rbd_editor.model.studies.tied import LawSource, Standing, tied_studies

if TYPE_CHECKING:
    from rbd_editor.lifedata.estimate import Estimate


def study_estimate(project: Project, study: LawSource, budget: Budget | None = None) -> "Estimate":
    from rbd_editor.lifedata.sources import SOURCES  # most projects never fit anything

    return SOURCES[type(study)](project, study, budget or Budget())


def refit(project: Project) -> Project:
    """The project with each tied law fitted to its study's data as they are now.

    A law whose data give no fit, or that was edited, stays as it is, and every analysis warns.
    """
    for name, study in tied_studies(project.studies):
        if study.standing(project.laws[name], project.time_unit) is Standing.BEHIND:
            with contextlib.suppress(RbdError):
                project = _fitted(project, study, name)
    return project


def tie(project: Project, study: str) -> Project:
    """Makes the study's answer a named law that follows it, and gives that to the study's block."""
    if not isinstance(source := project.study(study), LawSource):
        raise InputError(tr('The study "{name}" gives no law.', name=study))
    name = law_name(project, source)
    project = _fitted(project, source, name)
    if source.block is None:
        return project
    give = with_life if source.gives == "life" else with_repair
    return give(project, diagram_of(project, source).name, source.block, name)


def law_name(project: Project, study: LawSource) -> str:
    """That of the study's law, or the one that it would get."""
    if study.tied_law:
        return study.tied_law
    name = study.name
    if study.block is not None:
        label = maintained_block(project, diagram_of(project, study), study.block).label[:60]
        is_life = study.gives == "life"
        name = tr("{block} life", block=label) if is_life else tr("{block} repair", block=label)
    return free_labels(project.laws).claim(name)


def _fitted(project: Project, study: LawSource, name: str) -> Project:
    law = study_estimate(project, study).law
    tied = study.replaced(tied_law=name).stamped(law, project.time_unit)
    return replace_study(project, study.name, tied).replaced(laws=project.laws | {name: law})
