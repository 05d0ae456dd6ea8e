"""`rbd up-down`."""

import dataclasses
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.lifedata.up_down import UpDownLog

HELP = tr("Observed MTBF, MTTR and availability, and a repair law, from a log of outages.")
_LAWS = "lognormal|exponential|weibull|gamma|loglogistic|best"


def run(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help=tr("The log: CSV or xlsx."))],
    law: Annotated[
        str, typer.Option(metavar="KIND", help=tr("Of the repair: {laws}.", laws=_LAWS))
    ] = "lognormal",
    since: Annotated[str, typer.Option(metavar="DATE", help=tr("When the watch began."))] = "",
    until: Annotated[str, typer.Option(metavar="DATE", help=tr("When the watch ended."))] = "",
    confidence: Annotated[
        float, typer.Option(metavar="C", help=tr("Of the two-sided bounds."))
    ] = 0.9,
    time_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help=tr("Default: the table's, or hours."))
    ] = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.common.budget import Budget
    from rbd_editor.formats.log_layout import UP_DOWN_LOG
    from rbd_editor.formats.log_tables import log_rows
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.data import RowError
    from rbd_editor.lifedata.up_down import log_of
    from rbd_editor.model.parsing import parse
    from rbd_editor.model.studies.up_down import UpDownStudy
    from rbd_editor.present.up_down import log_sections

    inputs = {"law": law.casefold(), "since": since, "until": until, "confidence": confidence}
    study = parse(UpDownStudy, {"name": "log", **inputs})
    rows = table_rows(table, UP_DOWN_LOG, column, decimal, encoding, sheet, time_unit)
    with naming(table):
        known = len(rows.remarks)
        data, entries = log_rows(rows)
        for remark in rows.remarks[known:]:
            print(tr("rbd: note: {file}: {text}", file=table, text=remark), file=sys.stderr)
        try:
            log = log_of(study.replaced(data=data), rows.time_unit, Budget())
        except RowError as error:
            raise entries[error.place or 0].fault(error.text) from None
    if json:
        print_json(_json(log) | {"time_unit": rows.time_unit})
    else:
        print_sections(log_sections(log, rows.time_unit))


def _json(log: "UpDownLog") -> dict[str, Any]:
    from rbd_editor.formats.rbd import to_data

    names = "mtbf", "mttr", "availability", "unavailability"
    return {
        **{name: getattr(log, name) for name in names},
        **dataclasses.asdict(log.total),
        "confidence": log.confidence,
        "bounds": {name: getattr(log, f"{name}_bounds") for name in names},
        "repair": log.repair and to_data(log.repair.law),
        "units": {
            name: dataclasses.asdict(seen)
            | {"mtbf": seen.mtbf, "mttr": seen.mttr, "availability": seen.chances[0]}
            for name, seen in log.units.items()
        },
        "warnings": [*log.warnings, *filter(None, [log.no_repair])],
    }
