"""Adds a block by structure: in series, in parallel, or into a link."""

import itertools
from collections.abc import Collection, Sequence

import networkx as nx

from rbd_editor.model.blocks import Block
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.model.edits import Ends, add, disconnect, links_with


def insert_before_end(diagram: Diagram, block: Block) -> Diagram:
    """Everything that led to `end` leads to `block` instead; failing that, the loose ends do."""
    sources = list(diagram.around([END]).graph().pred[END])
    if not sources:
        graph = diagram.graph()
        reached = nx.dfs_preorder_nodes(graph, START)
        sources = [node for node in reached if not graph.succ[node]] or [START]
    rest = diagram.without_links(diagram.links_at([END]))
    links = [Link.between(source, block.id) for source in sources if source != END]
    return add(rest, [block], [*links, Link.between(block.id, END)])


def append_in_series(diagram: Diagram, blocks: Sequence[Block]) -> Diagram:
    if not blocks:
        return diagram
    first, *rest = blocks
    opened = disconnect(insert_before_end(diagram, first), [(first.id, END)])
    chain = itertools.pairwise([*(block.id for block in blocks), END])
    return add(opened, rest, [Link.between(*ends) for ends in chain])


def insert_after(diagram: Diagram, node: str, block: Block) -> Diagram:
    """`block` takes over the links that leave `node`, so that both are needed."""
    if node == END or (node == START and not diagram.links):
        return insert_before_end(diagram, block)
    leaving = [link for link in diagram.links_at([node]) if link.source == node or link.two_way]
    rest = diagram.without_links(leaving)
    links = [Link.between(node, block.id)]
    for link in leaving:
        other = link.target if link.source == node else link.source
        links.append(Link.between(block.id, other))
        if link.two_way:
            links.append(Link.between(other, node))
    return add(rest, [block], links)


def insert_beside(diagram: Diagram, node: str, block: Block) -> Diagram:
    """`block` gets the same links as `node`."""
    links = [
        link.replaced(source=block.id) if link.source == node else link.replaced(target=block.id)
        for link in diagram.links_at([node])
        if link.source != link.target
    ]
    return add(diagram, [block], links)


def splice(diagram: Diagram, links: Collection[Ends], block: Block) -> Diagram:
    """Put `block` in the middle of the links."""
    halves = [
        half
        for link in links_with(diagram, links)
        for half in (
            Link.between(link.source, block.id, link.two_way),
            Link.between(block.id, link.target, link.two_way),
        )
    ]
    return add(disconnect(diagram, links), [block], halves)
