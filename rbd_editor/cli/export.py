"""`rbd export`."""

from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system
from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr

HELP = tr("Write the diagram as a picture.")


def run(
    file: File,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="OUT.svg|OUT.png", help=tr("The file to write.")),
    ],
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.report.api import write_picture

    with opened_system(file, diagram) as system:
        write_picture(system.project, output, diagram=diagram)
    if json:
        print_json({"output": str(output)})
    else:
        print(tr("Wrote {path}", path=output))
