"""The studies that share a reliability target out among blocks."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import (
    About,
    Count,
    Dimension,
    Name,
    NonNegative,
    Number,
    Positive,
    Probability,
    Record,
)
from rbd_editor.model.studies.base import Span, Target
from rbd_editor.model.studies.block_rows import BlockRow, BlockRowsStudy
from rbd_editor.model.studies.planning import Cost

Method = Literal["equal", "arinc", "agree", "rating-product", "rating-sum"]
METHODS: dict[Method, str] = {
    "equal": mark("Equal"),
    "arinc": mark("ARINC"),
    "agree": mark("AGREE"),
    "rating-product": mark("Rating product"),
    "rating-sum": mark("Rating sum"),
}
MOST_RATERS = 1000

Score = Annotated[Number, Field(ge=1, le=10)]
ReliabilityTarget = Annotated[
    Target,
    Field(ge=1e-100),
    About(mark("Target R"), Dimension.PROBABILITY, help=mark("The system reliability to reach.")),
]
TargetTime = Annotated[
    Span | None,
    About(mark("At time"), Dimension.TIME, help=mark("The time for which the target holds.")),
]
_HALVING_COST = About(
    mark("Cost to halve Q"), help=mark("What each halving of a block's unreliability costs.")
)


class Traits(Record):
    """What AGREE and the ratings go by. `scores` has a row for each rater, a column a factor."""

    parts: Annotated[
        Annotated[Positive, Field(ge=1e-12, le=1e12)] | None,
        About(mark("Parts"), help=mark("How many parts or modules it has: its complexity.")),
    ] = None
    importance: Annotated[
        Annotated[Probability, Field(ge=1e-100)] | None,
        About(
            mark("Importance"),
            Dimension.PROBABILITY,
            help=mark("The chance that its failure fails the system. Left empty, it is 1."),
        ),
    ] = None
    scores: tuple[tuple[Score | None, ...], ...] = ()

    def mean_score(self, factor: int) -> float | None:
        """Over the raters who gave one."""
        given = [score for row in self.scores for score in row[factor : factor + 1] if score]
        return sum(given) / len(given) if given else None


class _Item(Record):
    name: Name
    locked: bool = Field(default=False, strict=True)


class AllocationItem(Traits, _Item):
    """A row of the study's own table, whose items are in series."""

    quantity: Annotated[
        Count,
        About(mark("Quantity"), Dimension.COUNT, help=mark("How many like units are in series.")),
    ] = 1
    rate: Annotated[
        Annotated[NonNegative, Field(le=limits.RATE)] | None,
        About(mark("Rate"), Dimension.RATE, help=mark("The present failure rate of one unit.")),
    ] = None
    time: Annotated[
        Span | None,
        About(
            mark("Runs for"),
            Dimension.TIME,
            help=mark("How long it runs in a mission. Left empty, it runs throughout."),
        ),
    ] = None


class AllocationRow(Traits, BlockRow):
    pass


class AllocationStudy(BlockRowsStudy):
    """`inputs` count with a diagram, and `items` without one."""

    kind: Literal["allocation"] = "allocation"
    inputs: tuple[AllocationRow, ...] = Field(default=(), max_length=limits.TABLE_ROWS)
    target: ReliabilityTarget = 0.99
    time: TargetTime = None
    method: Method = "arinc"
    linear: bool = Field(default=False, strict=True)
    on_canvas: bool = Field(default=False, strict=True)
    factors: tuple[Name, ...] = Field(default=(), max_length=limits.TABLE_COLUMNS)
    raters: tuple[Name, ...] = Field(default=(), max_length=MOST_RATERS)
    items: tuple[AllocationItem, ...] = Field(default=(), max_length=limits.TABLE_ROWS)

    title = mark("Allocation")

    @model_validator(mode="after")
    def _scores_fit(self) -> Self:
        for names in (self.factors, self.raters):
            if twice := next((name for name in names if names.count(name) > 1), None):
                raise ValueError(tr('"{name}" is listed twice.', name=twice))
        rows: list[tuple[str, Traits]] = [(item.name, item) for item in self.items]
        for name, row in rows + [(row.block, row) for row in self.inputs]:
            widest = max(map(len, row.scores), default=0)
            if len(row.scores) > max(len(self.raters), 1) or widest > len(self.factors):
                message = tr(
                    '"{name}" has more scores than there are "raters" and "factors".', name=name
                )
                raise ValueError(message)
        return self


class Prospects(Record):
    """What it costs to improve a block, and how far that can go."""

    cost: Annotated[Cost | None, _HALVING_COST] = None
    ceiling: Annotated[
        Probability | None,
        About(
            mark("Ceiling R"),
            Dimension.PROBABILITY,
            help=mark("The best reliability that it can be given. Left empty, there is no limit."),
        ),
    ] = None


class ImprovementItem(Prospects, _Item):
    """A row of the study's own table, whose items are in series."""

    reliability: Annotated[Probability, About(mark("Present R"), Dimension.PROBABILITY)]


class ImprovementRow(Prospects, BlockRow):
    pass


class ImprovementStudy(BlockRowsStudy):
    """`inputs` count with a diagram, and `items` without one. `cost` is for those with none."""

    kind: Literal["improvement"] = "improvement"
    inputs: tuple[ImprovementRow, ...] = Field(default=(), max_length=limits.TABLE_ROWS)
    target: ReliabilityTarget = 0.99
    time: TargetTime = None
    cost: Annotated[
        Cost,
        About(mark("Usual cost"), help=mark("The cost to halve Q of a block that is given none.")),
    ] = 1
    items: tuple[ImprovementItem, ...] = Field(default=(), max_length=limits.TABLE_ROWS)

    title = mark("Cheapest improvement")
