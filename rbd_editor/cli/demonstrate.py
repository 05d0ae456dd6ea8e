"""`rbd demonstrate`."""

import dataclasses
from typing import Annotated

from rbd_editor.cli.options import Json, number
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.i18n import tr

HELP = tr("The test time or the number of units that demonstrates an MTBF or a reliability.")


def run(
    mtbf: Annotated[float | None, number("M", tr("The MTBF to demonstrate."))] = None,
    reliability: Annotated[float | None, number("R", tr("The reliability to demonstrate."))] = None,
    time: Annotated[float | None, number("T", tr("The time for which R holds."))] = None,
    shape: Annotated[float | None, number("B", tr("The Weibull shape, if known."))] = None,
    units: Annotated[int | None, number("N", tr("Find the test time for so many units."))] = None,
    test_time: Annotated[float | None, number("T", tr("Find the units for this time."))] = None,
    failures: Annotated[int, number("C", tr("The most with which the test is passed."))] = 0,
    confidence: Annotated[float, number("C", tr("With which the target is shown."))] = 0.9,
    json: Json = False,
) -> None:
    from rbd_editor.lifedata.demonstration import demonstration_for
    from rbd_editor.lifedata.inputs import study_of
    from rbd_editor.model.studies.demonstrating import DemonstrationStudy
    from rbd_editor.present.demonstration import demonstration_sections

    target = {"mtbf": mtbf, "reliability": reliability, "time": time, "shape": shape}
    test = {"units": units, "test_time": test_time, "failures": failures, "confidence": confidence}
    study = study_of(DemonstrationStudy, (), **target, **test)
    result = demonstration_for(study)
    if json:
        print_json(dataclasses.asdict(result))
    else:
        print_sections(demonstration_sections(study, result))
