"""`rbd import`."""

from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli import networks, tables
from rbd_editor.cli.options import Json, number, refuse_overwriting, save_project, warn
from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr

HELP = tr("Make a project from the files of another program.")


def run(
    sources: Annotated[
        list[Path], typer.Argument(metavar="SOURCE...", help=tr("The files of one model."))
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("The file to write."))
    ],
    time: Annotated[float | None, number("T", tr("The mission time."))] = None,
    first: networks.First = None,
    last: networks.Last = None,
    nodes: networks.Nodes = None,
    links: networks.Links = None,
    failing: networks.Failing = "both",
    one_way: networks.OneWay = False,
    rate_unit: tables.RateUnit = None,
    mtbf_unit: tables.MtbfUnit = None,
    columns: tables.Columns = None,
    decimal: tables.Decimal = None,
    encoding: tables.Encoding = None,
    sheet: tables.SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.formats.exchange.contract import Choices
    from rbd_editor.formats.exchange.importing import read_sources, source_at, with_units
    from rbd_editor.formats.networks.choices import NetworkChoices

    refuse_overwriting(output, *sources)
    network = NetworkChoices(first, last, nodes, links, failing, one_way)
    table = tables.table_choices(columns, decimal, encoding, sheet)
    choices = Choices(time=time, network=network, table=with_units(table, rate_unit, mtbf_unit))
    with tables.naming_options(), networks.naming_terminals():
        imported = read_sources([source_at(path) for path in sources], choices)
    save_project(imported.project, output)
    warn(sources[0], imported.notes)
    if json:
        print_json({"output": str(output), "read": imported.read, "notes": imported.notes})
    else:
        print(*filter(None, [imported.read, tr("Wrote {path}", path=output)]), sep="\n")
