"""The studies that choose among designs: arrangement, voting and comparison."""

from typing import Annotated, Literal, Self

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Count, Dimension, Label, Name, Probability, Record
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.model.blocks import Component
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.studies.base import BlockStudy, Study


class LoosePart(Record):
    """A part that is in no diagram."""

    name: Label = ""
    life: LawOrName


class ArrangementStudy(Study):
    """The parts are the diagram's blocks but for `left_out`; without a diagram, `components`."""

    kind: Literal["arrangement"] = "arrangement"
    groups: Annotated[
        Count,
        About(
            mark("Groups"),
            Dimension.COUNT,
            help=mark("How many parallel groups are in series. Each gets as many parts."),
        ),
    ] = 2
    left_out: tuple[Name, ...] = ()
    components: tuple[LoosePart, ...] = Field(default=(), max_length=limits.ARRANGED_PARTS)

    title = mark("Arrangement")

    def following_diagram(self, old: Diagram, new: str | None) -> Self:
        if self.diagram != old.name or new is not None:
            return super().following_diagram(old, new)
        blocks = [block for block in old.fallible() if block.id not in self.left_out]
        parts = tuple(
            LoosePart(name=block.label, life=block.life)
            for block in blocks[: limits.ARRANGED_PARTS]
            if isinstance(block, Component) and block.duty == 1
        )
        whole = len(parts) == len(blocks)
        return self.replaced(diagram=None, left_out=(), components=parts if whole else ())


class VotingStudy(BlockStudy):
    """`dangerous` counts only without a block."""

    kind: Literal["voting"] = "voting"
    dangerous: Annotated[
        Probability | None,
        About(
            mark("Dangerous"),
            Dimension.PROBABILITY,
            help=mark("The chance that one channel does not call for a trip when it should."),
        ),
    ] = None
    safe: Annotated[
        Probability,
        About(
            mark("Safe"),
            Dimension.PROBABILITY,
            help=mark("The chance that one channel calls for a trip when it should not."),
        ),
    ] = 0.01
    beta: Annotated[
        Probability,
        About(
            mark("Common cause"),
            Dimension.PROBABILITY,
            "β",
            mark("The share of each channel's hazard, of either kind, that fails all at once."),
        ),
    ] = 0
    up_to: Annotated[
        Count,
        Field(le=limits.CHANNELS),
        About(mark("Most channels"), Dimension.COUNT, help=mark("The greatest n that is tried.")),
    ] = 4
    max_dangerous: Annotated[
        Probability | None,
        About(
            mark("Dangerous below"),
            Dimension.PROBABILITY,
            help=mark("The chance that the system does not trip when it should stays below this."),
        ),
    ] = None
    max_safe: Annotated[
        Probability | None,
        About(
            mark("Safe below"),
            Dimension.PROBABILITY,
            help=mark("The chance of a false trip of the system stays below this."),
        ),
    ] = None

    title = mark("Voting")


class ComparisonStudy(Study):
    """`designs` names diagrams. Without it, it takes all that are not inside another."""

    kind: Literal["comparison"] = "comparison"
    designs: tuple[Name, ...] | None = None
    with_baseline: bool = Field(default=True, strict=True)

    title = mark("Compare designs")

    def following_diagram(self, old: Diagram, new: str | None) -> Self:
        names = (new if name == old.name else name for name in self.designs or ())
        followed = super().following_diagram(old, new)
        return followed.replaced(designs=self.designs and tuple(filter(None, names)))
