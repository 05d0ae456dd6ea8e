"""`rbd spares`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("How many spares cover the failures of a time, with a given confidence.")


def run(
    rate: Annotated[float, typer.Option(metavar="L", help=tr("The failure rate of one unit."))],
    time: Annotated[float, typer.Option(metavar="T", help=tr("How long the stock must last."))],
    units: Annotated[int, typer.Option(metavar="N", help=tr("How many are in service."))] = 1,
    confidence: Annotated[
        float, typer.Option(metavar="C", help=tr("The least chance that the stock is enough."))
    ] = 0.95,
    json: Json = False,
) -> None:
    from rbd_editor.design.spares import spares
    from rbd_editor.present.spares import spares_sections

    result = spares(rate, units, time, confidence)
    if json:
        print_json(dataclasses.asdict(result))
    else:
        print_sections(spares_sections(result))
