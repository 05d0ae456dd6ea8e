"""A fault tree. Its gates and events are its blocks, and a link leads from each input to its gate,
so that the canvas, the clipboard and the edits of any diagram serve it too."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, Self

from pydantic import ConfigDict, Field, GetJsonSchemaHandler, field_validator, model_validator
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Name, Record
from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import CommonCause, Diagram, Link, Note
from rbd_editor.model.gates import AnyEvent, Gate, GateOrEvent
from rbd_editor.model.rows import rows_of

_MOST_NAMED = 20


class GateWithInputs(Gate):
    """A gate as a file has it."""

    inputs: tuple[Name, ...] = Field(default=(), max_length=limits.BLOCKS)


class WrittenTree(Record):
    """A fault tree as a file has it."""

    model_config = ConfigDict(json_schema_extra={"required": ["type"]})

    name: Name = "System"
    type: Literal["fault_tree"] = "fault_tree"
    top: Name | None = None
    gates: tuple[GateWithInputs, ...] = Field(default=(), max_length=limits.BLOCKS)
    events: tuple[AnyEvent, ...] = Field(default=(), max_length=limits.BLOCKS)
    common_causes: tuple[CommonCause, ...] = Field(default=(), max_length=limits.BLOCKS)
    notes: tuple[Note, ...] = Field(default=(), max_length=limits.BLOCKS)

    @field_validator("gates", "events", mode="before")
    @classmethod
    def _within_limits(cls, entries: Any) -> Any:
        # `max_length` alone would first check every entry.
        if isinstance(entries, list) and len(entries) > limits.BLOCKS:
            raise ValueError(
                tr("has more than the limit of {max_length} entries.", max_length=limits.BLOCKS)
            )
        return entries


class FaultTree(Diagram):
    """The system is down while the event `top` has occurred. Links are in the inputs' order.

    It is built from `blocks` and `links`, or as in a file from `gates` and `events`.
    """

    type: Literal["fault_tree"] = "fault_tree"
    start: None = None
    end: None = None
    top: Name | None = None
    blocks: tuple[GateOrEvent, ...] = Field(default=(), max_length=limits.BLOCKS)

    terminals: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _from_a_file(cls, data: Any) -> Any:
        if not isinstance(data, dict) or _holds_records(data):
            return data
        fields = dict(WrittenTree.model_validate(data))
        gates, events = fields.pop("gates"), fields.pop("events")
        return fields | {
            "blocks": (*(_as(Gate, gate) for gate in gates), *events),
            "links": tuple(Link.between(one, gate.id) for gate in gates for one in gate.inputs),
        }

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        WrittenTree.model_rebuild()
        written = handler.resolve_ref_schema(handler(WrittenTree.__pydantic_core_schema__))
        return {**written, "title": cls.__name__}

    def short_form(self) -> WrittenTree:
        inputs = self.inputs()
        return WrittenTree.model_construct(
            name=self.name,
            top=self.top if self.top in rows_of(self.blocks) else None,
            gates=tuple(_as(GateWithInputs, g, inputs=tuple(inputs[g.id])) for g in self.gates),
            events=self.events,
            common_causes=self.common_causes,
            notes=self.notes,
        )

    @model_validator(mode="after")
    def _ids_are_sound(self) -> Self:
        blocks = self.by_id()
        ids = [*(block.id for block in self.blocks), *(note.id for note in self.notes)]
        if len(set(ids)) < len(ids):
            ((name, _),) = Counter(ids).most_common(1)
            raise ValueError(tr('two gates, events or notes have the id "{id}".', id=name))
        for link in self.links:
            if link.two_way or not isinstance(blocks.get(link.target), Gate):
                raise ValueError(tr('"{id}" is no gate, and has no inputs.', id=link.target))
            if link.source not in blocks:
                place = tr('gate "{id}"', id=link.target)
                message = tr('the input "{id}" is no gate or event.', id=link.source)
                raise ValueError(with_suggestion(f"{place}: {message}", link.source, blocks))
        if self.top is not None and self.top not in blocks:
            message = tr('the top "{id}" is no gate or event.', id=self.top)
            raise ValueError(with_suggestion(message, self.top, blocks))
        inputs = self.inputs()
        inputs_first(inputs, inputs)
        return self

    @property
    def gates(self) -> tuple[Gate, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Gate))

    @property
    def events(self) -> tuple[Block, ...]:
        """House events too."""
        return tuple(block for block in self.blocks if not isinstance(block, Gate))

    def inputs(self) -> dict[str, list[str]]:
        """Those of every gate, in order."""
        inputs: dict[str, list[str]] = {gate.id: [] for gate in self.gates}
        for link in self.links:
            inputs[link.target].append(link.source)
        return inputs

    def branch(self, top: str | None = None) -> list[str]:
        """It and all under it, each once and after its inputs. By default, the top event."""
        top = top or self.top
        return inputs_first([top], self.inputs()) if top and top in rows_of(self.blocks) else []

    def in_file_order(self) -> Self:
        """Equal to what saving and opening gives: gates first, and links gate by gate."""
        rows = rows_of(self.blocks)
        links = tuple(sorted(self.links, key=lambda link: rows[link.target]))
        return self.replaced(blocks=(*self.gates, *self.events), links=links)


def inputs_first(tops: Iterable[str], inputs: Mapping[str, Sequence[str]]) -> list[str]:
    """All under `tops`, depth first, each once and after its inputs. A loop is a ValueError."""
    done: dict[str, None] = {}
    trail: dict[str, Iterator[str]] = {"": iter(tops)}
    while trail:
        for name in trail[next(reversed(trail))]:
            if name in trail:
                raise ValueError(_loop(list(trail), name))
            if name not in done:
                trail[name] = iter(inputs.get(name, ()))
                break
        else:
            done[trail.popitem()[0]] = None
    return list(done)[:-1]


def _loop(trail: list[str], name: str) -> str:
    loop = trail[trail.index(name) :][::-1]
    shown = [name, *loop] if len(loop) <= _MOST_NAMED else [name, *loop[:_MOST_NAMED], "…", name]
    return tr('the gate "{id}" feeds itself: {trail}.', id=name, trail=" → ".join(shown))


def _holds_records(data: dict[str, Any]) -> bool:
    """In a file, "blocks" and "links" are unknown keys of a tree."""
    given = [data[key] for key in ("blocks", "links") if key in data]
    return (
        bool(given)
        and all(
            isinstance(entries, tuple)
            or (isinstance(entries, list) and all(isinstance(entry, Record) for entry in entries))
            for entries in given
        )
        and not data.keys() & {"gates", "events"}
    )


def _as(kind: type[Gate], gate: Block, **more: Any) -> Any:
    return kind.model_construct(**{key: gate.__dict__[key] for key in Gate.model_fields}, **more)
