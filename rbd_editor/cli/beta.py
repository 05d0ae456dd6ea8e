"""`rbd beta`."""

from typing import Annotated

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number

HELP = tr("Estimate the common-cause share from tests of single units and of parallel pairs.")


def run(
    single: Annotated[float, typer.Option(metavar="R", help=tr("The reliability of one unit."))],
    pair: Annotated[
        float, typer.Option(metavar="R", help=tr("That of a pair, over the same time."))
    ],
    json: Json = False,
) -> None:
    from rbd_editor.analysis.common_cause import estimate_beta

    beta = estimate_beta(single, pair)
    if json:
        print_json({"beta": beta})
    else:
        print(tr("Common-cause share: {beta}", beta=format_number(beta)))
