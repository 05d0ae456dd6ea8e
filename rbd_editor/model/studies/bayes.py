"""The study that joins what was known before a test with its outcome."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Number
from rbd_editor.model.studies.base import BlockStudy, Target
from rbd_editor.model.studies.life_tests import (
    FAILURES,
    MOST_UNITS,
    TOTAL_TIME,
    Elapsed,
    FailureCount,
    Level,
    TestTime,
    UnitCount,
)

LEAST_WEIGHT = 0.01
_Rate = Annotated[Number, Field(ge=1 / limits.RATE, le=limits.RATE)]
_Weight = Annotated[Number, Field(ge=LEAST_WEIGHT, le=MOST_UNITS)]


class BayesStudy(BlockStudy):
    """The prior has a mean and a worst value, or its parameters; with neither it is Jeffreys'.

    `block` is the one to change. Nothing is read from it, or Apply would count the test twice.
    """

    kind: Literal["bayes"] = "bayes"
    figure: Literal["rate", "reliability"]
    mean_rate: Annotated[
        _Rate | None,
        About(mark("Mean rate"), Dimension.RATE, help=mark("The rate expected before the test.")),
    ] = None
    worst_rate: Annotated[
        _Rate | None,
        About(mark("At most"), Dimension.RATE, help=mark("The rate's percentile in the prior.")),
    ] = None
    mean_reliability: Annotated[
        Annotated[Target, Field(ge=1e-3)] | None,
        About(mark("Mean R"), Dimension.PROBABILITY, help=mark("The R expected before the test.")),
    ] = None
    worst_reliability: Annotated[
        Level | None,
        About(
            mark("At least"), Dimension.PROBABILITY, help=mark("The percentile of R in the prior.")
        ),
    ] = None
    certainty: Annotated[
        Target,
        Field(gt=0.5),
        About(
            mark("With chance"),
            Dimension.PROBABILITY,
            help=mark("How sure it is, before the test, that the truth is no worse than that."),
        ),
    ] = 0.95
    prior_failures: Annotated[
        Annotated[_Weight, Field(le=1e9)] | None,
        About(mark("Prior failures"), help=mark("How many failures the prior is worth.")),
    ] = None
    prior_time: Annotated[
        Elapsed | None,
        About(mark("Prior time"), Dimension.TIME, help=mark("The test time the prior is worth.")),
    ] = None
    prior_successes: Annotated[
        _Weight | None,
        About(mark("Prior successes"), help=mark("How many successes the prior is worth.")),
    ] = None
    total_time: Annotated[TestTime | None, TOTAL_TIME] = None
    units: Annotated[
        UnitCount | None,
        About(mark("Trials"), Dimension.COUNT, help=mark("How many units or demands were tried.")),
    ] = None
    failures: Annotated[FailureCount, FAILURES] = 0
    confidence: Annotated[
        Level,
        About(
            mark("Credibility"),
            Dimension.PROBABILITY,
            help=mark("Of the one-sided limit, and of the two-sided interval."),
        ),
    ] = 0.9
    use: Literal["limit", "estimate"] = "estimate"

    title = mark("Bayesian update")
