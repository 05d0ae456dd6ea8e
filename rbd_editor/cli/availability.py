"""`rbd availability`."""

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
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.availability import Availability
    from rbd_editor.analysis.long_run import Uptime
    from rbd_editor.analysis.simulation_result import Simulation

HELP = tr("Availability over time and in the long run, MTBF and downtime.")
_STEADY = ("unavailability", "failure_frequency", "mtbf", "mean_up_time", "mean_down_time")
_POINTS = ("availability", "unavailability", "mission_availability", "mission_unavailability")


def run(
    file: File,
    time: Times = None,
    since: Annotated[
        float, typer.Option(metavar="T", help=tr("The mission availability is the mean from here."))
    ] = 0,
    crews: Crews = None,
    require: Annotated[
        float | None,
        typer.Option(metavar="A", help=tr("Exit with 1 if the steady availability is below this.")),
    ] = None,
    failed: Failed = None,
    working: Working = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.availability import NeedsSimulationError, availability_by
    from rbd_editor.analysis.repair_model import RepairModel
    from rbd_editor.present.availability import sections_of

    with opened_system(file, diagram, None, failed, working, time=time) as system:
        model = RepairModel(system, crews)
        result = availability_by(model, system, time or None, since)
        met = True
        if require is not None:
            if not result.inherent:
                raise NeedsSimulationError(result.reasons["inherent"])
            met = result.inherent.meets(require)
    if json:
        requirement = None if require is None else {"steady": require, "met": met}
        data = _data(result, system.project.time_unit)
        print_json({"diagram": system.diagram.name, **data, "requirement": requirement})
    else:
        print_sections(sections_of(system, model, result, require))
    if not met:
        raise typer.Exit(1)


def _data(result: "Availability", unit: str) -> dict[str, Any]:
    return {
        "time_unit": unit,
        "exact": result.exact,
        "crews": result.crews,
        **_long_run(result.inherent, unit, _STEADY),
        "achieved": _long_run(result.achieved, unit, _STEADY[:1]),
        "operational": _long_run(result.operational, unit, _STEADY[:1]),
        "since": result.since,
        "points": [
            {"time": time} | {name: getattr(result, name)[i] for name in _POINTS}
            for i, time in enumerate(result.times)
        ],
        "simulations": [_intervals(run) for run in result.simulations],
        "downtime_shares": dict(result.downtime_shares),
        "reasons": dict(result.reasons),
        "warnings": result.warnings,
    }


def _long_run(run: "Uptime | None", unit: str, names: tuple[str, ...]) -> dict[str, Any]:
    return {
        "steady": run and run.availability,
        **{name: run and getattr(run, name) for name in (*names, "unavailability_bounds")},
        "downtime_hours_a_year": run and run.downtime_a_year(unit),
    }


def _intervals(run: "Simulation") -> dict[str, Any]:
    curve, mean = run.availability_curve, run.mission_availability
    return {
        "runs": run.runs,
        "seed": run.seed,
        "availability": [curve.low[-1], curve.high[-1]],
        "mission_availability": [mean.low, mean.high],
    }
