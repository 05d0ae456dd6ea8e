"""What Markov diagrams and Petri nets have in common."""

from typing import ClassVar

from pydantic.json_schema import SkipJsonSchema

from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Diagram


class StateModel(Diagram):
    """A model of states: up or down as a whole, with no blocks that fail on their own."""

    start: SkipJsonSchema[None] = None
    end: SkipJsonSchema[None] = None
    common_causes: SkipJsonSchema[tuple[()]] = ()

    terminals: ClassVar[tuple[str, ...]] = ()

    def fallible(self) -> list[Block]:
        return []
