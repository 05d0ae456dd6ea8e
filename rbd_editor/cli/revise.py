"""`rbd revise`."""

from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli import subjects, tables
from rbd_editor.cli.options import DiagramName, File, Json, opened_project, save_project, warn
from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr

HELP = tr("Bring a project's blocks up to a revised parts list, and keep the drawing.")


def run(
    file: File,
    table: Annotated[Path, typer.Argument(metavar="LIST", help=tr("The revised parts list."))],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT.rbd", help=tr("Without it, the changes are only listed.")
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
    from rbd_editor.design.parts_list.revising import revised
    from rbd_editor.formats.exchange.contract import Choices
    from rbd_editor.formats.exchange.importing import source_at, with_units
    from rbd_editor.formats.parts_list.api import chosen_study
    from rbd_editor.formats.parts_list.reading import parts_list

    project = opened_project(file)
    how = with_units(tables.table_choices(columns, decimal, encoding, sheet), rate_unit, mtbf_unit)
    with tables.naming_options():
        listing = parts_list(source_at(table), Choices(table=how))
    with subjects.about(file):
        result = revised(project, listing, chosen_study(project, study, diagram))
    if output:
        save_project(result.project, output)
    warn(table, result.notes)
    if json:
        print_json({key: getattr(result, key) for key in ("changed", "added", "dropped", "notes")})
    else:
        last = tr("Wrote {path}", path=output) if output else tr("Nothing was saved: give -o.")
        print(*result.lines(), result.summary, last, sep="\n")
