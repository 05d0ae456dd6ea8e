"""`rbd cuts` and `rbd paths`."""

from collections.abc import Callable
from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, Time, opened_system
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = {
    "cuts": tr("The minimal sets of blocks whose failure fails the system."),
    "paths": tr("The minimal sets of blocks that keep the system working."),
}


def command(cuts: bool) -> Callable[..., None]:
    def run(
        file: File,
        max_order: Annotated[
            int | None, typer.Option(metavar="K", help=tr("Only sets of at most this many blocks."))
        ] = None,
        limit: Annotated[int, typer.Option(metavar="N", help=tr("How many to list."))] = 100,
        time: Time = None,
        diagram: DiagramName = None,
        json: Json = False,
    ) -> None:
        from rbd_editor.analysis.coherence import NotCoherentError
        from rbd_editor.analysis.minimal_sets import minimal_sets_of
        from rbd_editor.analysis.nets.as_tree import with_blocks
        from rbd_editor.present.minimal_sets import report_section, sets_section

        result, reason = None, None
        with opened_system(file, diagram, time=time) as opened:
            system = with_blocks(opened)
            try:
                result = minimal_sets_of(system, cuts, time, max_order, limit)
            except NotCoherentError as error:
                reason = str(error)
        if json:
            names = ("time", "max_order", "count", "sets", "probabilities", "shares")
            extra = {"single_points_of_failure": result and result.alone} if cuts else {}
            figures = {name: result and getattr(result, name) for name in names}
            print_json(figures | extra | ({"reason": reason} if reason else {}))
        else:
            print_sections(
                [sets_section(system, result) if result else report_section(system, cuts)]
            )

    return run
