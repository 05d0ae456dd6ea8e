"""Checks a table of stresses, or a project's study, for scripts and the command line."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.derating.checks import Derating, check_study
from rbd_editor.formats.derating.layout import RULES, STRESSES
from rbd_editor.formats.derating.rows import rules_of, stresses_of
from rbd_editor.formats.tables.layout import Layout
from rbd_editor.formats.tables.reading import Rows, naming, read_content, read_table
from rbd_editor.formats.tables.writing import text_of_records
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.derating import DeratingStudy

Table = str | os.PathLike[str] | Iterable[Mapping[str, Any]]


def derating(
    stresses: Table | Project,
    *,
    limit: float | None = None,
    margin: float | None = None,
    rules: Table | None = None,
    study: str | None = None,
) -> Derating:
    """Each stress against its rating and its derating limit.

    `stresses` is the path of a table, its rows as mappings, or a project with a derating `study`.
    `limit` (a share of the rating) and `margin` (kelvin) hold where no row or rule gives one.

    >>> rows = [{"part": "R1", "stress": "Power", "applied": "0.2 W", "rated": "250 mW"}]
    >>> [(check.row.part, check.ratio) for check in derating(rows, limit=0.6).offenders]
    [('R1', 0.8)]
    """
    remarks: list[str] = []

    def read(table: Table, layout: Layout, make: Callable[[Rows], object]) -> object:
        if isinstance(table, str | os.PathLike):
            rows = read_table(table, layout)
            with naming(table):
                made = make(rows)
        else:
            made = make(rows := read_content(text_of_records(table), layout))
        remarks.extend(rows.remarks)
        return made

    if isinstance(stresses, Project):
        keys = dict(saved_derating(stresses, study))
    else:
        keys = {"name": "-", "stresses": read(stresses, STRESSES, stresses_of)}
    given = None if rules is None else read(rules, RULES, rules_of)
    result = check_study(posed(keys, limit=limit, margin=margin, rules=given))
    return Derating(result.checks, (*remarks, *result.warnings))


def saved_derating(project: Project, name: str | None) -> DeratingStudy:
    """The one that is named, or else the only one."""
    chosen = project.studies if name is None else [project.study(name)]
    if not (studies := [study for study in chosen if isinstance(study, DeratingStudy)]):
        raise InputError(tr("There is no such derating study."))
    if len(studies) > 1:
        raise InputError(tr("Name the study: {names}.", names=", ".join(s.name for s in studies)))
    return studies[0]


def posed(keys: dict[str, Any], **given: object) -> DeratingStudy:
    return parse(DeratingStudy, keys | {k: v for k, v in given.items() if v is not None})
