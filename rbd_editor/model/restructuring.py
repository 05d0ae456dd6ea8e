"""Edits of several blocks by their structure: series, parallel, redundancy and voting."""

from collections.abc import Collection, Mapping, Sequence

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Block, Component, Fallible, Junction
from rbd_editor.model.copying import causes_for_copies, copies_of
from rbd_editor.model.diagram import Diagram, Link
from rbd_editor.model.edits import add, disconnect, free_ids, replace_blocks
from rbd_editor.model.insertion import insert_after, insert_beside


def side_of(diagram: Diagram, ids: Collection[str], leaving: bool) -> tuple[list[str], list[str]]:
    """The chosen blocks that links leave (or enter), and the outside blocks at their other ends.

    Raises InputError unless all have the same ones, since joining them would then add paths.
    """
    outside: dict[str, dict[str, None]] = {}
    for ends in diagram.around(ids).arcs():
        inner, outer = ends if leaving else ends[::-1]
        if inner in ids and outer not in ids:
            outside.setdefault(inner, {})[outer] = None
    if len({frozenset(others) for others in outside.values()}) != 1:
        raise InputError(tr("Select blocks that form one piece, with one way in and one way out."))
    return list(outside), list(next(iter(outside.values())))


def votes_in(diagram: Diagram) -> set[str]:
    return {block.id for block in diagram.blocks if isinstance(block, Junction) and block.k > 1}


def _funnel(diagram: Diagram, exits: list[str], targets: list[str], block: Block) -> Diagram:
    between = {(a, b) for a in exits for b in targets}
    cut = {link.ends for link in diagram.links if not between.isdisjoint(link.directions())}
    links = [Link.between(source, block.id) for source in exits]
    links += [Link.between(block.id, target) for target in targets]
    # The way back of a two-way link is kept.
    arcs = set(diagram.arcs())
    links += [Link.between(b, a) for a, b in sorted(between) if (b, a) in arcs]
    return add(disconnect(diagram, cut), [block], links)


def add_in_series(diagram: Diagram, ids: Collection[str], block: Block) -> Diagram:
    if len(ids) == 1:
        return insert_after(diagram, next(iter(ids)), block)
    exits, targets = side_of(diagram, ids, leaving=True)
    if len(exits) > 1 and votes_in(diagram).intersection(targets):
        raise InputError(tr("These blocks feed a vote. Select the vote too, or one block."))
    return _funnel(diagram, exits, targets, block)


def add_in_parallel(diagram: Diagram, ids: Collection[str], block: Block) -> Diagram:
    if len(ids) == 1:
        return insert_beside(diagram, next(iter(ids)), block)
    links = [Link.between(source, block.id) for source in side_of(diagram, ids, leaving=False)[1]]
    links += [Link.between(block.id, target) for target in side_of(diagram, ids, leaving=True)[1]]
    return add(diagram, [block], links)


def duplicate_chain(diagram: Diagram, ids: Collection[str]) -> tuple[Diagram, dict[str, str]]:
    """High-level redundancy: a copy of the whole, beside it. Also returns each block's copy."""
    grown, twins = _with_twins(diagram, diagram.pick(ids), crossed=False)
    causes = causes_for_copies(diagram, twins, grown)
    return grown.replaced(common_causes=(*grown.common_causes, *causes)), twins


def duplicate_each(diagram: Diagram, ids: Collection[str]) -> tuple[Diagram, dict[str, str]]:
    """Low-level redundancy: every block gets a parallel twin, but a shared item is its own."""
    blocks = [block for block in diagram.pick(ids) if isinstance(block, Fallible)]
    return _with_twins(diagram, blocks, crossed=True)


def _with_twins(
    diagram: Diagram, blocks: Sequence[Block], crossed: bool
) -> tuple[Diagram, dict[str, str]]:
    twin = {old.id: new for old, new in zip(blocks, copies_of(blocks, diagram), strict=True)}
    # A block and its twin are one input of a vote, not two.
    votes = votes_in(diagram) - twin.keys()
    joins = free_ids(diagram.taken_ids() | {block.id for block in twin.values()}, "J")
    for source, vote in [(a, b) for a, b in diagram.arcs() if a in twin and b in votes]:
        diagram = _funnel(diagram, [source], [vote], Junction(id=next(joins)))
    names = {old: new.id for old, new in twin.items()}
    links = [new for link in diagram.links for new in _twin_links(link, names, crossed)]
    return add(diagram, twin.values(), links), names


def _twin_links(link: Link, twin: Mapping[str, str], crossed: bool) -> list[Link]:
    source, target = (twin.get(end, end) for end in link.ends)
    pairs = [(source, target)] + crossed * [(source, link.target), (link.source, target)]
    return [Link.between(*pair, link.two_way) for pair in pairs if pair != link.ends]


def make_k_of_n(diagram: Diagram, ids: Collection[str]) -> tuple[Diagram, str]:
    """Make a majority of a parallel group needed. Also returns the block that holds k.

    One chosen branch stands for its whole group; a component with no twin becomes a group itself.
    """
    blocks, graph = diagram.by_id(), diagram.graph()
    last = [name for name in ids if not set(graph.succ[name]).issubset(ids)] or list(ids)
    if len(last) == 1:
        (only,) = last
        around = set(graph.succ[only])
        twins = [name for name in blocks if around and set(graph.succ[name]) == around]
        if len(twins) < 2 and len(ids) == 1 and isinstance(alone := blocks[only], Component):
            return replace_blocks(diagram, [alone.as_group(n=3, k=2)]), only
        ids = twins or ids
    exits, targets = side_of(diagram, ids, leaving=True)
    if len(exits) < 2:
        raise InputError(tr("Select the branches of a parallel group."))
    k = len(exits) // 2 + 1
    joint = blocks.get(targets[0])
    if (
        len(targets) == 1
        and isinstance(joint, Junction)
        and len(graph.pred[joint.id]) == len(exits)
    ):
        return replace_blocks(diagram, [joint.replaced(k=k if joint.k == 1 else joint.k)]), joint.id
    if votes_in(diagram).intersection(targets):
        raise InputError(tr("These blocks already feed a vote."))
    vote = Junction(id=next(free_ids(diagram.taken_ids(), "V")), k=k)
    return _funnel(diagram, exits, targets, vote), vote.id
