"""Lays out a Petri net in columns, by each node's distance in arcs from one root.

Places and transitions then take turns, and every arc joins neighbouring columns, so that none has
to pass a node. The down place is the root and stands on the right, where the tokens flow.
"""

import itertools
from typing import NamedTuple

import networkx as nx

from rbd_editor.layout.geometry import ROW_GAP, Size, snap
from rbd_editor.layout.layered import in_columns
from rbd_editor.model.diagram import Point
from rbd_editor.model.petri import PetriNet

COLUMN_PITCH = 120
ROW_PITCH = 100
# Arcs that climb far need a wider gap, or they would run along the column.
_STEEPEST, _WIDEST_PITCH = 1.5, 480
# Where names are long, they take a second line and the whole width of a column.
_LONG_NAME, _ROOMY = 14, (150, 120)
# Roots are tried until about this many nodes have been placed.
_EFFORT = 200
_PIECES_ACROSS = 1200


class _Drawing(NamedTuple):
    crossings: int
    places: dict[int, Point]

    def size(self) -> Point:
        xs, ys = zip(*self.places.values(), strict=True)
        return max(xs), max(ys)

    def mirrored(self) -> "_Drawing":
        width = self.size()[0]
        return self._replace(places={n: (width - x, y) for n, (x, y) in self.places.items()})

    def cost(self) -> float:
        """Screens are wider than they are high."""
        width, height = self.size()
        return self.crossings + max(width / 2, height) / ROW_PITCH


def net_positions(net: PetriNet) -> dict[str, Point]:
    """The first place stays where it is."""
    blocks = (*net.places, *net.transitions)
    if not blocks:
        return {}
    number = {block.id: n for n, block in enumerate(blocks)}
    arcs = nx.empty_graph(len(blocks), nx.DiGraph)
    arcs.add_edges_from((number[arc.source], number[arc.target]) for arc in net.links)
    graph = arcs.to_undirected()
    # Counted in bytes, since a Chinese character is wider than a letter.
    is_wordy = 5 * sum(len(b.label.encode()) > _LONG_NAME for b in blocks) > len(blocks)
    graph.graph["pitch"] = pitch = _ROOMY if is_wordy else (COLUMN_PITCH, ROW_PITCH)
    marked = {number[place.id] for place in net.places if place.tokens}
    effort = _EFFORT // len(blocks)
    drawings = [
        _drawn(graph, arcs, piece, number.get(net.down or ""), marked, effort)
        for piece in sorted(nx.connected_components(graph), key=lambda p: (-len(p), min(p)))
    ]
    places = _packed(drawings, pitch)
    (x0, y0), x1, y1 = places[0], blocks[0].x or 0, blocks[0].y or 0
    return {blocks[n].id: (snap(x - x0) + x1, snap(y - y0) + y1) for n, (x, y) in places.items()}


def _drawn(
    graph: nx.Graph,
    arcs: nx.DiGraph,
    piece: set[int],
    down: int | None,
    marked: set[int],
    effort: int,
) -> _Drawing:
    if len(piece) == 1:
        return _Drawing(0, dict.fromkeys(piece, (0, 0)))
    if down in piece:
        return _from_root(graph, down).mirrored()
    start = min(piece & marked or piece)
    farthest = list(nx.bfs_layers(graph, start))[-1][0]
    roots = dict.fromkeys([start, farthest, *sorted(piece & marked), *sorted(piece)])
    tried = (_from_root(graph, root) for root in itertools.islice(roots, max(1, min(effort, 6))))
    best = min(tried, key=_Drawing.cost)
    rightwards = sum(1 if best.places[a] < best.places[b] else -1 for a, b in arcs.edges(piece))
    return best if rightwards >= 0 else best.mirrored()


def _from_root(graph: nx.Graph, root: int) -> _Drawing:
    columns = list(nx.bfs_layers(graph, root))
    depth = {node: number for number, column in enumerate(columns) for node in column}
    forward = nx.DiGraph((a, b) for a in depth for b in graph[a] if depth[b] > depth[a])
    across, down = graph.graph["pitch"]
    sizes = dict.fromkeys(depth, (0.0, float(down - ROW_GAP)))
    crossings, heights = in_columns(columns, forward, sizes)
    xs = [0.0]
    for column in columns[:-1]:
        climb = max(abs(heights[a] - heights[b]) for a in column for b in forward[a])
        xs.append(xs[-1] + snap(min(max(across, climb / _STEEPEST), _WIDEST_PITCH)))
    top = min(heights.values())
    return _Drawing(crossings, {node: (xs[depth[node]], heights[node] - top) for node in depth})


def _packed(drawings: list[_Drawing], pitch: Size) -> dict[int, Point]:
    """Pieces that no arc joins fill rows, the largest first."""
    across = max(_PIECES_ACROSS, COLUMN_PITCH * len(drawings) ** 0.5, drawings[0].size()[0])
    places: dict[int, Point] = {}
    left = top = bottom = 0.0
    for drawing in drawings:
        width, height = drawing.size()
        if left and left + width > across:
            left, top = 0, bottom
        places |= {node: (left + x, top + y) for node, (x, y) in drawing.places.items()}
        left, bottom = left + width + pitch[0], max(bottom, top + height + pitch[1])
    return places
