"""The studies that draw a failure rate or a reliability from the outcome of a test."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, NonNegative, Positive, Record, Whole
from rbd_editor.model.studies.base import BlockStudy, Target

# Past this, a float no longer tells one count from the next.
MOST_UNITS = 10**15
MOST_FAILURES = 10**9

TestTime = Annotated[Positive, Field(ge=1 / limits.TIME, le=limits.TIME)]
Elapsed = Annotated[NonNegative, Field(le=limits.TIME)]
UnitCount = Annotated[Whole, Field(ge=1, le=MOST_UNITS)]
FailureCount = Annotated[Whole, Field(le=MOST_FAILURES)]
Level = Annotated[Target, Field(ge=1e-15)]
TOTAL_TIME = About(
    mark("Total time"), Dimension.TIME, help=mark("The running times of all units, added up.")
)
FAILURES = About(mark("Failures"), Dimension.COUNT, help=mark("How many failures the test saw."))


class FailureTime(Record):
    time: Annotated[Elapsed, About(mark("Time of failure"), Dimension.TIME)]


class LifeTestStudy(BlockStudy):
    """It has `units` and their `failure_times`, or a `total_time`. `block` is the one to change."""

    kind: Literal["life_test"] = "life_test"
    units: Annotated[
        UnitCount | None,
        About(mark("Units"), Dimension.COUNT, help=mark("How many started the test together.")),
    ] = None
    replace: bool = Field(default=False, strict=True)
    duration: Annotated[
        TestTime | None,
        About(
            mark("Ended at"),
            Dimension.TIME,
            help=mark("The set length of the test. Left empty, it ended at its last failure."),
        ),
    ] = None
    failure_times: tuple[FailureTime, ...] = Field(default=(), max_length=limits.TABLE_ROWS)
    total_time: Annotated[TestTime | None, TOTAL_TIME] = None
    failures: Annotated[FailureCount | None, FAILURES] = None
    terminated: Literal["time", "failure"] | None = None
    confidence: Annotated[
        Level,
        About(
            mark("Confidence"),
            Dimension.PROBABILITY,
            help=mark("Of the one-sided limit, and of the two-sided interval."),
        ),
    ] = 0.9
    time: Annotated[
        TestTime | None,
        About(mark("R at"), Dimension.TIME, help=mark("The time for which R is given.")),
    ] = None
    use: Literal["limit", "estimate"] = "limit"

    title = mark("Life test")
