"""The studies that plan a test: to demonstrate a target, or to accept or reject a product."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Number, Probability
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.life_tests import (
    Elapsed,
    FailureCount,
    FailureTime,
    Level,
    TestTime,
    UnitCount,
)

Risk = Annotated[Number, Field(ge=1e-15, lt=0.5)]
_ALLOWED = About(
    mark("Failures allowed"), Dimension.COUNT, help=mark("The most with which the test is passed.")
)


class DemonstrationStudy(Study):
    """The target is `mtbf` or `reliability`. Of `units` and `test_time`, one gives the other."""

    kind: Literal["demonstration"] = "demonstration"
    mtbf: Annotated[
        TestTime | None, About(mark("MTBF"), Dimension.TIME, help=mark("The MTBF to demonstrate."))
    ] = None
    reliability: Annotated[
        Level | None,
        About(
            mark("Reliability"), Dimension.PROBABILITY, help=mark("The reliability to demonstrate.")
        ),
    ] = None
    time: Annotated[
        TestTime | None,
        About(mark("At time"), Dimension.TIME, help=mark("The time for which the target holds.")),
    ] = None
    shape: Annotated[
        Annotated[Number, Field(ge=0.01, le=100)] | None,
        About(
            mark("Weibull shape"),
            symbol="β",
            help=mark("Known beforehand. It lets a longer test stand in for more units."),
        ),
    ] = None
    confidence: Annotated[
        Level,
        About(
            mark("Confidence"),
            Dimension.PROBABILITY,
            help=mark("The least chance that a product at the target fails the test."),
        ),
    ] = 0.9
    failures: Annotated[FailureCount, _ALLOWED] = 0
    units: Annotated[
        UnitCount | None, About(mark("Units"), Dimension.COUNT, help=mark("How many are tested."))
    ] = None
    test_time: Annotated[
        TestTime | None,
        About(mark("Test time"), Dimension.TIME, help=mark("How long each unit is tested.")),
    ] = None

    title = mark("Demonstration test")


class AcceptanceStudy(Study):
    """With `failures`, and `units` or `total_time`, that plan is assessed and none is sought."""

    kind: Literal["acceptance"] = "acceptance"
    plan: Literal["attributes", "fixed", "sequential"]
    good_share: Annotated[
        Probability | None,
        About(
            mark("Good lot"),
            Dimension.PROBABILITY,
            "p₀",
            mark("The share that fails in a lot that should be accepted (AQL)."),
        ),
    ] = None
    bad_share: Annotated[
        Probability | None,
        About(
            mark("Bad lot"),
            Dimension.PROBABILITY,
            "p₁",
            mark("The share that fails in a lot that should be rejected (LTPD)."),
        ),
    ] = None
    good_mtbf: Annotated[
        TestTime | None,
        About(mark("Good MTBF"), Dimension.TIME, "θ₀", mark("The MTBF that should be accepted.")),
    ] = None
    bad_mtbf: Annotated[
        TestTime | None,
        About(mark("Bad MTBF"), Dimension.TIME, "θ₁", mark("The MTBF that should be rejected.")),
    ] = None
    producer_risk: Annotated[
        Risk,
        About(
            mark("Producer's risk"),
            Dimension.PROBABILITY,
            "α",
            mark("The greatest chance of rejecting a good product."),
        ),
    ] = 0.1
    consumer_risk: Annotated[
        Risk,
        About(
            mark("Consumer's risk"),
            Dimension.PROBABILITY,
            "β",
            mark("The greatest chance of accepting a bad product."),
        ),
    ] = 0.1
    units: Annotated[
        UnitCount | None,
        About(mark("Sample size"), Dimension.COUNT, "n", mark("How many of a lot are tested.")),
    ] = None
    total_time: Annotated[
        TestTime | None,
        About(mark("Total time"), Dimension.TIME, help=mark("The test's length, over all units.")),
    ] = None
    failures: Annotated[FailureCount | None, _ALLOWED] = None
    wald: bool = Field(default=False, strict=True)
    elapsed: Annotated[
        Elapsed | None,
        About(
            mark("Time so far"),
            Dimension.TIME,
            help=mark("The total time of all units. Left empty, it is that of the last failure."),
        ),
    ] = None
    failure_times: tuple[FailureTime, ...] = Field(default=(), max_length=limits.TABLE_ROWS)

    title = mark("Acceptance test")
