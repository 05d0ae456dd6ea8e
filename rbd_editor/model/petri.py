"""A Petri net. Its places and transitions are its blocks and its arcs its links, so that the
canvas, the clipboard and the edits of any diagram serve it too. A file has a list of each."""

from collections import Counter
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, GetJsonSchemaHandler, model_validator
from pydantic.json_schema import JsonSchemaValue, SkipJsonSchema
from pydantic_core import CoreSchema

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension, Name, Positive, Record, Whole
from rbd_editor.laws.catalogue import LawOrName
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import Link, Note
from rbd_editor.model.rows import rows_of
from rbd_editor.model.state_model import StateModel


class NetPlace(Block):
    model_config = ConfigDict(json_schema_extra=None)

    kind: Literal["place"] = "place"
    tokens: Annotated[
        Whole,
        Field(le=limits.TOKENS),
        About(mark("Tokens"), Dimension.COUNT, help=mark("How many it holds at the start.")),
    ] = 0

    title = mark("Place")
    can_fail = False


class NetTransition(Block):
    """Without a delay it is immediate."""

    model_config = ConfigDict(json_schema_extra=None)

    kind: Literal["transition"] = "transition"
    delay: LawOrName | None = None
    weight: Annotated[
        Positive,
        Field(ge=1 / limits.RATE, le=limits.RATE),
        About(
            mark("Weight"),
            help=mark("Among transitions due at the same instant, its share of the chances."),
        ),
    ] = 1

    title = mark("Transition")
    can_fail = False


class Arc(Link):
    """Of several alike between the same ends, the weights add up; of inhibitors the least holds."""

    two_way: SkipJsonSchema[Literal[False]] = False
    weight: Annotated[
        Whole,
        Field(ge=1, le=limits.TOKENS),
        About(
            mark("Weight"),
            Dimension.COUNT,
            help=mark("How many tokens it takes or gives; for an inhibitor, how many disable."),
        ),
    ] = 1
    inhibitor: bool = Field(default=False, strict=True)


class PetriFile(Record):
    """A Petri net. `down` is the place that holds a token while the system is down."""

    name: Name = "System"
    type: Literal["petri"] = "petri"
    down: Name | None = None
    places: tuple[NetPlace, ...] = Field(default=(), max_length=limits.BLOCKS)
    transitions: tuple[NetTransition, ...] = Field(default=(), max_length=limits.BLOCKS)
    arcs: tuple[Arc, ...] = Field(default=(), max_length=limits.LINKS)
    notes: tuple[Note, ...] = Field(default=(), max_length=limits.BLOCKS)


class PetriNet(StateModel):
    """Takes the keys of a file, or `blocks` and `links`."""

    type: Literal["petri"] = "petri"
    blocks: tuple[NetPlace | NetTransition, ...] = Field(default=(), max_length=limits.BLOCKS)
    links: tuple[Arc, ...] = Field(default=(), max_length=limits.LINKS)
    down: Name | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_file(cls, data: Any) -> Any:
        if not isinstance(data, dict) or any(
            isinstance(data.get(key), tuple) for key in ("blocks", "links")
        ):
            return data
        file = PetriFile.model_validate(data)
        blocks = (*file.places, *file.transitions)
        _check_names(blocks, file.arcs)
        kept = {key: getattr(file, key) for key in ("name", "down", "notes")}
        return {**kept, "blocks": blocks, "links": file.arcs}

    @model_validator(mode="after")
    def _arcs_are_sound(self) -> Self:
        places = {place.id for place in self.places}
        for arc in self.links:
            if fault := fault_of_arc(arc.source in places, arc.target in places, arc.inhibitor):
                raise ValueError(f"{arc_name(*arc.ends)}: {fault}")
        if self.down is not None and self.down not in places:
            message = tr('"down" names "{id}", which is no place.', id=self.down)
            raise ValueError(with_suggestion(message, self.down, places))
        return self

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        PetriFile.model_rebuild()
        return dict(handler.resolve_ref_schema(handler(PetriFile.__pydantic_core_schema__)))

    @property
    def places(self) -> tuple[NetPlace, ...]:
        return tuple(block for block in self.blocks if isinstance(block, NetPlace))

    @property
    def transitions(self) -> tuple[NetTransition, ...]:
        return tuple(block for block in self.blocks if isinstance(block, NetTransition))

    @property
    def stays_down(self) -> bool:
        return not any(arc.source == self.down and not arc.inhibitor for arc in self.links)

    def distinct_labels(self) -> dict[str, str]:
        """By id. A label that several have is followed by the id."""
        uses = Counter(block.label for block in self.blocks)
        return {b.id: b.label if uses[b.label] == 1 else f"{b.label} ({b.id})" for b in self.blocks}

    def short_form(self) -> PetriFile:
        return PetriFile.model_construct(
            name=self.name,
            down=self.down,
            places=self.places,
            transitions=self.transitions,
            arcs=self.links,
            notes=self.notes,
        )

    def replaced(self, **values: Any) -> Self:
        """The role of `down` goes with its place."""
        net = super().replaced(**values)
        if "blocks" in values and net.down is not None and net.down not in rows_of(net.blocks):
            return net.replaced(down=None)
        return net

    def __eq__(self, other: object) -> bool:
        # A file does not keep how places and transitions were interleaved.
        return isinstance(other, PetriNet) and self.short_form() == other.short_form()

    def __hash__(self) -> int:
        return hash(self.short_form())


def arc_name(source: str, target: str) -> str:
    return tr('the arc from "{a}" to "{b}"', a=source[:60], b=target[:60])


def fault_of_arc(from_place: bool, to_place: bool, inhibitor: bool = False) -> str:
    """Why there can be no such arc; empty if there can."""
    if from_place and to_place:
        return tr("an arc joins a place and a transition, not two places.")
    if not from_place and not to_place:
        return tr("an arc joins a place and a transition, not two transitions.")
    if inhibitor and to_place:
        return tr("an inhibitor arc leads from a place to a transition.")
    return ""


def _check_names(blocks: tuple[Block, ...], arcs: tuple[Arc, ...]) -> None:
    """The checks of any diagram, in the words of a net."""
    ids: set[str] = set()
    for block in blocks:
        if block.id in ids:
            raise ValueError(tr('two places or transitions have the id "{id}".', id=block.id))
        ids.add(block.id)
    for arc in arcs:
        for end in arc.ends:
            if end not in ids:
                fault = tr('"{id}" is no place and no transition.', id=end)
                raise ValueError(f"{arc_name(*arc.ends)}: {with_suggestion(fault, end, ids)}")
