"""`rbd fmeca`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli import subjects, tables
from rbd_editor.cli.options import DiagramName, Json, Time, refuse_overwriting, save_project, warn
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.fmeca.criticality import Fmeca

HELP = tr("Failure modes: criticality numbers, their matrix, RPN and single points of failure.")


def run(
    file: Annotated[
        Path, typer.Argument(metavar="TABLE-or-FILE", help=tr("A worksheet, or a project."))
    ],
    worksheet: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help=tr("The modes of the project's blocks, by name.")),
    ] = None,
    study: subjects.StudyName = None,
    time: Time = None,
    diagram: DiagramName = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help=tr("Write the worksheet (.xlsx, .csv), or the project with it (.rbd)."),
        ),
    ] = None,
    json: Json = False,
    rate_unit: tables.RateUnit = None,
    columns: tables.Columns = None,
    decimal: tables.Decimal = None,
    encoding: tables.Encoding = None,
    sheet: tables.SheetName = None,
) -> None:
    from rbd_editor.common.budget import Budget
    from rbd_editor.common.errors import InputError
    from rbd_editor.design.fmeca.analysing import fmeca_for
    from rbd_editor.formats.exchange.importing import with_units
    from rbd_editor.formats.fmeca.api import asked_study, write_fmeca
    from rbd_editor.formats.fmeca.rows import NO_TIME
    from rbd_editor.model.project import blank_project
    from rbd_editor.model.studies.edits import add_study, replace_study
    from rbd_editor.present.findings import without_plots
    from rbd_editor.present.fmeca import fmeca_sections

    choices = with_units(tables.table_choices(columns, decimal, encoding, sheet), rate_unit, None)
    project = subjects.project_in(file, diagram, study, time=time)
    if is_table := project is None:
        if worksheet:
            raise InputError(tr("{file}: --worksheet needs a project.", file=file))
        worksheet = file
    project = project or blank_project()
    with tables.naming_options():
        asked, remarks = asked_study(project, worksheet, study, diagram, time, choices)
    with subjects.about(file):
        result = fmeca_for(project, asked, Budget())
    remarks += [tr(NO_TIME)] * bool(is_table and asked.time is None and result.criticality)
    warn(worksheet or file, remarks)
    if output and output.suffix.lower() == ".rbd":
        known = any(s.name == asked.name and s.kind == asked.kind for s in project.studies)
        kept = replace_study(project, asked.name, asked) if known else add_study(project, asked)
        save_project(kept, output)
    elif output:
        refuse_overwriting(output, file, worksheet or file)
        write_fmeca(result, output)
    if json:
        print_json(_as_json(result))
    else:
        print_sections(without_plots(fmeca_sections(result)))


def _as_json(result: "Fmeca") -> dict[str, Any]:
    from rbd_editor.design.fmeca.checks import warnings_of

    def by_class(values: dict[str | None, float]) -> dict[str, float]:
        return {name or "none": value for name, value in values.items()}

    return {
        "time": result.time,
        "criticality": by_class(result.criticality),
        "modes": [
            {"row": mode.number}
            | mode.row.model_dump()
            | {"item": mode.item.name, "rate": mode.basis.rate, "quantity": mode.basis.quantity}
            | {"criticality": mode.criticality, "rpn": mode.rpn}
            | {"single_point": mode.single_point and mode.single_point.value}
            for mode in result.modes
        ],
        "items": {
            item.name: {"share": item.share, "criticality": by_class(item.criticality)}
            for item in result.items
        },
        "matrix": [
            {
                "severity_class": name,
                "from": float(f"1e{decade}"),
                "rows": [m.number for m in modes],
            }
            for (name, decade), modes in result.matrix.items()
        ],
        "without_modes": [part.label for part in result.without_modes],
        "warnings": warnings_of(result),
    }
