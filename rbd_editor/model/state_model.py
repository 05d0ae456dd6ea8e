"""What Markov diagrams and Petri nets have in common."""

from typing import ClassVar, Literal, Self

from pydantic.json_schema import SkipJsonSchema

from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.law_holders import LawChange, with_laws_changed


class StateModel(Diagram):
    """A model of states: up or down as a whole, with no blocks that fail on their own."""

    straight: SkipJsonSchema[Literal[False]] = False
    start: SkipJsonSchema[None] = None
    end: SkipJsonSchema[None] = None
    common_causes: SkipJsonSchema[tuple[()]] = ()

    terminals: ClassVar[tuple[str, ...]] = ()

    @property
    def stays_down(self) -> bool:
        """Whether it is plain that nothing brings it back up."""
        return False

    def with_delays(self, change: LawChange) -> Self:
        """With the laws that it holds changed, if it holds any."""
        return self.replaced(blocks=tuple(with_laws_changed(b, change) for b in self.blocks))

    def fallible(self) -> list[Block]:
        return []
