"""`rbd allocate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli import subjects, tables
from rbd_editor.cli.options import DiagramName, Json, Time, save_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.allocation.result import Allocation, Share
    from rbd_editor.formats.tables.reading import Rows
    from rbd_editor.model.studies.allocation import Method

HELP = tr("Share a reliability target out among the items of a table or the blocks of a diagram.")


def run(
    method: Annotated[
        str,
        typer.Argument(
            metavar="METHOD", help=tr("equal, arinc, agree, rating-product or rating-sum.")
        ),
    ],
    file: subjects.Subject,
    target: subjects.Target = None,
    time: Time = None,
    linear: Annotated[
        bool, typer.Option("--linear", help=tr("Share out Q = 1 − R instead of −ln R."))
    ] = False,
    lock: subjects.Locks = None,
    study: subjects.StudyName = None,
    inputs: subjects.InputsTable = None,
    output: subjects.Output = None,
    diagram: DiagramName = None,
    json: Json = False,
    columns: tables.Columns = None,
    decimal: tables.Decimal = None,
    encoding: tables.Encoding = None,
    sheet: tables.SheetName = None,
) -> None:
    from rbd_editor.common.budget import Budget
    from rbd_editor.design.allocation.api import allocator, method_named
    from rbd_editor.formats.allocation_tables import with_allocation_table
    from rbd_editor.model.parsing import parse
    from rbd_editor.model.studies.allocation import METHODS, AllocationStudy
    from rbd_editor.present.allocation import allocation_sections

    chosen, saved = method_named(method), None
    project = subjects.project_in(file, diagram, study, inputs, output, time=time)
    needs_inputs = chosen not in ("equal", "arinc") and not inputs
    with subjects.about(file):
        if project and (study or needs_inputs):
            saved = subjects.saved_study(file, project, AllocationStudy, study, diagram)
            if not saved:
                message = tr(
                    "{method} needs inputs for each block, and the diagram has no allocation study "
                    "to take them from. Add one in the window, or give a table with --inputs.",
                    method=tr(METHODS[chosen]),
                )
                raise InputError(message)
        own = subjects.study_keys(project, saved, diagram)
    own |= subjects.settings(project, saved, target, time) | ({"linear": True} if linear else {})
    asked, unit = parse(AllocationStudy, own), project.time_unit if project else None
    if table := inputs if project else file:
        rows = _rows(table, chosen, (columns, decimal, encoding, sheet, unit))
        with subjects.about(table):
            asked, unit = with_allocation_table(project, asked, rows), rows.time_unit
    with subjects.about(file):
        result = allocator(project, subjects.with_locks(project, asked, lock or ()), Budget())(
            chosen
        )
        scaled = result.project if output else None
    if output and scaled:
        save_project(scaled, output)
    if json:
        print_json(_as_json(result) | {"time_unit": unit})
    else:
        print_sections(allocation_sections(result, unit or "h"))


def _rows(table: Path, method: "Method", how: tuple[Any, ...]) -> "Rows":
    from rbd_editor.formats.allocation_layouts import RATINGS, layout_for

    rows = tables.table_rows(table, layout_for(method), *how)
    if method == "equal" and len({e.values["name"] for e in rows.entries}) < len(rows.entries):
        # A table of ratings has a row for each rater.
        return tables.table_rows(table, RATINGS, *how)
    return rows


def _as_json(result: "Allocation") -> dict[str, Any]:
    def figures(share: "Share") -> dict[str, Any]:
        return {
            "weight": share.weight,
            "rate": share.rate,
            **subjects.figures_json(share),
            "present_rate": share.present_rate,
            "meets": None if share.ratio is None else not result.misses(share),
            "kept": share.kept or None,
        }

    return {
        **{name: getattr(result, name) for name in ("method", "target", "time", "linear")},
        "items": {name: figures(share) for name, share in result.items.items()},
        "subdiagrams": {s.label: subjects.figures_json(s) for s in result.subdiagrams},
        "system": subjects.figures_json(result),
        "warnings": result.warnings,
    }
