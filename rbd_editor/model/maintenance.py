"""How a block is looked after, beyond its repair law."""

from typing import Annotated, Literal

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension, Name, NonNegative, Positive, Record, Whole
from rbd_editor.laws.catalogue import LawOrName


class Stock(Record):
    """A store of spares. Each one taken is reordered, and comes after `lead_time` or never."""

    spares: Annotated[
        Whole,
        Field(le=limits.SPARES),
        About(mark("Spares"), Dimension.COUNT, help=mark("How many are in store at the start.")),
    ]
    lead_time: LawOrName | None = None


class Maintenance(Record):
    """Holds for each unit of a block.

    `delay` passes between a failure and the repair. A preventive replacement takes `duration`, and
    falls due when a unit has gone `every` since it was new (`age`), or at each multiple of `every`
    on the calendar (`interval`).
    """

    delay: LawOrName | None = None
    stock: Name | None = None
    every: Annotated[
        Annotated[Positive, Field(le=limits.TIME)] | None,
        About(
            mark("Replace every"),
            Dimension.TIME,
            help=mark("A unit that still works is replaced by a new one after this time."),
        ),
    ] = None
    policy: Literal["age", "interval"] = "age"
    duration: LawOrName | None = None
    repair_cost: Annotated[
        NonNegative, About(mark("Repair cost"), help=mark("The cost of one failure of a unit."))
    ] = 0
    preventive_cost: Annotated[
        NonNegative,
        About(mark("Planned cost"), help=mark("The cost of one preventive replacement.")),
    ] = 0
