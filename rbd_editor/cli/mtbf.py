"""`rbd mtbf`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("The MTBF that a life test shows, with its confidence limits.")


def run(
    units: Annotated[
        int | None, typer.Option(metavar="N", help=tr("How many started the test together."))
    ] = None,
    failure: Annotated[
        list[float] | None,
        typer.Option(metavar="T", help=tr("A time of failure, from the start. May repeat.")),
    ] = None,
    duration: Annotated[
        float | None,
        typer.Option(metavar="T", help=tr("Without it, the test ended at its last failure.")),
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help=tr("Failed units were replaced at once."))
    ] = False,
    total_time: Annotated[
        float | None,
        typer.Option(metavar="T", help=tr("The time of all units together, in place of --units.")),
    ] = None,
    failures: Annotated[
        int | None, typer.Option(metavar="R", help=tr("How many failed in the total time."))
    ] = None,
    terminated: Annotated[
        str | None, typer.Option(metavar="time|failure", help=tr("What ended the total time."))
    ] = None,
    confidence: Annotated[float, typer.Option(metavar="C", help=tr("Of the limits."))] = 0.9,
    time: Annotated[
        float | None, typer.Option(metavar="T", help=tr("Also give R at this time."))
    ] = None,
    json: Json = False,
) -> None:
    from rbd_editor.lifedata.inputs import study_of
    from rbd_editor.lifedata.life_test import life_test_for
    from rbd_editor.model.studies.life_tests import LifeTestStudy
    from rbd_editor.present.life_test import life_test_sections

    study = study_of(
        LifeTestStudy,
        failure or (),
        units=units,
        duration=duration,
        replace=replace,
        total_time=total_time,
        failures=failures,
        terminated=terminated,
        confidence=confidence,
        time=time,
    )
    result = life_test_for(study)
    if not json:
        print_sections(life_test_sections(study, result, time))
        return
    more = {"rate": result.rate}
    if time:
        more |= {
            "reliability": result.reliability(time),
            "unreliability": result.unreliability(time),
        }
    print_json(dataclasses.asdict(result) | {k: dataclasses.asdict(v) for k, v in more.items()})
