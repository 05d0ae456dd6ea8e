"""The studies of maintenance planning."""

from typing import Annotated, Literal, Self

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Count, Dimension, NonNegative, Positive
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.model.blocks import Block
from rbd_editor.model.studies.base import BlockStudy, Span, Study, Target

Cost = Annotated[Positive, Field(ge=1e-100, le=1e100)]


class SparesStudy(BlockStudy):
    """`rate` counts only without a block. `units` defaults to the block's, or to 1."""

    kind: Literal["spares"] = "spares"
    rate: Annotated[
        Annotated[NonNegative, Field(le=limits.RATE)] | None,
        About(mark("Failure rate"), Dimension.RATE, "λ", mark("Of one unit.")),
    ] = None
    units: Annotated[
        Count | None,
        About(mark("Units"), Dimension.COUNT, help=mark("How many in service draw on the stock.")),
    ] = None
    time: Annotated[
        Span | None,
        About(
            mark("Time to cover"),
            Dimension.TIME,
            help=mark("How long the stock must last: the mission, or the lead time of an order."),
        ),
    ] = None
    confidence: Annotated[
        Target,
        About(
            mark("Confidence"),
            Dimension.PROBABILITY,
            help=mark("The least chance that the stock does not run short."),
        ),
    ] = 0.95

    title = mark("Spares")


class ReplacementStudy(BlockStudy):
    """`life` counts only without a block."""

    kind: Literal["replacement"] = "replacement"
    life: LawOrName | None = None
    preventive_cost: Annotated[
        Cost,
        About(mark("Planned cost"), help=mark("The cost of replacing a unit that still works.")),
    ] = 1
    failure_cost: Annotated[
        Cost,
        About(
            mark("Failure cost"),
            help=mark("The whole cost of a failure: the new unit, the damage and the downtime."),
        ),
    ] = 5

    title = mark("Age of replacement")

    def left_by(self, block: Block) -> Self:
        return super().left_by(block).replaced(life=block.__dict__.get("life"))


class TradeOffStudy(Study):
    """`vary` tells which of the blocks' laws the allocation scales."""

    kind: Literal["trade_off"] = "trade_off"
    target: Annotated[
        Target,
        Field(ge=1e-100),
        About(
            mark("Availability"),
            Dimension.PROBABILITY,
            help=mark("The steady availability to reach, counting corrective repair only."),
        ),
    ] = 0.999
    least_mtbf: Annotated[
        Span | None,
        About(mark("Least MTBF"), Dimension.TIME, help=mark("The shortest mean up time allowed.")),
    ] = None
    greatest_mttr: Annotated[
        Span | None,
        About(
            mark("Greatest MTTR"), Dimension.TIME, help=mark("The longest mean down time allowed.")
        ),
    ] = None
    vary: Literal["repair", "life"] = "repair"

    title = mark("MTBF against MTTR")
