"""`rbd solve`."""

from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system, warn_of_negation
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.sweep import BlockId, FigureName, LawName, ParameterName, sweeper_for
from rbd_editor.common.i18n import tr

HELP = tr("The value of one parameter at which a system figure meets a target.")


def run(
    file: File,
    parameter: ParameterName = None,
    block: BlockId = None,
    law: LawName = None,
    figure: FigureName = None,
    target: Annotated[
        float | None, typer.Option(metavar="X", help=tr("The figure to meet."))
    ] = None,
    baseline: Annotated[
        bool, typer.Option("--baseline", help=tr("Meet the figure of the file's pinned baseline."))
    ] = False,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.present.sections import Section
    from rbd_editor.present.sweep import solution_note

    with opened_system(file, diagram) as system:
        sweeper = sweeper_for(
            system,
            parameter=parameter,
            block=block,
            law=law,
            figure=figure,
            target=target,
            match_baseline=baseline if baseline or target is not None else None,
        )
        solution, exact = sweeper.solve(), system.exact
    warn_of_negation(file, system)
    if json:
        name = sweeper.sweep.parameter
        print_json(
            {
                "parameter": name,
                "value": solution.value,
                "reason": solution.reason or None,
                "exact": exact,
            }
        )
    else:
        print_sections([Section(tr("Solution"), (solution_note(sweeper, solution),))])
