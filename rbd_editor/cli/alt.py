"""`rbd alt`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

HELP = tr("Fit an accelerated test, and give the law at the use stress.")


def run(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help=tr("Life data with a column of stresses."))
    ],
    relation: Annotated[
        str, typer.Option(metavar="arrhenius|inverse_power", help=tr("How stress shortens life."))
    ],
    use: Annotated[
        str,
        typer.Option(
            metavar="STRESS",
            help=tr("In the table's unit, or as 25C, 298K or 77F. Temperatures default to °C."),
        ),
    ],
    law: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help=tr(
                "weibull (the default), lognormal, exponential, rayleigh, loglogistic, normal, "
                "logistic or extreme_value."
            ),
        ),
    ] = None,
    shape: Annotated[
        float | None,
        typer.Option(metavar="VALUE", help=tr("Fix the shape that all stresses share.")),
    ] = None,
    lives: Annotated[
        bool, typer.Option("--lives", help=tr("The table has a known life at each stress."))
    ] = False,
    mode: Annotated[
        str | None, typer.Option(metavar="NAME", help=tr("Fit this failure mode alone."))
    ] = None,
    confidence: Annotated[
        float, typer.Option(metavar="C", help=tr("Of the two-sided bounds."))
    ] = 0.9,
    bounds: Annotated[
        str, typer.Option(metavar="fisher|likelihood_ratio", help=tr("How bounds are found."))
    ] = "fisher",
    time: Annotated[
        float | None, typer.Option(metavar="T", help=tr("Also give R at this time, in use."))
    ] = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.cli.alt_json import figures_of
    from rbd_editor.formats.life_layout import LIFE_DATA
    from rbd_editor.formats.life_tables import life_table
    from rbd_editor.formats.stress_tables import KNOWN_LIVES, read_stress, stress_unit_of
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.accelerated.api import alt, alt_from_lives, check_stresses
    from rbd_editor.lifedata.accelerated.relations import relation_named
    from rbd_editor.lifedata.accelerated.result import Acceleration
    from rbd_editor.lifedata.data import RowError
    from rbd_editor.present.accelerated import accelerated_sections

    if lives and (mode is not None or bounds != "fisher"):
        raise InputError(tr("--mode and --bounds do not go with --lives."))
    rows = table_rows(table, KNOWN_LIVES if lives else LIFE_DATA, column, decimal, encoding, sheet)
    result: Acceleration
    with naming(table):
        link = relation_named(relation, stress_unit_of(rows))
        try:
            stress = read_stress(use, link)
        except InputError as error:
            raise InputError(f"--use: {error}") from None
        options: dict[str, Any] = {"stress_unit": link.unit, "shape": shape}
        options |= {"relation": relation, "use": stress, "confidence": confidence}
        found = None if lives else life_table(rows)
        entries = found.entries if found else rows.entries
        stresses = [entry.values.get("stress", float("nan")) for entry in entries]
        try:
            check_stresses(stresses, link)
            if found:
                for remark in found.remarks:
                    print(tr("rbd: note: {file}: {text}", file=table, text=remark), file=sys.stderr)
                bounds = bounds.replace("-", "_")
                result = alt(found.data, law or "weibull", mode=mode, bounds=bounds, **options)
            else:
                known = [entry.values["life"] for entry in entries]
                result = alt_from_lives(stresses, known, law=law or "weibull", **options)
        except RowError as error:
            raise entries[error.place or 0].fault(error.text) from None
    if json:
        print_json(figures_of(result, time))
    else:
        unit = rows.time_unit if any(rows.units.get(key) for key in ("time", "life")) else ""
        print_sections(accelerated_sections(result, time, unit))
