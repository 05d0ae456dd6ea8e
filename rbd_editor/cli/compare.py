"""`rbd compare`."""

import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from rbd_editor.cli.options import Json, Time, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr

HELP = tr("Several designs side by side, with the times at which their curves cross.")


def run(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE…", help=tr("Several projects, or one with several diagrams.")),
    ],
    diagram: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=tr("Take this diagram of each FILE. May repeat.")),
    ] = None,
    time: Time = None,
    json: Json = False,
) -> None:
    from rbd_editor.design.comparison import compare
    from rbd_editor.model.copying import free_labels
    from rbd_editor.present.comparison import comparison_sections

    names = free_labels(())
    projects = {names.claim(str(file)): opened_project(file, time) for file in files}
    try:
        result = compare(projects, time, diagrams=diagram or ())
    except RbdError as error:
        raise RbdError(f"{files[0]}: {error}" if len(files) == 1 else str(error)) from None
    if json:
        print_json(dataclasses.asdict(result))
    else:
        print_sections(comparison_sections(result))
