"""The things in a diagram that can each be given a figure of their own.

Copies of a subdiagram share one drawing, so a block in it is one part however often it is used.
So is a shared item, wherever it is drawn.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import networkx as nx

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Block, Shared, Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.state_model import StateModel
from rbd_editor.model.studies.block_rows import BlockRow, BlockRowsStudy, Place

_Row = TypeVar("_Row", bound=BlockRow)
# A block's place; for a shared item, no diagram and its name.
Key = tuple[str, str]


@dataclass
class Part:
    """`block` is as `Project.seen` gives it."""

    key: Key
    label: str
    block: Block
    places: list[Place] = field(default_factory=list)


def key_of(diagram: Diagram, block: Block) -> Key:
    return ("", block.item) if isinstance(block, Shared) else (diagram.name, block.id)


def parts_of(project: Project, name: str) -> dict[Key, Part]:
    """In the order drawn. A Markov or forced subdiagram is one part. No two have one label."""
    diagrams = {diagram.name: diagram for diagram in project.diagrams}
    parts: dict[Key, Part] = {}
    visited = {name}

    def visit(diagram: Diagram) -> None:
        for block in diagram.fallible():
            inner = diagrams[block.diagram] if isinstance(block, Subdiagram) else None
            if inner and not (isinstance(inner, StateModel) or block.__dict__["forced"]):
                if inner.name not in visited:
                    visited.add(inner.name)
                    visit(inner)
                continue
            if (key := key_of(diagram, block)) not in parts:
                label = block.label if diagram.name == name else f"{diagram.name}/{block.label}"
                parts[key] = Part(key, label if key[0] else key[1], project.seen(block))
            parts[key].places.append((diagram.name, block.id))

    visit(project.diagram(name))
    uses = Counter(part.label for part in parts.values())
    for part in (part for part in parts.values() if uses[part.label] > 1):
        part.label += f" ({part.block.id})"
    return parts


def rows_by_part(
    parts: Iterable[Part], study: BlockRowsStudy, rows: Sequence[_Row]
) -> dict[Key, _Row]:
    by_place = {study.place_of(row): row for row in rows}
    return {
        part.key: by_place[place]
        for part in parts
        for place in reversed(part.places)
        if place in by_place
    }


def tied_parts(project: Project) -> dict[Key, tuple[Key, ...]]:
    """For each member of a common cause, all that must keep the same law, itself included."""
    graph = nx.Graph()
    for diagram in project.diagrams:
        blocks = diagram.by_id() if diagram.common_causes else {}
        for cause in diagram.common_causes:
            nx.add_path(graph, [key_of(diagram, blocks[member]) for member in cause.members])
    groups = (tuple(sorted(group)) for group in nx.connected_components(graph))
    return {key: group for group in groups for key in group}


class PartFinder:
    """By its id or its label; inside a subdiagram also as `diagram/inner` or `outer/inner`."""

    def __init__(self, project: Project, diagram: str) -> None:
        self._project, self._top = project, project.diagram(diagram)
        self._parts = parts = parts_of(project, diagram)
        self._by_place = {place: part for part in parts.values() for place in part.places}
        self._exact = {part.label: part for part in parts.values()}
        self._exact |= {at[1]: part for at, part in self._by_place.items() if at[0] == diagram}
        self._loose: dict[str, dict[Key, Part]] = defaultdict(dict)
        for (place, block), part in self._by_place.items():
            for name in (block, part.block.label, part.label, f"{place}/{block}"):
                self._loose[name.casefold()][part.key] = part

    def __call__(self, name: str) -> Part:
        if name in self._exact:
            return self._exact[name]
        found = {part.key: part for part in self._inside(self._top, name)}
        found = found or self._loose.get(name.casefold(), {})
        if len(found) == 1:
            return next(iter(found.values()))
        if found:
            names = ", ".join(part.label for part in list(found.values())[:20])
            raise InputError(tr('"{name}" could be any of: {names}.', name=name, names=names))
        message = tr('There is no block "{name}" with a life of its own.', name=name)
        raise InputError(with_suggestion(message, name, (p.label for p in self._parts.values())))

    def _inside(self, diagram: Diagram, name: str) -> Iterator[Part]:
        if "/" not in name and diagram is self._top:
            return
        for block in diagram.fallible():
            for own in {block.id, block.label}:
                if own == name and (diagram.name, block.id) in self._by_place:
                    yield self._by_place[diagram.name, block.id]
                elif isinstance(block, Subdiagram) and name.startswith(f"{own}/"):
                    inner = self._project.diagram(block.diagram)
                    yield from self._inside(inner, name[len(own) + 1 :])
