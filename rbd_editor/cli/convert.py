"""`rbd convert`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system, refuse_overwriting, warn
from rbd_editor.cli.output import print_json
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

HELP = tr("Turn a block diagram or a fault tree into the other, or into a Petri net.")


class Target(StrEnum):
    FAULT_TREE = "fault-tree"
    BLOCK_DIAGRAM = "block-diagram"
    PETRI_NET = "petri-net"


def run(
    file: File,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("The project to write."))
    ],
    to: Annotated[
        Target | None, typer.Option(help=tr("Default: a tree of blocks, and blocks of a tree."))
    ] = None,
    no_repair: Annotated[
        bool, typer.Option("--no-repair", help=tr("Leave the repairs out of a Petri net."))
    ] = False,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.converting.api import to_block_diagram, to_fault_tree, to_petri_net
    from rbd_editor.analysis.converting.to_net import caveat_of
    from rbd_editor.formats.rbd import save

    refuse_overwriting(output, file)
    if output.suffix.lower() != ".rbd":
        raise InputError(
            tr("{file}: a project ends in .rbd. For other formats, use rbd export.", file=output)
        )
    with opened_system(file, diagram) as system:
        to = to or (Target.BLOCK_DIAGRAM if system.is_tree else Target.FAULT_TREE)
        if to is Target.PETRI_NET:
            project = to_petri_net(system.project, diagram, repair=not no_repair)
            if (net := project.diagram(diagram)) is not system.diagram and caveat_of(net):
                warn(file, [caveat_of(net)])
        elif no_repair:
            raise InputError(tr("--no-repair goes with --to petri-net."))
        else:
            convert = to_fault_tree if to is Target.FAULT_TREE else to_block_diagram
            project = convert(system.project, diagram)
    save(project, output)
    if json:
        print_json({"output": str(output), "diagram": system.diagram.name, "to": to.value})
    else:
        print(tr("Wrote {path}", path=output))
