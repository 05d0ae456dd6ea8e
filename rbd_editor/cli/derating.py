"""`rbd derating`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import Json, number, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.subjects import StudyName, about
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName, table_rows
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.derating.checks import Derating

HELP = tr("Check each part's stresses against its ratings and the derating limits.")


def run(
    file: Annotated[
        Path, typer.Argument(metavar="TABLE-or-FILE", help=tr("A table of stresses, or a project."))
    ],
    limit: Annotated[
        str | None, number("SHARE", tr("Such as 0.8 or 80%, where no row or rule gives one."))
    ] = None,
    margin: Annotated[
        float | None, number("K", tr("The same for temperatures, in degrees."))
    ] = None,
    rules: Annotated[
        Path | None, typer.Option(metavar="TABLE", help=tr("Limits by type of part and stress."))
    ] = None,
    study: StudyName = None,
    require: Annotated[
        bool, typer.Option("--require", help=tr("Exit with 1 unless every stress is within."))
    ] = False,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.common.entry import read_number
    from rbd_editor.common.records import Dimension
    from rbd_editor.design.derating.checks import check_study
    from rbd_editor.formats.derating.api import posed, saved_derating
    from rbd_editor.formats.derating.layout import RULES, STRESSES
    from rbd_editor.formats.derating.rows import rules_of, stresses_of
    from rbd_editor.formats.exchange.importing import holds_a_model
    from rbd_editor.present.derating import derating_sections

    if holds_a_model(file):
        project = opened_project(file)
        with about(file):
            keys = dict(saved_derating(project, study))
    elif study is not None:
        raise InputError(tr("{file}: --study needs a project.", file=file))
    else:
        rows = table_rows(file, STRESSES, column, decimal, encoding, sheet)
        known = len(rows.remarks)
        with about(file):
            keys = {"name": "-", "stresses": stresses_of(rows)}
        for remark in rows.remarks[known:]:
            print(tr("rbd: note: {file}: {text}", file=file, text=remark), file=sys.stderr)
    if rules:
        rows = table_rows(rules, RULES, None, decimal, encoding, None)
        with about(rules):
            keys["rules"] = rules_of(rows)
    try:
        share = None if limit is None else read_number(limit, Dimension.PROBABILITY).value
    except InputError as error:
        raise InputError(f"--limit: {error}") from None
    asked = posed(keys, limit=share, margin=margin)
    result = check_study(asked)
    if json:
        print_json(_json(result))
    else:
        print_sections(derating_sections(asked, result))
    if require and not result.passes:
        raise typer.Exit(1)


def _json(result: "Derating") -> dict[str, Any]:
    given = "part", "part_type", "stress", "applied", "rated", "unit"
    found = "allowed", "ratio", "margin", "limit", "verdict", "reason"
    return {
        "passes": result.passes,
        "offenders": list(dict.fromkeys(check.row.part for check in result.offenders)),
        "stresses": [
            {key: getattr(check.row, key) for key in given}
            | {key: getattr(check, key) for key in found}
            for check in result.checks
        ],
        "warnings": result.warnings,
    }
