"""A diagram with the subdiagrams inside it, and what is forced in each.

Copies that are alike are one object, so that nesting costs no more than what is drawn.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from rbd_editor.analysis.structures import AnyStructure, structure_of
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.model.blocks import Block, Forced, Shared, Subdiagram
from rbd_editor.model.diagram import END, START, CommonCause, Diagram, Link
from rbd_editor.model.project import Project
from rbd_editor.model.references import causes_of_items, shared_members
from rbd_editor.model.state_model import StateModel


class Role(Enum):
    BLOCK = auto()
    CAUSE = auto()
    ITEM = auto()
    CAUSE_OF_ITEMS = auto()


class Address(NamedTuple):
    """`path` has the ids of the subdiagram blocks around it, or names the diagram of a cause."""

    role: Role
    path: tuple[str, ...]
    name: str

    @property
    def is_local(self) -> bool:
        """Whether each copy of its diagram has its own."""
        return self.role in (Role.BLOCK, Role.CAUSE)

    @property
    def text(self) -> str:
        return "/".join((*self.path, self.name)) if self.is_local else self.name


def address_of_cause(diagram: Diagram, cause: CommonCause, path: tuple[str, ...]) -> Address:
    if shared_members(diagram, cause):
        return Address(Role.CAUSE_OF_ITEMS, (diagram.name,), cause.name)
    return Address(Role.CAUSE, path, cause.name)


Tie = tuple[Diagram, CommonCause]


@dataclass(frozen=True, eq=False)
class Copy:
    diagram: Diagram
    structure: AnyStructure
    # All that can fail, in the order of the structure's rows.
    blocks: list[Block]
    forced: dict[str, Forced]
    forced_causes: dict[str, Forced]
    # What its subdiagram blocks stand for, unless they are forced.
    inner: dict[str, "Copy"]
    items: frozenset[str]

    @cached_property
    def size(self) -> int:
        """How many blocks it has once every copy is spelt out."""
        return len(self.blocks) + sum(copy.size - 1 for copy in self.inner.values())

    @cached_property
    def all_items(self) -> frozenset[str]:
        return self.items.union(*(copy.all_items for copy in self.inner.values()))

    @property
    def is_plain(self) -> bool:
        """Whether each block fails by itself, under a law of its own."""
        return not (self.inner or self.items or self.diagram.common_causes)

    @property
    def negates(self) -> bool:
        """Whether it is a fault tree whose top event may end when an event occurs."""
        return isinstance(self.structure, TreeStructure) and not self.structure.coherent

    @cached_property
    def coherent(self) -> bool:
        """Whether nothing that it depends on negates."""
        return not any(copy.negates for copy in self.family(used_only=True))

    @cached_property
    def ties(self) -> Mapping[str, list[Tie]]:
        """The common causes of each member."""
        ties = defaultdict(list)
        for cause in self.diagram.common_causes:
            for member in cause.members:
                ties[member].append((self.diagram, cause))
        return dict(ties)

    def family(self, used_only: bool = False) -> list["Copy"]:
        """This copy and each different one inside it; or only those that are on a path."""
        found = {self: None}
        for copy in (pending := [self]):
            unused = set(copy.structure.unused) if used_only and copy.inner else ()
            new = {
                c: None for name, c in copy.inner.items() if name not in unused and c not in found
            }
            found |= new
            pending += new
        return list(found)


class Nest:
    def __init__(self, project: Project, diagram: Diagram, asked: Mapping[Address, Forced]) -> None:
        """What is `asked` is forced beside, and before, what the project forces."""
        self.project, self.asked = project, asked
        self._diagrams = {diagram.name: diagram for diagram in project.diagrams}
        self._causes: dict[tuple[str, str], Address] = {}
        self._copies: dict[object, Copy] = {}
        self.top = self._copy(diagram, [entry for entry in asked.items() if entry[0].is_local])

    @cached_property
    def ties_of_items(self) -> Mapping[str, list[Tie]]:
        ties = defaultdict(list)
        for item, diagram, cause in causes_of_items(self.project.diagrams):
            ties[item].append((diagram, cause))
        return dict(ties)

    def ties_of(self, copy: Copy, block: Block) -> list[Tie]:
        if isinstance(block, Shared):
            return self.ties_of_items.get(block.item, [])
        return copy.ties.get(block.id, [])

    def address_of(self, tie: Tie, path: tuple[str, ...]) -> Address:
        # Telling its role takes a pass over the members, which may be thousands.
        key = tie[0].name, tie[1].name
        if key not in self._causes:
            self._causes[key] = address_of_cause(*tie, ())
        address = self._causes[key]
        return address._replace(path=path) if address.is_local else address

    def forced_item(self, item: str) -> Forced | None:
        return self.asked.get(Address(Role.ITEM, (), item), self.project.shared[item].forced)

    def forced_cause(self, copy: Copy, tie: Tie) -> Forced | None:
        address = self.address_of(tie, ())
        return copy.forced_causes.get(address.name) if address.is_local else self.asked.get(address)

    def chains(self, used_only: bool = False) -> list[StateModel]:
        """The Markov diagrams and nets that serve as blocks; or only those that are on a path."""
        known = {n: d for n, d in self._diagrams.items() if isinstance(d, StateModel)}
        names = {
            block.diagram: None
            for copy in (self.top.family(used_only) if known else ())
            for block in copy.blocks
            if isinstance(block, Subdiagram)
            and block.diagram in known
            and block.id not in copy.forced
            if not (used_only and block.id in copy.structure.unused)
        }
        return [known[name] for name in names]

    def forcings(self) -> Iterator[tuple[Copy, str, tuple[str, ...], Forced]]:
        """Each forced thing once: the copy that it is in, its label, its blocks and its state."""
        for copy in self.top.family():
            for block in copy.diagram.pick(copy.forced):
                if not isinstance(block, Shared):
                    yield copy, block.label, (block.id,), copy.forced[block.id]
            for name, state in copy.forced_causes.items():
                yield copy, name, (), state
        for item in sorted(self.top.all_items):
            if forced := self.forced_item(item):
                places = (b.id for b in self.top.blocks if type(b) is Shared and b.item == item)
                yield self.top, item, tuple(places), forced
        for address, state in self.asked.items():
            if address.role is Role.CAUSE_OF_ITEMS:
                yield self.top, address.name, (), state

    def _copy(self, diagram: Diagram, asked: Iterable[tuple[Address, Forced]]) -> Copy:
        key = diagram.name, frozenset(asked)
        if key not in self._copies:
            self._copies[key] = self._new_copy(diagram, dict(asked))
        return self._copies[key]

    def _new_copy(self, diagram: Diagram, asked: Mapping[Address, Forced]) -> Copy:
        if isinstance(diagram, StateModel):
            # To the analyses of blocks, a chain or a net is one block.
            whole = Subdiagram(id="chain", name=diagram.name, diagram=diagram.name)
            links = Link.between(START, whole.id), Link.between(whole.id, END)
            diagram = Diagram(name=diagram.name, blocks=(whole,), links=links)
        blocks = [block for block in diagram.blocks if block.can_fail]
        forced = {block.id: state for block in blocks if (state := block.__dict__.get("forced"))}
        here: dict[Role, dict[str, Forced]] = {role: {} for role in Role}
        for address, state in asked.items():
            if not address.path:
                here[address.role][address.name] = state
        forced |= here[Role.BLOCK]
        inner, items = {}, set()
        for block in blocks if len(self._diagrams) > 1 or self.project.shared else ():
            if isinstance(block, Shared):
                items.add(block.item)
                if state := self.forced_item(block.item):
                    forced[block.id] = state
            elif isinstance(block, Subdiagram) and block.id not in forced:
                if isinstance(self._diagrams[block.diagram], StateModel):
                    continue
                deeper = [
                    (address._replace(path=address.path[1:]), state)
                    for address, state in asked.items()
                    if address.path[:1] == (block.id,)
                ]
                inner[block.id] = self._copy(self._diagrams[block.diagram], deeper)
        structure = structure_of(diagram)
        return Copy(diagram, structure, blocks, forced, here[Role.CAUSE], inner, frozenset(items))
