"""Simple edits of a diagram. Each returns a new one that shares what did not change."""

import itertools
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TypeVar

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import (
    Block,
    Component,
    Group,
    Junction,
    LoadSharing,
    Standby,
    StandbyUnit,
)
from rbd_editor.model.diagram import END, START, Diagram, Link, Place, Point
from rbd_editor.model.rows import with_replaced

Ends = tuple[str, str]
_Diagram = TypeVar("_Diagram", bound=Diagram)


def free_ids(taken: Collection[str], prefix: str) -> Iterator[str]:
    return (f"{prefix}{n}" for n in itertools.count(1) if f"{prefix}{n}" not in taken)


def usual_life(mission_time: float) -> float:
    """A life that loses about a tenth in one mission, for laws that the user has yet to fill in."""
    return 10 * mission_time if mission_time > 1e-100 else 10


def new_block(diagram: Diagram, kind: str, mission_time: float, k: int = 1) -> Block:
    """A block with an unused id and a usable law."""
    taken = diagram.taken_ids() | {block.name for block in diagram.blocks}
    if kind == "junction":
        return Junction(id=next(free_ids(taken, "V" if k > 1 else "J")), k=k)
    life = Exponential.typical(usual_life(mission_time))
    if kind == "group":
        return Group(id=next(free_ids(taken, "G")), life=life, n=3, k=2)
    if kind == "standby":
        return Standby(id=next(free_ids(taken, "SB")), units=(StandbyUnit(life=life),) * 2)
    if kind == "load_sharing":
        return LoadSharing(id=next(free_ids(taken, "LS")), life=life, n=2, k=1)
    return Component(id=next(free_ids(taken, "B")), life=life)


def add(diagram: _Diagram, blocks: Iterable[Block] = (), links: Iterable[Link] = ()) -> _Diagram:
    """Links that add no new direction, and links from a block to itself, are left out."""
    links = list(links)
    near = diagram.links_at(link.source for link in links)
    arcs = {ends for link in near for ends in link.directions()}
    new_links = []
    for link in links:
        if link.source != link.target and not arcs.issuperset(link.directions()):
            arcs.update(link.directions())
            new_links.append(link)
    superseded = {ends for link in new_links if link.two_way for ends in link.directions()}
    kept = diagram.without_links(link for link in near if link.ends in superseded).links
    grown = diagram.replaced(blocks=(*diagram.blocks, *blocks), links=(*kept, *new_links))
    if len(grown.blocks) > limits.BLOCKS or len(grown.links) > limits.LINKS:
        raise InputError(
            tr(
                "A diagram holds at most {blocks} blocks and {links} links.",
                blocks=limits.BLOCKS,
                links=limits.LINKS,
            )
        )
    return grown


def can_link(source: str, target: str) -> bool:
    return source != target and source != END and target != START


def connect(diagram: Diagram, source: str, target: str) -> Diagram:
    """Add a link. One drawn against an existing link makes that link two-way."""
    if any(link.ends == (target, source) for link in diagram.links_at([source])):
        return add(diagram, links=[Link.between(target, source, two_way=True)])
    return add(diagram, links=[Link.between(source, target)])


def links_with(diagram: Diagram, ends: Collection[Ends]) -> list[Link]:
    return [link for link in diagram.links_at(source for source, _ in ends) if link.ends in ends]


def disconnect(diagram: Diagram, links: Collection[Ends]) -> Diagram:
    return diagram.without_links(links_with(diagram, links))


def without_nodes(diagram: _Diagram, ids: Collection[str]) -> _Diagram:
    """Blocks and notes go with their links, and no gap is closed."""
    return diagram.without_links(diagram.links_at(ids)).replaced(
        blocks=tuple(block for block in diagram.blocks if block.id not in ids),
        notes=tuple(note for note in diagram.notes if note.id not in ids),
    )


def set_two_way(diagram: Diagram, links: Collection[Ends], two_way: bool) -> Diagram:
    return add(disconnect(diagram, links), links=[Link.between(*ends, two_way) for ends in links])


def relink(diagram: Diagram, old: Ends, new: Ends) -> Diagram:
    two_way = any(link.two_way for link in links_with(diagram, [old]))
    rest = disconnect(diagram, [old])
    return diagram if new == old else add(rest, links=[Link.between(*new, two_way)])


def reverse(diagram: Diagram, links: Collection[Ends]) -> Diagram:
    """A link at a terminal can run only one way, and is left as it is."""
    turned = [link for link in links_with(diagram, links) if can_link(*link.ends[::-1])]
    rest = disconnect(diagram, {link.ends for link in turned})
    return add(
        rest, links=[Link.between(link.target, link.source, link.two_way) for link in turned]
    )


def replace_blocks(diagram: _Diagram, blocks: Iterable[Block]) -> _Diagram:
    """Swap in blocks that have the ids of existing ones."""
    return diagram.replaced(blocks=with_replaced(diagram.blocks, blocks))


def move(diagram: Diagram, positions: Mapping[str, Point]) -> Diagram:
    """Put blocks, notes and terminals at new centres."""

    def coordinates(name: str) -> dict[str, float]:
        x, y = (max(-limits.COORDINATE, min(limits.COORDINATE, c)) for c in positions[name])
        return {"x": float(x), "y": float(y)}

    moved = (
        block.replaced(**coordinates(block.id))
        for block in diagram.pick(positions)
        if positions[block.id] != (block.x, block.y)
    )
    terminals = {
        name: Place(**coordinates(name)) for name in diagram.terminals if name in positions
    }
    notes = tuple(
        n.replaced(**coordinates(n.id)) if n.id in positions else n for n in diagram.notes
    )
    return replace_blocks(diagram, moved).replaced(notes=notes, **terminals)
