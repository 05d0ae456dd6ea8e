"""`rbd voting`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr
from rbd_editor.present.listing import is_in_full

HELP = tr("Dangerous and safe failure of every m/n vote, and the smallest that keeps two limits.")


def run(
    dangerous: Annotated[
        float, typer.Option(metavar="P", help=tr("The chance that a channel fails to trip."))
    ],
    safe: Annotated[
        float, typer.Option(metavar="P", help=tr("The chance that a channel trips falsely."))
    ],
    up_to: Annotated[int, typer.Option(metavar="N", help=tr("The most channels."))] = 4,
    beta: Annotated[float, typer.Option(metavar="B", help=tr("The common-cause share."))] = 0,
    max_dangerous: Annotated[
        float | None, typer.Option(metavar="P", help=tr("Dangerous failure must be below this."))
    ] = None,
    max_safe: Annotated[
        float | None, typer.Option(metavar="P", help=tr("Safe failure must be below this."))
    ] = None,
    json: Json = False,
) -> None:
    from rbd_editor.design.voting import voting
    from rbd_editor.present.voting import voting_sections

    result = voting(
        dangerous, safe, up_to=up_to, beta=beta, max_dangerous=max_dangerous, max_safe=max_safe
    )
    if json:
        print_json(dataclasses.asdict(result) | {"best": result.best and result.best.name})
    else:
        print_sections(voting_sections(result, plotted=is_in_full()))
