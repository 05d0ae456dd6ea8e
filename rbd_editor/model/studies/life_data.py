"""The study that fits a law to failures and suspensions."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import (
    About,
    Dimension,
    Label,
    NonNegative,
    Number,
    Record,
    Whole,
)
from rbd_editor.model.studies.base import Span
from rbd_editor.model.studies.tied import LawSource

Moment = Annotated[NonNegative, Field(le=limits.TIME)]
Status = Literal["F", "S", "I", "L"]
FittedLaw = Literal[
    "weibull",
    "weibull3",
    "exponential",
    "exponential2",
    "rayleigh",
    "normal",
    "lognormal",
    "gamma",
    "logistic",
    "loglogistic",
    "extreme_value",
    "best",
]
_SHORT_FORM = ("time", "status", "count")


class LifeRow(Record):
    """A row may be half typed: its cells are checked against each other when it is fitted."""

    time: Annotated[
        Moment | None,
        About(mark("Time"), Dimension.TIME, help=mark("For an interval, its start.")),
    ] = None
    status: Status = "F"
    count: Annotated[
        Whole,
        Field(le=limits.LIFE_DATA_COUNT),
        About(mark("Count"), Dimension.COUNT, help=mark("How many units the row stands for.")),
    ] = 1
    time_upper: Annotated[
        Moment | None,
        About(mark("Until"), Dimension.TIME, help=mark("The end of an interval.")),
    ] = None
    stress: Annotated[Number | None, About(mark("Stress"))] = None
    mode: Label = ""

    def short_form(self) -> object:
        if self.time is None or self.time_upper is not None or self.stress is not None or self.mode:
            return None
        if self.count != 1:
            return self.time, self.status, self.count
        return self.time if self.status == "F" else (self.time, self.status)


def _spelt_out(row: Any) -> Any:
    if isinstance(row, dict | LifeRow):
        return row
    if not isinstance(row, list | tuple):
        return {"time": row}
    if not 1 <= len(row) <= len(_SHORT_FORM):
        raise ValueError(tr("a row is a time, [time, status], [time, status, count] or an object."))
    return dict(zip(_SHORT_FORM, row, strict=False))


_AnyForm = LifeRow | Moment | tuple[Moment, Status] | tuple[Moment, Status, Whole]
LifeRows = Annotated[
    tuple[Annotated[LifeRow, BeforeValidator(_spelt_out, json_schema_input_type=_AnyForm)], ...],
    Field(max_length=limits.TABLE_ROWS),
]


class FixedParameters(Record):
    """By their names in a law. Those that the chosen law lacks are refused when it is fitted."""

    shape: Annotated[Number | None, About(mark("Shape"))] = None
    scale: Annotated[Number | None, About(mark("Scale"), Dimension.TIME)] = None
    location: Annotated[Number | None, About(mark("Location"), Dimension.TIME)] = None
    rate: Annotated[Number | None, About(mark("Failure rate"), Dimension.RATE)] = None
    mean: Annotated[Number | None, About(mark("Mean"), Dimension.TIME)] = None
    sd: Annotated[Number | None, About(mark("Std deviation"), Dimension.TIME)] = None
    mu: Annotated[Number | None, About(mark("Log mean"), Dimension.LOG_TIME)] = None
    sigma: Annotated[Number | None, About(mark("Log sd"))] = None

    def given(self) -> dict[str, float]:
        return {name: value for name, value in self if value is not None}


class LifeDataStudy(LawSource):
    """With a `mode`, other failures are suspensions. `competing` fits each mode, and joins them.

    With `at_stress`, only the rows at that stress count.
    """

    kind: Literal["life_data"] = "life_data"
    law: FittedLaw = "weibull"
    method: Literal["mle", "rry", "rrx"] = "mle"
    fixed: FixedParameters = Field(default=FixedParameters.model_construct())
    bounds: Literal["fisher", "likelihood_ratio"] = "fisher"
    mode: Label | None = None
    competing: Annotated[bool, Field(strict=True)] = False
    at_stress: Number | None = None
    interval: Annotated[
        Span | None,
        About(
            mark("Interval"),
            Dimension.TIME,
            help=mark("The width of the intervals of the life table and the histogram."),
        ),
    ] = None
    data: LifeRows = ()

    title = mark("Life data fit")
