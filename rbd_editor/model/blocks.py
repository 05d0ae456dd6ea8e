"""The kinds of block."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, Union

from pydantic import ConfigDict, Discriminator, Field, Tag, model_validator

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import (
    About,
    Count,
    Dimension,
    Label,
    Name,
    NonNegative,
    Number,
    Probability,
    Record,
    Text,
)
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.model.maintenance import Maintenance

Coordinate = Annotated[Number, Field(ge=-limits.COORDINATE, le=limits.COORDINATE)]
BoxSize = Literal["full", "small", "tag"]
Forced = Literal["failed", "working"]
Duty = Annotated[
    NonNegative,
    About(
        mark("Duty"),
        Dimension.PROBABILITY,
        help=mark("The share of the time that it runs: at time t it has aged duty · t."),
    ),
]


def _require_kind(schema: dict[str, Any]) -> None:
    if schema["properties"]["kind"]["default"] != "component":
        schema["required"].append("kind")


def _check_needed(k: int, n: int) -> None:
    if k > n:
        raise ValueError(tr("k ({k}) must not be greater than n ({n}).", k=k, n=n))


class Block(Record):
    """`x` and `y` are its centre on the canvas."""

    model_config = ConfigDict(json_schema_extra=_require_kind)

    id: Name
    kind: str
    name: Label = ""
    part_number: Label = ""
    description: Text = ""
    colour: Annotated[str, Field(pattern="^(#[0-9a-fA-F]{6})?$")] = ""
    # Of a box in a block diagram. A tag shows only its figure.
    size: BoxSize = "full"
    x: Coordinate | None = None
    y: Coordinate | None = None

    title: ClassVar[str]
    # False for what only joins or switches others.
    can_fail: ClassVar[bool] = True

    @property
    def label(self) -> str:
        return self.name or self.id


class Junction(Block):
    """Never fails; passes on when at least k of its incoming links are live."""

    kind: Literal["junction"] = "junction"
    k: Annotated[
        Count,
        About(
            mark("Inputs needed"),
            Dimension.COUNT,
            "k",
            mark("It passes the signal on when at least this many incoming links are live."),
        ),
    ] = 1

    title = mark("Junction or vote")
    can_fail = False


class Equipment(Block):
    """A block whose units all follow one law."""

    life: LawOrName
    repair: LawOrName | None = None
    duty: Duty = 1
    maintenance: Maintenance | None = None
    forced: Forced | None = None

    def k_and_n(self) -> tuple[int, int]:
        """A single item is one of one."""
        return (self.k, self.n) if isinstance(self, Group | LoadSharing) else (1, 1)

    def as_group(self, **values: Any) -> "Group":
        """A validated group that keeps all else of this block."""
        return Group(**{**self.__dict__, **values, "kind": "group"})


class Component(Equipment):
    kind: Literal["component"] = "component"

    title = mark("Component")


class Group(Equipment):
    """n like units, of which k must work; or k in a row must work, or must not fail."""

    kind: Literal["group"] = "group"
    n: Annotated[Count, About(mark("Units"), Dimension.COUNT, "n")]
    k: Annotated[
        Count,
        About(
            mark("Needed"), Dimension.COUNT, "k", mark("How many must work, or how many in a row.")
        ),
    ]
    rule: Literal["k_of_n", "consecutive_good", "consecutive_failed"] = "k_of_n"
    circular: bool = Field(default=False, strict=True)
    beta: Annotated[
        Probability,
        About(
            mark("Common cause"),
            Dimension.PROBABILITY,
            "β",
            mark("The share of each unit's hazard that fails all of them at once."),
        ),
    ] = 0

    title = mark("Group (k of n)")

    @model_validator(mode="after")
    def _enough_units(self) -> Self:
        _check_needed(self.k, self.n)
        if self.n > self.most_units():
            raise ValueError(
                tr("with this rule and k, a group has at most {n} units.", n=self.most_units())
            )
        return self

    def most_units(self) -> int:
        if self.rule == "k_of_n":
            return limits.GROUP_UNITS
        states = self.k ** (2 if self.circular else 1)
        return min(limits.CONSECUTIVE_UNITS, (limits.CONSECUTIVE_STATES - 1) // states)


class LoadSharing(Equipment):
    """n like units carry one load, so that each failure makes the others age faster."""

    kind: Literal["load_sharing"] = "load_sharing"
    n: Annotated[Count, Field(le=limits.STANDBY_UNITS), About(mark("Units"), Dimension.COUNT, "n")]
    k: Annotated[Count, About(mark("Needed"), Dimension.COUNT, "k", mark("How many must work."))]
    exponent: Annotated[
        NonNegative,
        Field(le=10),
        About(
            mark("Load exponent"),
            help=mark("With j units left, each ages (n/j) to this power times as fast."),
        ),
    ] = 1

    title = mark("Load sharing")

    @model_validator(mode="after")
    def _enough_units(self) -> Self:
        _check_needed(self.k, self.n)
        return self


class StandbyUnit(Record):
    """`dormant` is its law while it waits; without one it is a cold spare."""

    life: LawOrName
    dormant: LawOrName | None = None
    repair: LawOrName | None = None


class Standby(Block):
    """The first k units run, and the spares are called in order."""

    kind: Literal["standby"] = "standby"
    units: tuple[StandbyUnit, ...] = Field(min_length=1, max_length=limits.STANDBY_UNITS)
    k: Annotated[
        Count, About(mark("Running"), Dimension.COUNT, "k", mark("How many units must run."))
    ] = 1
    switch: Annotated[
        Probability,
        About(
            mark("Switch"),
            Dimension.PROBABILITY,
            help=mark("The chance that a switch-over succeeds. One that fails ends the block."),
        ),
    ] = 1
    maintenance: Maintenance | None = None
    forced: Forced | None = None

    title = mark("Standby")

    @model_validator(mode="after")
    def _enough_units(self) -> Self:
        _check_needed(self.k, len(self.units))
        return self


class Subdiagram(Block):
    """An independent copy of another diagram."""

    kind: Literal["subdiagram"] = "subdiagram"
    diagram: Name
    forced: Forced | None = None

    title = mark("Subdiagram")


class SharedItem(Record):
    """One physical item, which may be drawn in several places."""

    life: LawOrName
    repair: LawOrName | None = None
    duty: Duty = 1
    maintenance: Maintenance | None = None
    forced: Forced | None = None


class Shared(Block):
    """One of the places in which a shared item is drawn."""

    kind: Literal["shared"] = "shared"
    item: Name

    title = mark("Shared item")

    @property
    def label(self) -> str:
        return self.name or self.item


# A block that holds all that its failure depends on. `Project.seen` makes one of a Shared block.
Fallible = Equipment | Standby | Subdiagram

BLOCKS: dict[str, type[Block]] = {
    block.model_fields["kind"].default: block
    for block in (Component, Group, Junction, Standby, LoadSharing, Shared, Subdiagram)
}


def kind_of(value: Any) -> str:
    if isinstance(value, dict):
        return str(value.get("kind", "component"))
    return getattr(value, "kind", "component")


if TYPE_CHECKING:
    AnyBlock = Block
else:
    _choices = tuple(Annotated[block, Tag(kind)] for kind, block in BLOCKS.items())
    AnyBlock = Annotated[Union[_choices], Discriminator(kind_of)]  # noqa: UP007


def is_repaired(block: Block) -> bool:
    """Whether it, or one of its units, has a repair law."""
    units = block.units if isinstance(block, Standby) else [block]
    return any(unit.__dict__.get("repair") for unit in units)
