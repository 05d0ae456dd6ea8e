"""What a fault tree is made of: gates, house events, and any block that can fail."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union, get_args

from pydantic import ConfigDict, Discriminator, Field, Tag, field_validator, model_validator

from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Count, Dimension
from rbd_editor.model.blocks import BLOCKS, Block, kind_of

GateKind = Literal["and", "or", "atleast", "not", "xor"]
GATE_KINDS: tuple[GateKind, ...] = get_args(GateKind)
GATE_TITLES: dict[GateKind, str] = {
    "and": mark("AND gate"),
    "or": mark("OR gate"),
    "atleast": mark("Voting gate"),
    "not": mark("NOT gate"),
    "xor": mark("XOR gate"),
}


class Gate(Block):
    """An event that follows from its inputs. "xor" occurs when an odd number of them have.

    `collapsed` hides its branch; with `transfer`, the branch is drawn apart, under a transfer
    symbol. Neither changes a result. While no gate of a large tree has a `collapsed`, the window
    chooses.
    """

    model_config = ConfigDict(json_schema_extra=None)

    kind: GateKind
    k: Annotated[
        Count | None,
        About(
            mark("Inputs needed"),
            Dimension.COUNT,
            "k",
            mark("It occurs when at least this many of its inputs have occurred."),
        ),
    ] = None
    collapsed: bool | None = Field(default=None, strict=True)
    transfer: bool = Field(default=False, strict=True)

    title = mark("Gate")
    can_fail = False

    @field_validator("kind", mode="before")
    @classmethod
    def _known_kind(cls, kind: Any) -> Any:
        if isinstance(kind, str) and kind not in GATE_KINDS:
            message = tr('there is no gate of the kind "{kind}".', kind=kind[:60])
            # "pand" and "nor" are near to a known kind, and mean something else.
            if kind.casefold() in GATE_KINDS:
                raise ValueError(with_suggestion(message, kind, GATE_KINDS))
            raise ValueError(with_suggestion(message, "", GATE_KINDS))
        return kind

    @model_validator(mode="after")
    def _only_a_vote_counts(self) -> Self:
        if self.kind == "atleast" and self.k is None:
            raise ValueError(tr('an "atleast" gate needs "k": how many inputs must occur.'))
        if self.kind != "atleast" and self.k is not None:
            raise ValueError(tr('only an "atleast" gate has a "k".'))
        return self

    def of_kind(self, kind: GateKind, k: int | None = None) -> Self:
        """A voting gate keeps its k, or starts with 2."""
        return self.changed(kind=kind, k=(k or self.k or 2) if kind == "atleast" else None)


class House(Block):
    """An event that is set, not drawn by chance: it switches a branch on or off."""

    kind: Literal["house"] = "house"
    occurred: bool = Field(default=False, strict=True)

    title = mark("House event")
    can_fail = False


EVENTS: dict[str, type[Block]] = {
    **{kind: block for kind, block in BLOCKS.items() if block.can_fail},
    "house": House,
}


def _kind_in_a_tree(value: Any) -> str:
    return "gate" if kind_of(value) in GATE_KINDS else kind_of(value)


if TYPE_CHECKING:
    AnyEvent = Block
    GateOrEvent = Block
else:
    _events = tuple(Annotated[block, Tag(kind)] for kind, block in EVENTS.items())
    AnyEvent = Annotated[Union[_events], Discriminator(kind_of)]  # noqa: UP007
    _either = (*_events, Annotated[Gate, Tag("gate")])
    GateOrEvent = Annotated[Union[_either], Discriminator(_kind_in_a_tree)]  # noqa: UP007
