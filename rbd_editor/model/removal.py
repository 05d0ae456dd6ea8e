"""Removes blocks and closes the gaps that would cut the way through."""

from collections import Counter
from collections.abc import Collection

import networkx as nx

from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.model.edits import Ends, add, can_link, free_ids


def remove_blocks(diagram: Diagram, ids: Collection[str]) -> Diagram:
    """A block in series is bridged; one with a parallel twin is not, which would short the twin.

    Blocks go one at a time, so that the last of a parallel group counts as being in series.
    """
    doomed = [block for block in diagram.blocks if block.id in ids]
    whole = diagram.graph()
    whole.remove_edges_from(list(nx.selfloop_edges(whole)))
    # Counting links is nearly always enough. Loops and votes can fool it, and then each removal
    # is checked against the whole diagram, which is slower.
    for checked in (False, True):
        graph = whole.copy()
        stand_ins = [block for block in doomed if not _remove_node(graph, block.id, checked)]
        # Only now is it known whether a stand-in's vote has survived.
        stand_ins = [block for block in stand_ins if not _remove_node(graph, block.id, checked)]
        if _reaches_end(graph) or not _reaches_end(whole):
            break
    new_ids = free_ids(diagram.taken_ids(), "J")
    junctions = {block.id: Junction(id=next(new_ids), x=block.x, y=block.y) for block in stand_ins}
    graph = nx.relabel_nodes(graph, {old: junction.id for old, junction in junctions.items()})
    rest = diagram.replaced(
        blocks=tuple(block for block in diagram.blocks if block.id not in ids),
        notes=tuple(note for note in diagram.notes if note.id not in ids),
        links=tuple(link for link in diagram.links if all(end in graph for end in link.ends)),
    )
    old = set(rest.arcs())
    bridges = [
        Link.between(a, b, graph.has_edge(b, a)) for a, b in graph.edges if (a, b) not in old
    ]
    return add(rest, junctions.values(), bridges)


def _need(graph: nx.DiGraph, node: str) -> int:
    return graph.nodes[node].get("need", 1)


def _remove_node(graph: nx.DiGraph, node: str, checked: bool) -> bool:
    """Remove and bridge `node`, unless a junction must take its place for a vote to count right."""
    bridges = _bridges(graph, node, all_pairs=checked and not _reaches_end(graph, without=node))
    into_votes = [(a, b) for a, b in bridges if _need(graph, b) > 1]
    miscounted = graph.in_degree[node] > 1 or any(graph.has_edge(*ends) for ends in into_votes)
    # A junction is already the simplest thing that could stand there.
    if into_votes and miscounted and "need" not in graph.nodes[node]:
        return False
    graph.remove_node(node)
    graph.add_edges_from(bridges)
    return True


def _bridges(graph: nx.DiGraph, node: str, all_pairs: bool) -> list[Ends]:
    sources, targets = graph.pred[node], graph.succ[node]
    stranded = {source for source in sources if all_pairs or graph.out_degree[source] == 1}
    starved = {target for target in targets if graph.in_degree[target] <= _need(graph, target)}
    bridges = [
        (source, target)
        for source in sources
        for target in (targets if source in stranded else sorted(starved))
        if can_link(source, target)
    ]
    return bridges + [(b, a) for a, b in bridges if b in sources and a in targets]


def _reaches_end(graph: nx.DiGraph, without: str | None = None) -> bool:
    live, inputs = [START], Counter[str]()
    for node in live:
        for target in graph.succ[node]:
            inputs[target] += 1
            if inputs[target] == _need(graph, target) and target not in (START, without):
                live.append(target)
    return END in live
