"""`rbd life`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import (
    DiagramName,
    Failed,
    File,
    Json,
    Working,
    opened_system,
    warn_of_negation,
)
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("MTTF, B10 and the other life figures.")


def run(
    file: File,
    reliability: Annotated[
        list[float] | None,
        typer.Option(metavar="R", help=tr("Also give the life at this reliability. May repeat.")),
    ] = None,
    until: Annotated[
        float | None,
        typer.Option(metavar="T", help=tr("End of the mean mission. Default: the mission time.")),
    ] = None,
    failed: Failed = None,
    working: Working = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.life import life_of
    from rbd_editor.present.life import life_section

    with opened_system(file, diagram, None, failed, working) as system:
        project = system.project
        in_file = [project.life_reliability] if project.life_reliability else []
        life = life_of(system, reliability or in_file, until)
    warn_of_negation(file, system)
    if json:
        about = {"diagram": system.diagram.name, "time_unit": project.time_unit}
        print_json(about | dataclasses.asdict(life))
    else:
        print_sections([life_section(life, project.time_unit)])
