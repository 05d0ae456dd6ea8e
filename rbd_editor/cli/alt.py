"""`rbd alt`."""

import contextlib
import math
from pathlib import Path
from typing import Annotated, Any

import typer

from rbd_editor.cli.life_tables import life_rows
from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.present.listing import is_in_full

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
        str,
        typer.Option(
            metavar="KIND",
            help=tr(
                "weibull (the default), lognormal, exponential, rayleigh, loglogistic, normal, "
                "logistic or extreme_value."
            ),
        ),
    ] = "weibull",
    fix: Annotated[
        str | None,
        typer.Option(metavar="NAME=VALUE", help=tr("Hold shape, sigma or relative_spread.")),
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
        str, typer.Option(metavar="fisher|likelihood-ratio", help=tr("How bounds are found."))
    ] = "fisher",
    time: Annotated[
        list[float] | None, typer.Option(metavar="T", help=tr("Give R(T) in use. May repeat."))
    ] = None,
    time_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help=tr("Convert times that have a unit to this."))
    ] = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.cli.alt_json import figures_of
    from rbd_editor.formats.stress_tables import KNOWN_LIVES, read_stress, stress_unit_of
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.accelerated.api import alt, alt_from_lives, check_stresses
    from rbd_editor.lifedata.accelerated.relations import relation_named
    from rbd_editor.lifedata.accelerated.result import Acceleration
    from rbd_editor.lifedata.data import RowError
    from rbd_editor.present.accelerated import accelerated_sections

    if lives and (mode is not None or bounds != "fisher"):
        raise InputError(tr("--mode and --bounds do not go with --lives."))
    shape, how = _held_shape(fix, law), (column, decimal, encoding, sheet, time_unit)
    rows, data = (table_rows(table, KNOWN_LIVES, *how), None) if lives else life_rows(table, *how)
    result: Acceleration
    with naming(table):
        link = relation_named(relation, stress_unit_of(rows))
        options: dict[str, Any] = {"law": law, "relation": relation, "confidence": confidence}
        options |= {"use": read_stress(use, link), "stress_unit": link.unit, "shape": shape}
        stresses = [entry.values.get("stress", math.nan) for entry in rows.entries]
        try:
            check_stresses(stresses, link)
            if data:
                result = alt(data, mode=mode, bounds=bounds.casefold().replace("-", "_"), **options)
            else:
                known = [entry.values["life"] for entry in rows.entries]
                result = alt_from_lives(stresses, known, **options)
        except RowError as error:
            raise rows.entries[error.place or 0].fault(error.text) from None
    has_unit = time_unit or any(rows.units.get(key) for key in ("time", "start", "life"))
    unit = rows.time_unit if has_unit else ""
    if json:
        print_json(figures_of(result, time or []) | {"time_unit": unit or None})
    else:
        print_sections(accelerated_sections(result, time or [], unit, is_in_full()))


def _held_shape(pair: str | None, law: str) -> float | None:
    from rbd_editor.lifedata.accelerated.model import accelerated_family, shape_name

    shared = shape_name(family := accelerated_family(law))
    if pair is None:
        return None
    if not shared:
        raise InputError(tr("the {law} law has no shape to fix.", law=family.name))
    name, _, text = pair.partition("=")
    with contextlib.suppress(ValueError):
        if name.strip().casefold() == shared:
            return float(text)
    raise InputError(tr("with this law, --fix takes {name}=NUMBER.", name=shared))
