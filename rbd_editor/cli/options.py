"""The arguments that several commands share, and the opening of their file."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.system import System
    from rbd_editor.model.project import Project

File = Annotated[Path, typer.Argument(metavar="FILE", help=tr("A project file."))]
DiagramName = Annotated[
    str | None, typer.Option("--diagram", metavar="NAME", help=tr("Default: the first diagram."))
]
Json = Annotated[bool, typer.Option("--json", help=tr("Print one JSON object, in full precision."))]
Time = Annotated[
    float | None, typer.Option("--time", metavar="T", help=tr("Default: the mission time."))
]
Times = Annotated[
    list[float] | None,
    typer.Option("--time", metavar="T", help=tr("May repeat. Default: the mission time.")),
]
Crews = Annotated[
    int | None,
    typer.Option(
        "--crews", metavar="N", help=tr("Repairs that can run at once. Default: as in the project.")
    ),
]
Failed = Annotated[
    list[str] | None, typer.Option(metavar="ID", help=tr("Force this block failed. May repeat."))
]
Working = Annotated[
    list[str] | None, typer.Option(metavar="ID", help=tr("Force this block working. May repeat."))
]
_MOST_WARNINGS = 20


def opened_project(file: Path) -> "Project":
    """For a command that lists no problems of a diagram. It warns of laws that are out of date."""
    from rbd_editor.analysis.tied_laws import stale_texts
    from rbd_editor.formats.rbd import load

    project = load(file)
    for text in stale_texts(project):
        print(tr("rbd: warning: {file}: {text}", file=file, text=text), file=sys.stderr)
    return project


@contextlib.contextmanager
def opened_system(
    file: Path,
    diagram: str | None,
    method: str | None = None,
    failed: list[str] | None = None,
    working: list[str] | None = None,
) -> Iterator["System"]:
    """Any error inside names the file. Warnings go to standard error at the end."""
    from rbd_editor.analysis.evaluation import estimate_warning
    from rbd_editor.analysis.system import System
    from rbd_editor.formats.rbd import load
    from rbd_editor.present.results import warnings_section
    from rbd_editor.present.sections import Note

    project = load(file)
    try:
        system = System(project, diagram, method=method, failed=failed or (), working=working or ())
        yield system
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None
    if system.solver.estimated:
        print(
            tr("rbd: warning: {file}: {text}", file=file, text=estimate_warning()), file=sys.stderr
        )
    if system.problems:
        for note in warnings_section(system.problems, _MOST_WARNINGS).items:
            assert isinstance(note, Note)
            print(tr("rbd: warning: {file}: {text}", file=file, text=note.text), file=sys.stderr)


def number(metavar: str, help_: str) -> Any:
    return typer.Option(metavar=metavar, help=help_)
