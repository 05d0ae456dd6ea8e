"""`rbd acceptance`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import Json, number
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("A sampling plan, or a fixed-time or sequential MTBF test, with its true risks.")


def run(
    plan: Annotated[str, typer.Argument(metavar="attributes|fixed|sequential")],
    good: Annotated[float, number("X", tr("The share that fails, or the MTBF, to accept."))],
    bad: Annotated[float, number("X", tr("The share that fails, or the MTBF, to reject."))],
    producer_risk: Annotated[float, number("A", tr("Of rejecting the good product."))] = 0.1,
    consumer_risk: Annotated[float, number("B", tr("Of accepting the bad product."))] = 0.1,
    units: Annotated[int | None, number("N", tr("Assess a sample of this size."))] = None,
    total_time: Annotated[float | None, number("T", tr("Assess a test of this length."))] = None,
    failures: Annotated[int | None, number("C", tr("Allowed by the plan to assess."))] = None,
    wald: Annotated[
        bool, typer.Option("--wald", help=tr("Take Wald's lines, whatever their true risks."))
    ] = False,
    failure: Annotated[
        list[float] | None,
        number("T", tr("The total time at a failure of the sequential test. May repeat.")),
    ] = None,
    elapsed: Annotated[float | None, number("T", tr("Its total time so far."))] = None,
    json: Json = False,
) -> None:
    from rbd_editor.common.budget import Budget
    from rbd_editor.lifedata.acceptance import acceptance_for, acceptance_study
    from rbd_editor.present.acceptance import acceptance_sections, characteristic, qualities_to_show

    risks = {"producer_risk": producer_risk, "consumer_risk": consumer_risk}
    given = {"units": units, "total_time": total_time, "failures": failures}
    course = {"wald": wald, "failure_times": failure or (), "elapsed": elapsed}
    study = acceptance_study(plan, good, bad, **risks, **given, **course)
    result = acceptance_for(study, Budget())
    if json:
        x = qualities_to_show(study)
        keys, columns = ("quality", "accepted", "rejected", "mean_time"), characteristic(result, x)
        curve = {key: column.tolist() for key, column in zip(keys, (x, *columns), strict=False)}
        print_json(dataclasses.asdict(result) | {"characteristic": curve})
    else:
        print_sections(acceptance_sections(study, result))
