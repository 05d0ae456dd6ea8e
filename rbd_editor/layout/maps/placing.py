"""Places the nodes of a network, and then the tags on its links and its two terminals."""

from collections.abc import Mapping

import networkx as nx
import numpy as np

from rbd_editor.layout.geometry import GRID, sizes_of
from rbd_editor.model.diagram import END, START, Diagram, Point

# Between neighbours, for a stretch of their link.
_GAP = (26.0, 24.0)
_GAP_WITH_TAGS = (56.0, 44.0)


def map_positions(diagram: Diagram, known: Mapping[str, Point]) -> dict[str, Point]:
    """`known` places, at any scale, keep their bearings from their neighbours."""
    # These load scipy.sparse, which most commands do without.
    from rbd_editor.layout.maps.fittings import fittings
    from rbd_editor.layout.maps.seeding import first_places
    from rbd_editor.layout.maps.spreading import spread
    from rbd_editor.layout.maps.untangling import untangled

    sizes = sizes_of(diagram)
    graph, tags, feet = _parts(diagram)
    if not (names := list(graph)):
        return {START: (0, 0), END: (200, 0)}
    number = {name: row for row, name in enumerate(names)}
    links = np.array([(number[a], number[b]) for a, b in graph.edges], dtype=int).reshape(-1, 2)
    room = np.array([sizes[name] for name in names])
    cell = room.max(axis=0) + (_GAP_WITH_TAGS if tags else _GAP)
    ends = [number[feet[name]] for name in diagram.terminals if name in feet]
    places = first_places(
        len(names), links, {number[n]: p for n, p in known.items() if n in number}, ends
    )
    places = untangled(spread(places), links, (room / 2 + 8) / cell) * cell
    places = np.round((places - places.min(axis=0)) / GRID) * GRID
    found = {name: (x, y) for name, (x, y) in zip(names, places.tolist(), strict=True)}
    return found | fittings(found, sizes, list(graph.edges), tags, feet)


def _parts(diagram: Diagram) -> tuple[nx.Graph, dict[str, tuple[str, str]], dict[str, str]]:
    """The nodes and links; the two ends of each tag; the node that each terminal stands by."""
    graph = nx.Graph()
    graph.add_nodes_from([*(block.id for block in diagram.blocks), *diagram.terminals])
    graph.add_edges_from(link.ends for link in diagram.links if link.source != link.target)
    small = dict.fromkeys(block.id for block in diagram.blocks if block.size == "tag")
    plain = {name for name in graph if name not in small and name not in diagram.terminals}
    tags = {n: tuple(graph[n]) for n in small if len(graph[n]) == 2 and plain.issuperset(graph[n])}
    feet = {
        n: next(iter(graph[n]))
        for n in diagram.terminals
        if len(graph[n]) == 1 and plain.issuperset(graph[n])
    }
    graph.remove_nodes_from([*tags, *feet])
    graph.add_edges_from(tags.values())
    return graph, tags, feet
