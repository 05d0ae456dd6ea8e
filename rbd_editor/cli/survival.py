"""`rbd kaplan-meier` and `rbd life-table`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.life_tables import life_rows
from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName
from rbd_editor.common.i18n import tr
from rbd_editor.present.listing import most_rows

if TYPE_CHECKING:
    from rbd_editor.formats.tables.reading import Rows

_MOST_PRINTED = 1000
_Table = Annotated[Path, typer.Argument(metavar="TABLE", help=tr("Life data: CSV or xlsx."))]
_Mode = Annotated[
    str | None,
    typer.Option(metavar="NAME", help=tr("This failure mode alone; the others are suspensions.")),
]
_TimeUnit = Annotated[
    str | None, typer.Option(metavar="UNIT", help=tr("Convert times that have a unit to this."))
]


def _kaplan_meier(
    table: _Table,
    confidence: Annotated[
        float, typer.Option(metavar="C", help=tr("Of the two-sided bounds."))
    ] = 0.9,
    mode: _Mode = None,
    time_unit: _TimeUnit = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.kaplan_meier import kaplan_meier
    from rbd_editor.present.observed import kaplan_meier_section

    rows, data = life_rows(table, column, decimal, encoding, sheet, time_unit)
    with naming(table):
        steps, unit = kaplan_meier(data, confidence, mode=mode), _unit(rows, time_unit)
    if json:
        figures = {"median": steps.median, "time_unit": unit or None}
        print_json(figures | _by_rows(steps, "points"))
    else:
        print_sections([kaplan_meier_section(steps, unit, most_rows(_MOST_PRINTED))])


def _life_table(
    table: _Table,
    interval: Annotated[
        float | None,
        typer.Option(metavar="T", help=tr("The width. Default: the data's own, or a round one.")),
    ] = None,
    mode: _Mode = None,
    time_unit: _TimeUnit = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.life_table import life_table
    from rbd_editor.present.observed import life_table_section

    rows, data = life_rows(table, column, decimal, encoding, sheet, time_unit)
    with naming(table):
        counts, unit = life_table(data, interval, mode=mode), _unit(rows, time_unit)
    if json:
        print_json({"time_unit": unit or None} | _by_rows(counts, "intervals"))
    else:
        print_sections([life_table_section(counts, unit, most_rows(_MOST_PRINTED))])


def _unit(rows: "Rows", asked: str | None) -> str:
    is_known = asked or any(rows.units.get(key) for key in ("time", "start", "time_upper"))
    return rows.time_unit if is_known else ""


def _by_rows(result: object, key: str) -> dict[str, Any]:
    """Its arrays become a list of rows under `key`."""
    columns = {name: v.tolist() for name, v in vars(result).items() if getattr(v, "ndim", 0)}
    others = {name: value for name, value in vars(result).items() if name not in columns}
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return others | {key: rows}


COMMANDS = {
    "kaplan-meier": (_kaplan_meier, tr("R(t) from failures and suspensions, without a law.")),
    "life-table": (_life_table, tr("R, density and hazard for each interval of life data.")),
}
