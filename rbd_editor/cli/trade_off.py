"""`rbd trade-off`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import DiagramName, Json, opened_project, save_project
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.analysis.availability import LongRun
    from rbd_editor.design.trade_off import TradeOff

HELP = tr("The MTBF and MTTR that reach an availability, allocated to a project's blocks.")


def run(
    target: Annotated[float, typer.Option(metavar="A", help=tr("The steady availability."))],
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help=tr("A project file."))] = None,
    least_mtbf: Annotated[
        float | None, typer.Option(metavar="T", help=tr("The shortest mean up time allowed."))
    ] = None,
    greatest_mttr: Annotated[
        float | None, typer.Option(metavar="T", help=tr("The longest mean down time allowed."))
    ] = None,
    vary: Annotated[
        str, typer.Option(metavar="repair|life", help=tr("Which of the blocks' laws to scale."))
    ] = "repair",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.rbd", help=tr("Save the allocated project.")),
    ] = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.design.trade_off import trade_off
    from rbd_editor.present.trade_off import trade_off_sections

    if not file and (output or diagram):
        raise InputError(tr("--output and --diagram need a FILE."))
    project = opened_project(file) if file else None
    try:
        result = trade_off(
            project,
            target,
            least_mtbf=least_mtbf,
            greatest_mttr=greatest_mttr,
            vary=vary,
            diagram=diagram,
        )
        if (file and not result.present) or (output and not result.allocation):
            raise InputError(result.reason)
    except RbdError as error:
        raise RbdError(f"{file}: {error}" if file else str(error)) from None
    if output and result.allocation:
        save_project(result.allocation.project, output)
    if json:
        print_json(_as_json(result))
    else:
        print_sections(trade_off_sections(result, project.time_unit if project else ""))


def _as_json(result: "TradeOff") -> dict[str, Any]:
    goal, allocation = result.goal, result.allocation

    def figures(design: "LongRun") -> dict[str, Any]:
        names = "availability", "unavailability", "mean_up_time", "mean_down_time"
        return {name: getattr(design, name) for name in names} | {"missed": goal.missed(design)}

    return dataclasses.asdict(goal) | {
        "ratio": goal.ratio,
        "present": result.present and figures(result.present),
        "allocation": allocation
        and {
            "vary": allocation.vary,
            "factor": allocation.factor,
            "binding": allocation.binding,
            **figures(allocation.design),
            "blocks": [dataclasses.asdict(block) for block in allocation.blocks],
        },
        "reason": result.reason or None,
        "warnings": result.warnings,
    }
