"""`rbd convert`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system, refuse_overwriting
from rbd_editor.cli.output import print_json
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

HELP = tr("Turn a block diagram into its fault tree, or a fault tree into its block diagram.")


class Target(StrEnum):
    FAULT_TREE = "fault-tree"
    BLOCK_DIAGRAM = "block-diagram"


def run(
    file: File,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("The project to write."))
    ],
    to: Annotated[
        Target | None, typer.Option(help=tr("Default: whichever of the two it is not."))
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.converting.api import to_block_diagram, to_fault_tree
    from rbd_editor.formats.rbd import save

    refuse_overwriting(output, file)
    if output.suffix.lower() != ".rbd":
        raise InputError(
            tr("{file}: a project ends in .rbd. For other formats, use rbd export.", file=output)
        )
    with opened_system(file, diagram) as system:
        to = to or (Target.BLOCK_DIAGRAM if system.is_tree else Target.FAULT_TREE)
        convert = to_fault_tree if to is Target.FAULT_TREE else to_block_diagram
        project = convert(system.project, diagram)
    save(project, output)
    if json:
        print_json({"output": str(output), "diagram": system.diagram.name, "to": to.value})
    else:
        print(tr("Wrote {path}", path=output))
