"""`rbd export`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli.options import DiagramName, File, Json, opened_system, refuse_overwriting, warn
from rbd_editor.cli.output import print_json
from rbd_editor.common.i18n import tr

HELP = tr("Write the diagram as a picture, or for another program.")
_PICTURES = (".png", ".svg")


def run(
    file: File,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT.EXT", help=tr("Its extension names the format.")
        ),
    ],
    diagram: DiagramName = None,
    parts_list: Annotated[
        bool, typer.Option("--parts-list", help=tr("Write just the parts, also to an xlsx."))
    ] = False,
    json: Json = False,
) -> None:
    from rbd_editor.formats.exchange.exporting import export_file, writer_for

    refuse_overwriting(output, file)
    if not ((is_picture := output.suffix.lower() in _PICTURES) or parts_list):
        writer_for(output, _PICTURES)
    notes: Sequence[str] = ()
    with opened_system(file, diagram) as system:
        if parts_list:
            from rbd_editor.formats.parts_list.api import export_parts

            notes = export_parts(system.project, output, diagram=diagram)
        elif is_picture:
            from rbd_editor.report.api import write_picture

            write_picture(system.project, output, diagram=diagram)
        else:
            notes = export_file(system.project, output, diagram=diagram)
    warn(output, notes)
    if json:
        print_json({"output": str(output), "notes": notes})
    else:
        print(tr("Wrote {path}", path=output))
