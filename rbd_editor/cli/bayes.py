"""`rbd bayes`."""

import dataclasses
from typing import Annotated

import typer

from rbd_editor.cli.options import Json, number
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr(
    "Update a failure rate or a reliability with a test. With no prior given, it is Jeffreys'."
)


def run(
    figure: Annotated[str, typer.Argument(metavar="rate|reliability")],
    failures: Annotated[int, number("R", tr("How many failures the test saw."))],
    total_time: Annotated[float | None, number("T", tr("Of the test of a rate."))] = None,
    units: Annotated[int | None, number("N", tr("The trials of a reliability."))] = None,
    mean: Annotated[float | None, number("X", tr("The prior's mean."))] = None,
    worst: Annotated[
        float | None, number("X", tr("The prior's percentile, on the bad side."))
    ] = None,
    certainty: Annotated[float, number("P", tr("The prior chance of no worse than that."))] = 0.95,
    prior_failures: Annotated[
        float | None, number("A", tr("What the prior is worth, in place of --mean."))
    ] = None,
    prior_time: Annotated[float | None, number("T", tr("With those, for a rate."))] = None,
    prior_successes: Annotated[float | None, number("B", tr("Or, for a reliability."))] = None,
    confidence: Annotated[float, number("C", tr("The credibility of the limits."))] = 0.9,
    json: Json = False,
) -> None:
    from rbd_editor.lifedata.bayes import bayes
    from rbd_editor.present.bayes import bayes_sections

    result = bayes(
        figure,
        failures=failures,
        total_time=total_time,
        units=units,
        mean=mean,
        worst=worst,
        certainty=certainty,
        prior_failures=prior_failures,
        prior_time=prior_time,
        prior_successes=prior_successes,
        confidence=confidence,
    )
    if json:
        print_json(dataclasses.asdict(result))
    else:
        print_sections(bayes_sections(result))
