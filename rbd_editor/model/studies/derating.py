"""The study of the stresses on parts, against their ratings."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Label, NonNegative, Number, Record
from rbd_editor.model.studies.base import Study

Level = Annotated[Number, Field(ge=-1e100, le=1e100)]
Share = Annotated[
    Annotated[Number, Field(gt=0, le=1)] | None,
    About(
        mark("Limit"),
        Dimension.PROBABILITY,
        help=mark("The share of its rating that a stress may reach, such as 80%."),
    ),
]
Margin = Annotated[
    Annotated[NonNegative, Field(le=1e4)] | None,
    About(
        mark("Margin (K)"),
        help=mark("How many degrees a temperature must stay within its rating."),
    ),
]


class Stress(Record):
    """One stress on one part. `applied`, `rated` and `allowed` are all in `unit`.

    With a `limit`, a `margin` or an `allowed` value of its own, it takes none from the rules.
    """

    part: Label = ""
    part_type: Label = ""
    stress: Label = ""
    applied: Level | None = None
    rated: Level | None = None
    unit: Label = ""
    limit: Share = None
    allowed: Level | None = None
    margin: Margin = None


class DeratingRule(Record):
    """An empty `part_type` or `stress` stands for any."""

    part_type: Label = ""
    stress: Label = ""
    limit: Share = None
    margin: Margin = None


class DeratingStudy(Study):
    """Its own `limit` and `margin` hold where no rule does.

    A row is about the blocks, in its `diagram` and those inside it, that go by its part's name.
    """

    kind: Literal["derating"] = "derating"
    limit: Share = None
    margin: Margin = None
    on_canvas: bool = Field(default=True, strict=True)
    rules: tuple[DeratingRule, ...] = Field(default=(), max_length=limits.OPTIONS)
    stresses: tuple[Stress, ...] = Field(default=(), max_length=limits.TABLE_ROWS)

    title = mark("Derating")
