"""A Markov diagram. Its states are its blocks and its transitions its links, so that the canvas,
the clipboard and the edits of any diagram serve it too."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from rbd_editor.common import limits
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension, Label, NonNegative, Probability
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Link
from rbd_editor.model.state_model import StateModel


class State(Block):
    model_config = ConfigDict(json_schema_extra=None)

    kind: Literal["state"] = "state"
    up: bool = Field(default=True, strict=True)
    initial: Annotated[
        Probability,
        About(
            mark("At the start"),
            Dimension.PROBABILITY,
            help=mark("The chance of starting here. With none given, the first state starts."),
        ),
    ] = 0

    title = mark("State")


class Transition(Link):
    """Several between the same two states add up."""

    two_way: SkipJsonSchema[Literal[False]] = False
    rate: Annotated[NonNegative, Field(le=limits.RATE), About(mark("Rate"), Dimension.RATE)]
    name: Label = ""


class MarkovDiagram(StateModel):
    type: Literal["markov"] = "markov"
    blocks: tuple[State, ...] = Field(default=(), alias="states", max_length=limits.BLOCKS)
    links: tuple[Transition, ...] = Field(default=(), alias="transitions", max_length=limits.LINKS)

    @model_validator(mode="before")
    @classmethod
    def _one_list_each(cls, data: Any) -> Any:
        # pydantic would take one of the two and drop the other in silence.
        for name, key in (("blocks", "states"), ("links", "transitions")):
            if isinstance(data, dict) and name in data and key in data:
                raise ValueError(tr('a Markov diagram has "{key}", not "{a}".', key=key, a=name))
        return data

    def initial_total(self) -> float:
        """1, unless the chances given are wrong; 0 if none is given."""
        return math.fsum(state.initial for state in self.blocks)

    def initial_chances(self) -> list[float]:
        if total := self.initial_total():
            return [state.initial / total for state in self.blocks]
        return [float(place == 0) for place in range(len(self.blocks))]

    def with_rates_scaled(self, scale: Callable[[float], float]) -> Self:
        links = tuple(link.changed(rate=scale(link.rate)) for link in self.links)
        return self.replaced(links=links)
