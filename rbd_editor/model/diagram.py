"""A reliability block diagram: blocks, and links between them and the two terminals."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from operator import attrgetter, not_, or_
from typing import Annotated, Any, ClassVar, Self

import networkx as nx
from pydantic import Field, ValidationInfo, field_validator, model_validator

from rbd_editor.common import limits
from rbd_editor.common.errors import with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension, Name, Probability, Record, Text
from rbd_editor.model.blocks import AnyBlock, Block, Coordinate, Equipment, Junction, Subdiagram
from rbd_editor.model.rows import rows_of

START = "start"
END = "end"
TERMINALS = (START, END)

Point = tuple[float, float]


class Link(Record):
    source: Name = Field(alias="from")
    target: Name = Field(alias="to")
    two_way: bool = Field(default=False, strict=True)

    @classmethod
    def between(cls, source: str, target: str, two_way: bool = False) -> Self:
        return cls.model_validate({"from": source, "to": target, "two_way": two_way})

    @property
    def ends(self) -> tuple[str, str]:
        return self.source, self.target

    def directions(self) -> tuple[tuple[str, str], ...]:
        return (self.ends, (self.target, self.source)) if self.two_way else (self.ends,)


class Place(Record):
    x: Coordinate
    y: Coordinate


class Note(Record):
    """Free text on the canvas. Its id is unique among the diagram's blocks and notes."""

    id: Name
    text: Text = ""
    x: Coordinate
    y: Coordinate


class CommonCause(Record):
    """Takes the share `beta` of each member's cumulative hazard, and fails them all at once."""

    name: Name
    beta: Annotated[
        Probability,
        About(
            mark("Share"),
            Dimension.PROBABILITY,
            "β",
            mark("The share of each member's hazard that fails all of them at once."),
        ),
    ]
    members: tuple[Name, ...] = Field(min_length=1)


class Diagram(Record):
    name: Name = "System"
    type: Annotated[str, Field(pattern="^rbd$")] = "rbd"
    # Links are drawn as on a map, not at right angles.
    straight: bool = Field(default=False, strict=True)
    start: Place | None = None
    end: Place | None = None
    blocks: tuple[AnyBlock, ...] = Field(default=(), max_length=limits.BLOCKS)
    links: tuple[Link, ...] = Field(default=(), max_length=limits.LINKS)
    common_causes: tuple[CommonCause, ...] = Field(default=(), max_length=limits.BLOCKS)
    notes: tuple[Note, ...] = Field(default=(), max_length=limits.BLOCKS)

    terminals: ClassVar[tuple[str, ...]] = TERMINALS

    @field_validator("blocks", "links", "notes", mode="before")
    @classmethod
    def _within_limits(cls, entries: Any, info: ValidationInfo) -> Any:
        # `max_length` alone would first check every entry.
        most = limits.LINKS if info.field_name == "links" else limits.BLOCKS
        if isinstance(entries, list) and len(entries) > most:
            raise ValueError(
                tr("has more than the limit of {max_length} entries.", max_length=most)
            )
        return entries

    @model_validator(mode="after")
    def _ids_are_sound(self) -> Self:
        ids: set[str] = set()
        for block in self.blocks:
            if block.id in self.terminals:
                raise ValueError(tr('"{id}" is a terminal and cannot be a block.', id=block.id))
            if block.id in ids:
                raise ValueError(tr('two blocks have the id "{id}".', id=block.id))
            ids.add(block.id)
        ids.update(self.terminals)
        for link in self.links:
            for end in link.ends:
                if end not in ids:
                    message = tr(
                        'the link from "{source}" to "{target}" names "{id}", which is no block.',
                        source=link.source,
                        target=link.target,
                        id=end,
                    )
                    raise ValueError(with_suggestion(message, end, ids))
        for note in self.notes:
            if note.id in ids:
                raise ValueError(tr('the note "{id}" has an id that is taken.', id=note.id))
            ids.add(note.id)
        return self

    @model_validator(mode="after")
    def _causes_are_sound(self) -> Self:
        blocks = self.by_id() if self.common_causes else {}
        names: set[str] = set()
        shares: dict[str, float] = defaultdict(float)
        for cause in self.common_causes:
            if cause.name in names:
                raise ValueError(tr('two common causes are named "{name}".', name=cause.name))
            names.add(cause.name)
            place = tr('common cause "{name}"', name=cause.name)
            if len(set(cause.members)) < len(cause.members):
                raise ValueError(f"{place}: {tr('a member is listed twice.')}")
            for member in cause.members:
                shares[member] += cause.beta
                if fault := _fault_of_member(member, blocks, shares[member]):
                    raise ValueError(f"{place}: {fault}")
        return self

    def causes_of(self, ids: Collection[str]) -> list[CommonCause]:
        """The common causes with a member among `ids`."""
        return [c for c in self.common_causes if any(member in ids for member in c.members)]

    def taken_ids(self) -> set[str]:
        return {*self.terminals, *rows_of(self.blocks), *(note.id for note in self.notes)}

    def by_id(self) -> dict[str, Block]:
        return {block.id: block for block in self.blocks}

    def pick(self, ids: Iterable[str]) -> list[Block]:
        """The blocks among `ids`, in the diagram's order."""
        rows = rows_of(self.blocks)
        return [self.blocks[row] for row in sorted({rows[name] for name in ids if name in rows})]

    def equipment(self) -> list[Equipment]:
        return [block for block in self.blocks if isinstance(block, Equipment)]

    def fallible(self) -> list[Block]:
        return [block for block in self.blocks if block.can_fail]

    def arcs(self) -> Iterator[tuple[str, str]]:
        """Each direction of each link."""
        for link in self.links:
            yield from link.directions()

    def links_at(self, ids: Iterable[str]) -> list[Link]:
        """The links with an end among `ids`. The pass over them runs in C, and is hardly felt."""
        is_chosen = frozenset(ids).__contains__
        ends = (map(is_chosen, map(attrgetter(end), self.links)) for end in ("source", "target"))
        return list(itertools.compress(self.links, map(or_, *ends)))

    def without_links(self, links: Iterable[Link]) -> Self:
        """`links` are the diagram's own objects."""
        gone = map(set(map(id, links)).__contains__, map(id, self.links))
        return self.replaced(links=tuple(itertools.compress(self.links, map(not_, gone))))

    def around(self, ids: Iterable[str]) -> Self:
        """Just these nodes, their neighbours and the links between the two, for a local edit."""
        links = self.links_at(ids := set(ids))
        blocks = self.pick(ids.union(*(link.ends for link in links)))
        return self.replaced(blocks=tuple(blocks), links=tuple(links))

    def positions(self, only: Collection[str] | None = None) -> dict[str, Point]:
        """The centres of the blocks, notes and terminals that have a place."""
        places = {name: (p.x, p.y) for name, p in ((START, self.start), (END, self.end)) if p}
        places |= {note.id: (note.x, note.y) for note in self.notes}
        if only is not None:
            places = {name: place for name, place in places.items() if name in only}
        blocks = self.blocks if only is None else self.pick(only)
        return places | {b.id: (b.x, b.y) for b in blocks if b.x is not None and b.y is not None}

    def graph(self) -> nx.DiGraph:
        """The topology. A junction's node has the attribute `need`."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.terminals)
        graph.add_nodes_from(
            (block.id, {"need": block.k}) if isinstance(block, Junction) else block.id
            for block in self.blocks
        )
        graph.add_edges_from(self.arcs())
        return graph


def _fault_of_member(member: str, blocks: dict[str, Block], share: float) -> str:
    if member not in blocks:
        return with_suggestion(tr('the member "{id}" is no block.', id=member), member, blocks)
    if not blocks[member].can_fail or isinstance(blocks[member], Subdiagram):
        return tr('"{id}" has no law of its own, and cannot be a member.', id=member)
    if share > 1 + 1e-12:
        return tr('the shares β of "{id}" add up to more than 1.', id=member)
    return ""
