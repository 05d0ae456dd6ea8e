"""Removes blocks and closes the gaps that would cut the way through."""

from collections import Counter
from collections.abc import Collection

import networkx as nx

from rbd_editor.model.blocks import Block, Junction
from rbd_editor.model.dependence import causes_without
from rbd_editor.model.diagram import END, START, TERMINALS, Diagram, Link
from rbd_editor.model.edits import Ends, add, can_link, free_ids


def remove_blocks(diagram: Diagram, ids: Collection[str]) -> Diagram:
    """A block in series is bridged; one with a parallel twin is not, which would short the twin.

    Blocks go one at a time, so that the last of a parallel group counts as being in series.
    """
    doomed = diagram.pick(ids)
    near = diagram.around({*ids, *(end for link in diagram.links_at(ids) for end in link.ends)})
    # Counting links near the blocks is nearly always enough. Dead ends, loops and votes can fool
    # it; then each removal is checked against the whole diagram, which is slower.
    graph, stand_ins = _removed(near, doomed, checked=False)
    result = _applied(diagram, ids, near, graph, stand_ins)
    if _has_detours(near.graph(), graph, ids) or reaches_end(result.graph()):
        return result
    if not reaches_end(diagram.graph()):
        return result
    return _applied(diagram, ids, diagram, *_removed(diagram, doomed, checked=True))


def _removed(part: Diagram, doomed: list[Block], checked: bool) -> tuple[nx.DiGraph, list[Block]]:
    """The graph without the blocks, but for those in whose place a junction must stand."""
    graph = part.graph()
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    stand_ins = [block for block in doomed if not _remove_node(graph, block.id, checked)]
    # Only now is it known whether a stand-in's vote has survived.
    return graph, [block for block in stand_ins if not _remove_node(graph, block.id, checked)]


def _applied(
    diagram: Diagram, ids: Collection[str], part: Diagram, graph: nx.DiGraph, stand_ins: list[Block]
) -> Diagram:
    new_ids = free_ids(diagram.taken_ids(), "J")
    junctions = {block.id: Junction(id=next(new_ids), x=block.x, y=block.y) for block in stand_ins}
    graph = nx.relabel_nodes(graph, {old: junction.id for old, junction in junctions.items()})
    rest = diagram.without_links(diagram.links_at(set(ids) - set(TERMINALS))).replaced(
        blocks=tuple(block for block in diagram.blocks if block.id not in ids),
        common_causes=causes_without(diagram.common_causes, ids),
        notes=tuple(note for note in diagram.notes if note.id not in ids),
    )
    old = set(part.arcs())
    bridges = [
        Link.between(a, b, graph.has_edge(b, a)) for a, b in graph.edges if (a, b) not in old
    ]
    return add(rest, junctions.values(), bridges)


def _has_detours(before: nx.DiGraph, after: nx.DiGraph, ids: Collection[str]) -> bool:
    """Whether each way through a removed block plainly has another, directly or by one block."""
    if any(_need(before, node) > 1 for node in before):
        return False
    return all(
        source in after
        and target in after
        and (
            after.has_edge(source, target)
            or not after.succ[source].keys().isdisjoint(after.pred[target])
        )
        for node in ids
        if node in before and node not in after
        for source in before.pred[node]
        for target in before.succ[node]
    )


def _need(graph: nx.DiGraph, node: str) -> int:
    return graph.nodes[node].get("need", 1)


def _remove_node(graph: nx.DiGraph, node: str, checked: bool) -> bool:
    """Remove and bridge `node`, unless a junction must take its place for a vote to count right."""
    bridges = _bridges(graph, node, all_pairs=checked and not reaches_end(graph, without=node))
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


def reaches_end(graph: nx.DiGraph, without: str | None = None) -> bool:
    live, inputs = [START], Counter[str]()
    for node in live:
        for target in graph.succ[node]:
            inputs[target] += 1
            if inputs[target] == _need(graph, target) and target not in (START, without):
                live.append(target)
    return END in live
