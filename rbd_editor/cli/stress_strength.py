"""`rbd stress-strength`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, Json, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.laws.base import Law

HELP = tr("The chance that a strength exceeds a stress, and the safety margin.")
_Law = Annotated[str | None, typer.Option(metavar="LAW", help=tr("Such as normal,mean=300,sd=40."))]


def run(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help=tr("A project file."))] = None,
    block: Annotated[str | None, typer.Option(metavar="ID", help=tr("A block of FILE."))] = None,
    stress: _Law = None,
    strength: _Law = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.laws.catalogue import StressStrength
    from rbd_editor.laws.named import resolve
    from rbd_editor.lifedata.stress_strength import interference_of
    from rbd_editor.model.parsing import parse
    from rbd_editor.present.stress_strength import stress_strength_sections

    if file and not (stress or strength):
        law = _law_of_block(file, diagram, block)
    elif stress and strength and not (file or block or diagram):
        parts = {"stress": _written(stress), "strength": _written(strength)}
        law = resolve(parse(StressStrength, parts), {})
    else:
        raise InputError(tr("Give either FILE and --block, or --stress and --strength."))
    if json:
        print_json(dataclasses.asdict(interference_of(law)))
    else:
        print_sections(stress_strength_sections(law))


def _law_of_block(file: Path, diagram: str | None, block: str | None) -> "Law":
    from rbd_editor.design.subjects import block_named, life_of
    from rbd_editor.lifedata.stress_strength import parts_of

    project, place = opened_project(file), str(file)
    try:
        found = block_named(project, project.diagram(diagram), block)
        place += ": " + tr('block "{id}"', id=found.id)
        parts_of(law := project.resolve(life_of(found)))
    except RbdError as error:
        raise RbdError(f"{place}: {error}") from None
    return law


def _written(text: str) -> dict[str, Any]:
    kind, *parameters = text.split(",")
    law: dict[str, Any] = {"kind": kind.strip()}
    for name, _, value in (parameter.partition("=") for parameter in parameters):
        try:
            law[name.strip()] = float(value)
        except ValueError:
            message = tr('Write a law as normal,mean=300,sd=40, not "{text}".', text=text[:60])
            raise InputError(message) from None
    return law
