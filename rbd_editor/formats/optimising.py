"""Optimises a table, or a project's study, for scripts and the command line."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.optimisation.optimum import optimum_for
from rbd_editor.design.optimisation.result import Optimum
from rbd_editor.formats.option_tables import OPTIONS, options_of
from rbd_editor.formats.tables.reading import naming, read_content, read_table
from rbd_editor.formats.tables.writing import text_of_records
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project, blank_project
from rbd_editor.model.studies.edits import add_study, replace_study
from rbd_editor.model.studies.optimisation import OptimisationStudy

Options = str | os.PathLike[str] | Iterable[Mapping[str, Any]]


def optimize(
    options: Options | None = None,
    limits: Mapping[str, float] | None = None,
    *,
    target: float | None = None,
    mix: bool | None = None,
    max_units: int | None = None,
    cost: str | None = None,
    curve: bool = False,
    project: Project | None = None,
    diagram: str | None = None,
    study: str | None = None,
) -> Optimum:
    """The most reliable design within `limits`, or the cheapest that reaches a `target`.

    `options` is the path of a table, or its rows as mappings. Their subsystems are in series, or
    are blocks of a `diagram` of the `project`. Without `options`, the project's `study` is solved,
    with whatever else is given in place of its own.

    >>> pump = {"subsystem": "Pump", "option": "A", "reliability": 0.9, "cost": 2}
    >>> optimize([pump], {"cost": 7}).choice
    {'Pump': {'A': 3}}
    """
    table = None
    if isinstance(options, str | os.PathLike):
        rows = read_table(options, OPTIONS)
        with naming(options):
            table = options_of(rows, of_blocks=project is not None)
    elif options is not None:
        table = options_of(
            read_content(text_of_records(options), OPTIONS), of_blocks=project is not None
        )
    settings = {"target": target, "mix": mix, "max_units": max_units, "cost": cost}
    project, asked = posed(table, limits or {}, settings, project, diagram, study)
    return optimum_for(project, asked, curve)


def posed(
    table: Mapping[str, Any] | None,
    limits: Mapping[str, float],
    settings: Mapping[str, Any],
    project: Project | None,
    diagram: str | None,
    name: str | None,
) -> tuple[Project, OptimisationStudy]:
    """The study as asked for, and a project that holds it. A setting of None is not given."""
    if (diagram and not (table and project)) or (name and table) or not (table or project):
        raise InputError(
            tr("Give a table, a table with a project and its diagram, or a project's study.")
        )
    if table:
        about = project.diagram(diagram).name if project else None
        study = OptimisationStudy(name=tr(OptimisationStudy.title), diagram=about, **table)
        project = add_study(project or blank_project(), study)
        name = project.studies[-1].name
    assert project
    study = _study_named(project, name)
    values = dict(study) | {key: value for key, value in settings.items() if value is not None}
    resources, seen = [dict(resource) for resource in study.resources], set()
    for column, limit in limits.items():
        if (place := study.resource_named(column)) in seen:
            raise InputError(tr('"{name}" has two limits.', name=column))
        seen.add(place)
        resources[place]["limit"] = limit
    cost = values["cost"] and study.resources[study.resource_named(values["cost"])].name
    study = parse(OptimisationStudy, values | {"resources": resources, "cost": cost})
    return replace_study(project, study.name, study), study


def _study_named(project: Project, name: str | None) -> OptimisationStudy:
    studies = [project.study(name)] if name else project.studies
    found = [study for study in studies if isinstance(study, OptimisationStudy)]
    if not found:
        raise InputError(tr("There is no such study of redundancy optimisation."))
    if len(found) > 1:
        names = ", ".join(f'"{study.name}"' for study in found)
        raise InputError(tr("Name one of the studies: {names}.", names=names))
    return found[0]
