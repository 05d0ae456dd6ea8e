"""The study of a log of repairable units."""

from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from rbd_editor.common import limits
from rbd_editor.common.dates import date_text, read_date
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Label, Record
from rbd_editor.model.studies.life_data import Moment
from rbd_editor.model.studies.tied import LawSource

Date = Annotated[Label, AfterValidator(lambda text: text.strip() and date_text(read_date(text)))]
RepairLaw = Literal["lognormal", "exponential", "weibull", "gamma", "loglogistic", "best"]
REPAIR_LAWS = tuple(name for name in get_args(RepairLaw) if name != "best")


class LogRow(Record):
    """Either a spell `up` and the spell `down` that ended it, or the dates of one outage."""

    unit: Label = ""
    up: Annotated[
        Moment | None,
        About(
            mark("Up"), Dimension.TIME, help=mark("How long it ran. With no Down, it still runs.")
        ),
    ] = None
    down: Annotated[
        Moment | None,
        About(mark("Down"), Dimension.TIME, help=mark("How long it was out after that failure.")),
    ] = None
    failed: Date = ""
    restored: Date = ""


class UpDownStudy(LawSource):
    """`since` and `until` are when the units of a log with dates were watched."""

    kind: Literal["up_down"] = "up_down"
    law: RepairLaw = "lognormal"
    since: Date = ""
    until: Date = ""
    data: Annotated[tuple[LogRow, ...], Field(max_length=limits.TABLE_ROWS)] = ()

    title = mark("Up/down log")
    gives = "repair"

    @property
    def has_dates(self) -> bool:
        return any(row.failed for row in self.data)
