"""Removes blocks and closes the gaps that would cut the way through."""

from collections.abc import Collection

import networkx as nx

from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.model.edits import Ends, add, can_link, free_ids


def remove_blocks(diagram: Diagram, ids: Collection[str]) -> Diagram:
    """A block in series is bridged; one with a parallel twin is not, which would short the twin.

    Blocks go one at a time, so that the last of a parallel group counts as being in series.
    """
    graph = diagram.graph()
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    has_loops = not nx.is_directed_acyclic_graph(graph)
    doomed = [block for block in diagram.blocks if block.id in ids]
    stand_ins = []
    for block in doomed:
        if not _remove_node(graph, block.id, has_loops):
            stand_ins.append(block)
    # Only now is it known whether a stand-in's vote has survived.
    stand_ins = [b for b in stand_ins if not _remove_node(graph, b.id, has_loops)]
    new_ids = free_ids(diagram.taken_ids(), "J")
    junctions = {b.id: Junction(id=next(new_ids), x=b.x, y=b.y) for b in stand_ins}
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


def _remove_node(graph: nx.DiGraph, node: str, has_loops: bool) -> bool:
    """Remove and bridge `node`, unless a junction must take its place for a vote to count right."""
    bridges = _bridges(graph, node, has_loops)
    into_votes = [(a, b) for a, b in bridges if graph.nodes[b].get("need", 1) > 1]
    miscounted = graph.in_degree[node] > 1 or any(graph.has_edge(*ends) for ends in into_votes)
    if into_votes and miscounted and "need" not in graph.nodes[node]:
        return False
    graph.remove_node(node)
    graph.add_edges_from(bridges)
    return True


def _bridges(graph: nx.DiGraph, node: str, has_loops: bool) -> list[Ends]:
    sources, targets = list(graph.pred[node]), list(graph.succ[node])
    stranded = {source for source in sources if graph.out_degree[source] == 1}
    starved = {t for t in targets if graph.in_degree[t] <= graph.nodes[t].get("need", 1)}
    if has_loops:
        # A link that is left may only lead back, so counting links is not enough.
        rest = nx.restricted_view(graph, [node], [])

        def is_cut(first: str, last: str) -> bool:
            return not nx.has_path(rest, first, last) and nx.has_path(graph, first, last)

        stranded.update(source for source in sources if is_cut(source, END))
        starved.update(target for target in targets if is_cut(START, target))
    return [
        (source, target)
        for source in sources
        for target in targets
        if can_link(source, target) and (source in stranded or target in starved)
    ]
