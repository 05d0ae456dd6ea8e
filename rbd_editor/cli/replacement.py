"""`rbd replacement`."""

import dataclasses
from pathlib import Path
from typing import Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, Json, opened_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

HELP = tr("The age at which replacing a unit costs least, for a block or a life law.")


def run(
    preventive_cost: Annotated[
        float, typer.Option(metavar="C", help=tr("The cost of replacing a unit that still works."))
    ],
    failure_cost: Annotated[
        float, typer.Option(metavar="C", help=tr("The whole cost of a failure."))
    ],
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help=tr("A project file."))] = None,
    block: Annotated[str | None, typer.Option(metavar="ID", help=tr("A block of FILE."))] = None,
    law: Annotated[
        str | None, typer.Option(metavar="KIND", help=tr("A kind of law, in place of FILE."))
    ] = None,
    parameter: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help=tr("Of the law. May repeat."))
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.design.replacement import replacement
    from rbd_editor.design.subjects import block_named
    from rbd_editor.present.replacement import replacement_sections

    unit = label = ""
    if file and not (law or parameter):
        project = opened_project(file)
        try:
            label = block_named(project, project.diagram(diagram), block).label
            result = replacement(
                project, preventive_cost, failure_cost, block=block, diagram=diagram
            )
        except RbdError as error:
            raise RbdError(f"{file}: {error}") from None
        unit = project.time_unit
    elif law and not (file or block or diagram):
        result = replacement(_law(law, parameter or []), preventive_cost, failure_cost)
    else:
        raise InputError(tr("Give either FILE and --block, or --law and its --parameter values."))
    if json:
        curve = {"ages": result.ages.tolist(), "costs": result.costs.tolist()}
        print_json(dataclasses.asdict(result) | curve)
    else:
        print_sections(replacement_sections(result, unit, label))


def _law(kind: str, parameters: list[str]) -> dict[str, Any]:
    law: dict[str, Any] = {"kind": kind}
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        try:
            law[name.strip()] = float(value)
        except ValueError:
            message = tr('--parameter takes NAME=NUMBER, not "{text}".', text=parameter[:60])
            raise InputError(message) from None
    return law
