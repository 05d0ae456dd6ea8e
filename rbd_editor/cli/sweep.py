"""`rbd sweep`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system, warn_of_negation
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.sweeping import Sweeper
    from rbd_editor.analysis.system import System

HELP = tr("A system figure as one parameter varies. Without --parameter, the file's own sweep.")

ParameterName = Annotated[
    str | None,
    typer.Option("--parameter", metavar="NAME", help=tr("Such as rate, scale, n or mission_time.")),
]
BlockId = Annotated[
    str | None, typer.Option("--block", metavar="ID", help=tr("The block that has it."))
]
LawName = Annotated[
    str | None, typer.Option("--law", metavar="NAME", help=tr("The named law that has it."))
]
FigureName = Annotated[
    str | None,
    typer.Option(
        "--figure", metavar="reliability|unreliability|mttf", help=tr("Default: reliability.")
    ),
]


def sweeper_for(system: "System", **given: Any) -> "Sweeper":
    """Options that are None come from the file's sweep, unless a parameter is named."""
    from rbd_editor.analysis.sweeping import Sweeper
    from rbd_editor.model.parsing import parse
    from rbd_editor.model.settings import Sweep

    given = {key: value for key, value in given.items() if value is not None}
    if "parameter" not in given:
        if not system.project.sweep:
            raise InputError(tr("The file holds no sweep. Give --parameter."))
        given = dict(system.project.sweep) | given
    return Sweeper(system, parse(Sweep, given))


def run(
    file: File,
    parameter: ParameterName = None,
    block: BlockId = None,
    law: LawName = None,
    low: Annotated[
        float | None, typer.Option("--from", metavar="X", help=tr("The first value."))
    ] = None,
    high: Annotated[
        float | None, typer.Option("--to", metavar="X", help=tr("The last value."))
    ] = None,
    points: Annotated[
        int, typer.Option(min=2, max=10_000, metavar="N", help=tr("How many values."))
    ] = 11,
    figure: FigureName = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.present.sweep import sweep_table

    with opened_system(file, diagram) as system:
        sweeper = sweeper_for(
            system, parameter=parameter, block=block, law=law, low=low, high=high, figure=figure
        )
        swept = sweeper.run(sweeper.default_values(points))
        exact = system.exact
    warn_of_negation(file, system)
    if json:
        columns = {
            "value": swept.values,
            "reliability": swept.reliability,
            "unreliability": swept.unreliability,
        }
        columns |= {} if swept.mttf is None else {"mttf": swept.mttf}
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        print_json({"parameter": sweeper.sweep.parameter, "exact": exact, "points": rows})
    else:
        print_sections([sweep_table(sweeper, swept)])
