"""`rbd predict`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli import subjects, tables
from rbd_editor.cli.options import DiagramName, File, Json, number, save_project, warn
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.prediction.result import Prediction

HELP = tr("Parts-count prediction: the total rate, FIT and MTBF, and each part's share.")


def run(
    file: File,
    quality: Annotated[float | None, number("F", tr("The quality factor."))] = None,
    environment: Annotated[float | None, number("F", tr("The environment factor."))] = None,
    temperature: Annotated[float | None, number("C", tr("At which the parts run, in °C."))] = None,
    reference_temperature: Annotated[
        float | None, number("C", tr("At which the base rates hold, in °C."))
    ] = None,
    activation_energy: Annotated[float | None, number("EV", tr("Ea, in eV."))] = None,
    top: Annotated[
        int, typer.Option(metavar="N", min=1, help=tr("How many parts to print. --json has all."))
    ] = 20,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT.rbd", help=tr("Save the project with these rates.")
        ),
    ] = None,
    study: subjects.StudyName = None,
    diagram: DiagramName = None,
    json: Json = False,
    rate_unit: tables.RateUnit = None,
    mtbf_unit: tables.MtbfUnit = None,
    columns: tables.Columns = None,
    decimal: tables.Decimal = None,
    encoding: tables.Encoding = None,
    sheet: tables.SheetName = None,
) -> None:
    from rbd_editor.analysis.prediction.result import prediction_for
    from rbd_editor.design.parts_list.applying import applied
    from rbd_editor.formats.exchange.contract import Choices
    from rbd_editor.formats.exchange.importing import read_sources, source_at, with_units
    from rbd_editor.formats.parts_list.api import conditioned
    from rbd_editor.present.prediction import prediction_sections

    table = with_units(
        tables.table_choices(columns, decimal, encoding, sheet), rate_unit, mtbf_unit
    )
    with tables.naming_options():
        imported = read_sources([source_at(file)], Choices(table=table))
    warn(file, imported.notes)
    given = {
        "quality": quality,
        "environment": environment,
        "temperature": temperature,
        "reference_temperature": reference_temperature,
        "activation_energy": activation_energy,
    }
    conditions = {key: value for key, value in given.items() if value is not None}
    with subjects.about(file):
        project, asked = conditioned(imported.project, study, diagram, conditions)
        project = applied(project, asked) if output else project
        result = prediction_for(project, asked)
    if output:
        save_project(project, output)
    if json:
        warn(file, result.warnings)
        print_json(_as_json(result))
    else:
        print_sections(prediction_sections(result, asked, top))


def _as_json(result: "Prediction") -> dict[str, Any]:
    def entries(rows: Any, *keys: str) -> list[dict[str, Any]]:
        return [
            {key: getattr(row, key) for key in ("name", *keys, "quantity", "rate")}
            | {"share": row.rate / result.rate if result.rate else None}
            | ({"factors": row.factors._asdict()} if "duty" in keys else {})
            for row in rows
        ]

    figures = "rate", "fit", "mtbf", "time_unit", "in_series", "warnings"
    return {name: getattr(result, name) for name in figures} | {
        "assemblies": entries(result.assemblies, "copies"),
        "parts": entries(result.parts, "assembly", "base_rate", "duty"),
    }
