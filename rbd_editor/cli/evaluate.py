"""`rbd evaluate`."""

from typing import TYPE_CHECKING, Annotated, Any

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

if TYPE_CHECKING:
    from rbd_editor.analysis.evaluation import Evaluation
    from rbd_editor.lifedata.system_band import SystemBand

HELP = tr("Reliability, unreliability, density and hazard at given times.")


def run(
    file: File,
    time: Annotated[
        list[float] | None,
        typer.Option(metavar="T", help=tr("May repeat. Default: the mission time.")),
    ] = None,
    method: Annotated[
        str | None,
        typer.Option(metavar="auto|decomposition|truth-table", help=tr("All are exact.")),
    ] = None,
    failed: Failed = None,
    working: Working = None,
    age: Annotated[
        float | None,
        typer.Option(metavar="T", help=tr("The mission starts at this age, given survival.")),
    ] = None,
    require: Annotated[
        float | None,
        typer.Option(metavar="R", help=tr("Exit with 1 if the reliability is below this.")),
    ] = None,
    confidence: Annotated[
        float | None,
        typer.Option(metavar="C", help=tr("Of the bounds from tied data. Default: the studies'.")),
    ] = None,
    explain: Annotated[bool, typer.Option("--explain", help=tr("Show the steps taken."))] = False,
    pivot: Annotated[
        str | None, typer.Option(metavar="ID", help=tr("Explain, decomposing on this block first."))
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.evaluation import evaluate_system
    from rbd_editor.present.band import band_or_reason, band_section
    from rbd_editor.present.baseline import baseline_section
    from rbd_editor.present.mission import bounds_notes, mission_section
    from rbd_editor.present.results import age_section
    from rbd_editor.present.sections import Section

    with opened_system(file, diagram, method, failed, working, time=time, age=age) as system:
        project = system.project
        result = evaluate_system(system, time or None, age)
        # The file's requirement is for its own mission, from new.
        own_mission = not time and age is None
        required = system.required if require is None and own_mission else require
        met = required is None or bool(result.meets(required).all())
        sections = [mission_section(result, project.time_unit, required)]
        if notes := bounds_notes(result, project.time_unit):
            sections.append(Section(tr("Bounds"), tuple(notes)))
        band = band_or_reason(system, result.times, age, confidence)
        sections += filter(None, [band_section(band, project.time_unit)])
        explanation = None
        if explain or pivot:
            from rbd_editor.present.api import explain_system

            explanation = explain_system(system, (age or 0) + result.times[0], pivot)
        baseline = system.baseline()
        pinned = evaluate_system(baseline, result.times, age) if baseline and json else None
        if own_mission and not json:
            sections += filter(None, [age_section(system), baseline_section(system)])
    warn_of_negation(file, system)
    if json:
        data: dict[str, Any] = {
            "diagram": system.diagram.name,
            "time_unit": project.time_unit,
            "method": system.method,
            "exact": result.exact,
            "simulated": bool(result.simulated),
            "coherent": result.coherent,
            "age": age,
            "points": _points(result),
            "band": None if band is None or isinstance(band, str) else _band(band),
            "baseline": {"points": _points(pinned)} if pinned else None,
            "requirement": None if required is None else {"reliability": required, "met": met},
            "warnings": result.warnings,
        }
        if explanation:
            data["working"] = str(explanation).splitlines()
            data |= {"formula": explanation.formula, "latex": explanation.latex}
        print_json(data)
    else:
        print_sections(sections + (explanation.sections if explanation else []))
    if require is not None and not met:
        raise typer.Exit(1)


def _band(band: "SystemBand") -> dict[str, Any]:
    names = "reliability_bounds", "unreliability_bounds"
    points = [
        {"time": time} | {name: getattr(band, name)[:, i].tolist() for name in names}
        for i, time in enumerate(band.times)
    ]
    return {"confidence": band.confidence, "studies": band.studies, "points": points}


def _points(result: "Evaluation") -> list[dict[str, Any]]:
    from rbd_editor.present.mission import FIGURES

    bounds = () if result.exact else ("reliability_bounds", "unreliability_bounds")
    return [
        {"time": time}
        | {name: getattr(result, name)[..., i].tolist() for name in (*FIGURES, *bounds)}
        for i, time in enumerate(result.times)
    ]
