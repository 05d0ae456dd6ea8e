"""`rbd markov`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import (
    Crews,
    DiagramName,
    Failed,
    File,
    Json,
    Times,
    Working,
    opened_system,
)
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.markov import Markov
    from rbd_editor.analysis.system import System
    from rbd_editor.model.project import Project

HELP = tr("State probabilities, R, A, MTTF and steady state, from a Markov chain.")

_OVERALL = (
    *("mttf", "steady", "steady_unavailability", "failure_frequency", "mtbf", "mean_up_time"),
    *("mean_down_time", "crews", "transitions", "reasons", "notes", "warnings"),
)
_AT_EACH_TIME = ("reliability", "unreliability", "availability", "unavailability")


def run(
    file: File,
    time: Times = None,
    crews: Crews = None,
    failed: Failed = None,
    working: Working = None,
    explain: Annotated[
        bool, typer.Option("--explain", help=tr("Show the generator matrix and the equations."))
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("Save the chain as a drawing.")),
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.markov import markov_of
    from rbd_editor.formats.rbd import save
    from rbd_editor.present.markov import markov_working, sections_of
    from rbd_editor.present.plain_text import as_lines

    with opened_system(file, diagram, None, failed, working, time=time) as system:
        if output and output.exists() and output.samefile(file):
            raise InputError(tr("The chain would replace the project. Give -o another file."))
        drawing = _drawing(system, crews) if output else None
        result = markov_of(system, time or None, crews)
        steps = markov_working(system, result.times[0], crews) if explain else []
    if output and drawing:
        save(drawing, output)
    if json:
        data = {"diagram": system.diagram.name, "time_unit": system.project.time_unit}
        asked = {"working": as_lines(steps), "output": output and str(output)}
        print_json(data | _data(result) | {key: value for key, value in asked.items() if value})
    else:
        print_sections(sections_of(system, result) + steps)
        if output:
            print(tr("Wrote {path}", path=output))


def _drawing(system: "System", crews: int | None) -> "Project":
    from rbd_editor.analysis.markov import chain_diagram
    from rbd_editor.model.project import Project

    project = system.project
    return Project(
        title=project.title,
        time_unit=project.time_unit,
        mission_time=project.mission_time,
        diagrams=(chain_diagram(system, crews=crews),),
    )


def _data(result: "Markov") -> dict[str, Any]:
    points = [
        {"time": time}
        | {name: float(getattr(result, name)[i]) for name in _AT_EACH_TIME}
        | {"states": dict(zip(result.states, result.probabilities[:, i].tolist(), strict=True))}
        for i, time in enumerate(result.times.tolist())
    ]
    columns = result.states, result.names, result.up.tolist(), result.steady_probabilities.tolist()
    states = {
        state: {"name": name, "up": up, "steady": steady}
        for state, name, up, steady in zip(*columns, strict=True)
    }
    return {name: getattr(result, name) for name in _OVERALL} | {"points": points, "states": states}
