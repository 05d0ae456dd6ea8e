"""A worksheet of failure modes, each of a block or of an item that is not drawn."""

from collections.abc import Callable, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark
from rbd_editor.common.records import (
    About,
    Count,
    Dimension,
    Label,
    Name,
    NonNegative,
    Probability,
    Record,
    Text,
)
from rbd_editor.model.blocks import Block, Shared
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.studies.base import Span, Study
from rbd_editor.model.studies.block_rows import Place

SeverityClass = Literal["I", "II", "III", "IV"]
# The worst comes first.
SEVERITY_CLASSES: dict[SeverityClass, str] = {
    "I": mark("Catastrophic"),
    "II": mark("Critical"),
    "III": mark("Marginal"),
    "IV": mark("Minor"),
}
Score = Annotated[Count, Field(le=10)]


class FailureMode(Record):
    """`diagram` defaults to the study's. `item` and `rate` count only without a `block`."""

    block: Name | None = None
    diagram: Name | None = None
    item: Label = ""
    rate: Annotated[
        Annotated[NonNegative, Field(le=limits.RATE)] | None,
        About(mark("Failure rate"), Dimension.RATE),
    ] = None
    reference: Label = ""
    function: Text = ""
    mode: Text = ""
    cause: Text = ""
    phase: Text = ""
    local_effect: Text = ""
    next_effect: Text = ""
    system_effect: Text = ""
    detected_by: Text = ""
    provisions: Text = ""
    action: Text = ""
    responsible: Text = ""
    action_taken: Text = ""
    remarks: Text = ""
    severity_class: SeverityClass | None = None
    alpha: Probability | None = None
    beta: Probability = 1
    severity: Score | None = None
    occurrence: Score | None = None
    detection: Score | None = None

    @property
    def rpn(self) -> int | None:
        if self.severity and self.occurrence and self.detection:
            return self.severity * self.occurrence * self.detection
        return None

    @property
    def is_blank(self) -> bool:
        """Whether it only names its item, as a row does that is still to be filled in."""
        told = (value for name, value in self.__dict__.items() if name not in _NAMING)
        return self.alpha in (None, 1) and self.beta == 1 and not any(told)


_NAMING = {"block", "diagram", "item", "rate", "alpha", "beta"}


class FmecaStudy(Study):
    """A mode outlives its block: it keeps its text, and the block's name as its `item`."""

    kind: Literal["fmeca"] = "fmeca"
    time: Annotated[
        Span | None,
        About(
            mark("Time"),
            Dimension.TIME,
            "t",
            mark("The time over which criticality numbers count failures."),
        ),
    ] = None
    modes: tuple[FailureMode, ...] = Field(default=(), max_length=limits.FMECA_ROWS)

    title = mark("FMECA")

    def place_of(self, mode: FailureMode) -> Place | None:
        return (mode.diagram or self.diagram or "", mode.block) if mode.block else None

    def placed(self, mode: FailureMode, place: Place) -> FailureMode:
        diagram = None if place[0] == self.diagram else place[0]
        return mode.replaced(diagram=diagram, block=place[1], item="", rate=None)

    def about(self, diagram: str | None) -> Self:
        """About another diagram. Each mode stays with its block."""
        return self.with_rows_moved(lambda place: place, self.replaced(diagram=diagram))

    def with_rows_moved(
        self, move: Callable[[Place], Place | None], into: Self | None = None
    ) -> Self:
        """`move` gives the new place of a block. A mode whose block has none is left alone."""
        study = into or self

        def moved(mode: FailureMode) -> FailureMode:
            new = (old := self.place_of(mode)) and old[0] and move(old)
            return study.placed(mode, new) if new and (into or new != old) else mode

        modes = tuple(map(moved, self.modes))
        return study if modes == study.modes else study.replaced(modes=modes)

    def following_diagram(self, old: Diagram, new: str | None) -> Self:
        if new is None:
            left = self.without({(old.name, block.id): block for block in old.blocks}, {})
            return left.about(None) if self.diagram == old.name else left
        study = super().following_diagram(old, new)
        return self.with_rows_moved(lambda at: (new, at[1]) if at[0] == old.name else at, study)

    def without(self, gone: Mapping[Place, Block], items: Mapping[str, Place]) -> Self:
        """After these blocks have gone. `items` has a place where each shared item is left."""
        modes = []
        for mode in self.modes:
            if not ((place := self.place_of(mode)) and (block := gone.get(place))):
                modes.append(mode)
            elif isinstance(block, Shared) and block.item in items:
                modes.append(self.placed(mode, items[block.item]))
            elif not mode.is_blank:
                label = block.label if place[0] == self.diagram else f"{place[0]}/{block.label}"
                item = label[: limits.NAME_LENGTH]
                modes.append(mode.replaced(block=None, diagram=None, item=item))
        return self.replaced(modes=tuple(modes))
