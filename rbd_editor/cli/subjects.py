"""What `rbd allocate` and `rbd improve` have in common: a table or a project, and its study."""

import contextlib
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from rbd_editor.cli.options import opened_project
from rbd_editor.common.errors import InputError, RbdError, with_suggestion
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.design.allocation.result import Figures
    from rbd_editor.model.project import Project
    from rbd_editor.model.studies.allocation import AllocationStudy, ImprovementStudy

_Study = TypeVar("_Study", "AllocationStudy", "ImprovementStudy")

Subject = Annotated[
    Path,
    typer.Argument(metavar="TABLE-or-FILE", help=tr("A table of items in series, or a project.")),
]
Target = Annotated[
    float | None,
    typer.Option(
        metavar="R", help=tr("The reliability to reach. Default: the study's, or the required one.")
    ),
]
Locks = Annotated[
    list[str] | None,
    typer.Option("--lock", metavar="NAME", help=tr("Keep this one as it is. May repeat.")),
]
StudyName = Annotated[
    str | None,
    typer.Option(
        "--study", metavar="NAME", help=tr("Take the inputs from this study of the project.")
    ),
]
InputsTable = Annotated[
    Path | None,
    typer.Option("--inputs", metavar="TABLE", help=tr("Inputs for the project's blocks, by name.")),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="OUT.rbd", help=tr("Save the project with its laws scaled.")
    ),
]


def project_in(file: Path, *for_projects: object, time: float | None) -> "Project | None":
    """None for a table, which takes none of the options that are only `for_projects`."""
    from rbd_editor.formats.exchange.importing import holds_a_model

    if holds_a_model(file):
        return opened_project(file, time)
    if any(for_projects):
        raise InputError(
            tr("{file}: --diagram, --study, --inputs and --output need a project.", file=file)
        )
    return None


@contextlib.contextmanager
def about(file: Path) -> Iterator[None]:
    try:
        yield
    except RbdError as error:
        raise RbdError(f"{file}: {error}") from None


def saved_study(
    file: Path, project: "Project", kind: type[_Study], name: str | None, diagram: str | None
) -> _Study | None:
    """The one that is named, or else the only one of the diagram."""
    if name is not None:
        if not isinstance(named := project.study(name), kind):
            raise InputError(tr('The study "{name}" is of another kind.', name=name))
        if diagram not in (None, named.diagram):
            raise InputError(tr('The study "{name}" is not about that diagram.', name=name))
        return named
    top = project.diagram(diagram).name
    studies = [s for s in project.studies if isinstance(s, kind) and s.diagram == top]
    if len(studies) > 1:
        names = ", ".join(study.name for study in studies)
        raise InputError(tr("Choose a study with --study: {names}.", names=names))
    for study in studies:
        text = tr('The inputs are those of the study "{name}".', name=study.name)
        print(tr("rbd: note: {file}: {text}", file=file, text=text), file=sys.stderr)
    return studies[0] if studies else None


def study_keys(
    project: "Project | None", study: "_Study | None", diagram: str | None
) -> dict[str, Any]:
    if study:
        return dict(study)
    return {"name": "-", "diagram": project.diagram(diagram).name if project else None}


def settings(
    project: "Project | None", study: "_Study | None", target: float | None, time: float | None
) -> dict[str, Any]:
    if target is None:
        target = study.target if study else project.required_reliability if project else None
    if target is None:
        raise InputError(tr("Give the reliability to reach with --target."))
    return {"target": target, "time": study.time if study and time is None else time}


def with_locks(project: "Project | None", study: _Study, names: Sequence[str]) -> _Study:
    from rbd_editor.design.allocation.parts import PartFinder
    from rbd_editor.model.parsing import parse

    if not names:
        return study
    if project and study.diagram:
        find = PartFinder(project, study.diagram)
        places = {place for name in names for place in find(name).places}
        rows: list[Any] = [
            r.replaced(locked=r.locked or study.place_of(r) in places) for r in study.inputs
        ]
        parts = {part.key: part.places for part in map(find, names)}.values()
        known = set(map(study.place_of, study.inputs))
        rows += [
            {"diagram": at[0][0], "block": at[0][1], "locked": True}
            for at in parts
            if known.isdisjoint(at)
        ]
        return parse(type(study), dict(study) | {"inputs": rows})
    known_names = [item.name for item in study.items]
    for name in (name for name in names if name not in known_names):
        raise InputError(
            with_suggestion(tr('There is no item "{name}".', name=name), name, known_names)
        )
    items = tuple(item.replaced(locked=item.locked or item.name in names) for item in study.items)
    return study.replaced(items=items)


def figures_json(figures: "Figures") -> dict[str, Any]:
    names = "reliability", "unreliability", "present_reliability", "present_unreliability"
    return {name: getattr(figures, name) for name in names}
