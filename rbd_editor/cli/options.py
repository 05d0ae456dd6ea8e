"""The arguments that several commands share, and the opening of their file."""

import contextlib
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.system import System
    from rbd_editor.model.project import Project

File = Annotated[
    Path, typer.Argument(metavar="FILE", help=tr("A project, or a file that rbd import reads."))
]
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


def warn(file: Path, texts: Sequence[str]) -> None:
    for text in texts:
        print(tr("rbd: warning: {file}: {text}", file=file, text=text), file=sys.stderr)


def refuse_overwriting(output: Path, *inputs: Path) -> None:
    if output.exists() and any(path.exists() and path.samefile(output) for path in inputs):
        raise InputError(tr("{file} is being read. Give -o another name.", file=output))


def save_project(project: "Project", output: Path) -> None:
    """Never under the name of another program's file, which may be the very one that was read."""
    from rbd_editor.formats.exchange.catalogue import has_foreign_name
    from rbd_editor.formats.rbd import save

    if has_foreign_name(output):
        raise InputError(
            tr("{file}: a project ends in .rbd. For other formats, use rbd export.", file=output)
        )
    save(project, output)


def opened_project(file: Path, time: float | None = None) -> "Project":
    """For a command that lists no problems of a diagram. It warns of laws that are out of date."""
    from rbd_editor.analysis.tied_laws import stale_texts

    project = _read(file, time)
    warn(file, list(stale_texts(project)))
    return project


def _read(file: Path, time: float | Sequence[float] | None, age: float | None = None) -> "Project":
    from rbd_editor.cli.networks import naming_terminals
    from rbd_editor.cli.tables import naming_options
    from rbd_editor.formats.exchange.importing import import_for

    with naming_options(of_import=True), naming_terminals():
        imported = import_for(file, [time] if isinstance(time, int | float) else time or (), age)
    warn(file, imported.notes)
    return imported.project


@contextlib.contextmanager
def opened_system(
    file: Path,
    diagram: str | None,
    method: str | None = None,
    failed: list[str] | None = None,
    working: list[str] | None = None,
    *,
    time: float | Sequence[float] | None = None,
    age: float | None = None,
) -> Iterator["System"]:
    """Any error inside names the file. Warnings go to standard error at the end.

    Another program's file is read for the `time` and `age` at which figures are wanted.
    """
    from rbd_editor.analysis.evaluation import estimate_warning
    from rbd_editor.analysis.system import System
    from rbd_editor.present.results import warnings_section
    from rbd_editor.present.sections import Note

    project = _read(file, time, age)
    try:
        system = System(project, diagram, method=method, failed=failed or (), working=working or ())
        yield system
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None
    if system.solver.estimated:
        warn(file, [estimate_warning()])
    warn(file, [sampling.text for sampling in system.solver.samplings.values()])
    if system.problems:
        notes = warnings_section(system.problems, _MOST_WARNINGS).items
        warn(file, [note.text for note in notes if isinstance(note, Note)])


def warn_of_negation(file: Path, system: "System") -> None:
    """For the commands whose R and Q then mean something else."""
    from rbd_editor.analysis.coherence import coherence_warning

    if not system.coherent:
        warn(file, [coherence_warning(system.nest)])


def number(metavar: str, help_: str) -> Any:
    return typer.Option(metavar=metavar, help=help_)
