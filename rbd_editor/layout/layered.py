"""Sugiyama's layered layout, left to right, for what is neither series nor parallel."""

import bisect
import itertools
import random

import networkx as nx
import numpy as np

from rbd_editor.engine.network import SINK, SOURCE, Network, distances
from rbd_editor.layout.geometry import BLOCK_SIZE, COLUMN_GAP, ROW_GAP, Size, snap
from rbd_editor.model.diagram import Point

_SWEEPS = 4
_SMALL = 60
_MOST_LANE_PIECES = 20_000


def layered_layout(network: Network, sizes: dict[int, Size]) -> dict[int, Point]:
    forward, flat = _oriented(network)
    layer = _layers(forward, flat)
    sizes = dict(sizes)
    lanes = _add_lanes(forward, layer, sizes)
    flat.add_nodes_from(lanes)
    columns: list[list[int]] = [[] for _ in range(max(layer.values()) + 1)]
    for node in dict.fromkeys([*nx.dfs_preorder_nodes(forward, SOURCE), *forward]):
        columns[layer[node]].append(node)
    columns = _untangled(columns, forward, flat)
    heights = _heights(columns, forward, flat, sizes, lanes)
    centres: dict[int, Point] = {}
    left = 0.0
    for column in filter(None, columns):
        width = max(sizes[node][0] for node in column)
        centres |= {node: (left + width / 2, heights[node]) for node in column if node not in lanes}
        left += width + COLUMN_GAP
    return centres


def in_columns(
    columns: list[list[int]], forward: nx.DiGraph, sizes: dict[int, Size]
) -> tuple[int, dict[int, float]]:
    """For links that each lead to the next column: how many cross, and each node's height."""
    flat = nx.empty_graph(forward)
    columns = _untangled(columns, forward, flat)
    heights = _heights(columns, forward, flat, sizes, set(), columns[0][0])
    return sum(_crossings(column, forward, heights) for column in columns), heights


def _oriented(network: Network) -> tuple[nx.DiGraph, nx.Graph]:
    """The links turned so that none leads back, and those whose ends share a column."""
    graph = nx.DiGraph({node: sorted(targets) for node, targets in network.succ.items()})
    loop_of = {
        n: i for i, nodes in enumerate(nx.strongly_connected_components(graph)) for n in nodes
    }
    behind, ahead = distances(SOURCE, network.succ), distances(SINK, network.pred)
    forward, flat = nx.DiGraph(), nx.Graph()
    forward.add_nodes_from(graph)
    flat.add_nodes_from(graph)
    for a, b in graph.edges:
        gain = behind.get(b, 0) - ahead.get(b, 0) - behind.get(a, 0) + ahead.get(a, 0)
        if loop_of[a] != loop_of[b] or gain > 0:
            forward.add_edge(a, b)
        elif gain < 0:
            forward.add_edge(b, a)
        else:
            flat.add_edge(a, b)
    return forward, flat


def _layers(forward: nx.DiGraph, flat: nx.Graph) -> dict[int, int]:
    leader: dict[int, int] = {}
    for group in nx.connected_components(flat):
        leader |= dict.fromkeys(group, min(group))
    merged = nx.relabel_nodes(forward, leader)
    depth = dict.fromkeys(merged, 1) | {SOURCE: 0}
    for node in nx.topological_sort(merged):
        for target in merged.succ[node]:
            depth[target] = max(depth[target], depth[node] + 1)
    depth[SINK] = 1 + max(d for node, d in depth.items() if node != SINK)
    return {node: depth[leader[node]] for node in forward}


def _add_lanes(forward: nx.DiGraph, layer: dict[int, int], sizes: dict[int, Size]) -> set[int]:
    """Keep a free lane for each link that skips columns, by routing it through dummy nodes."""
    long_links = [(a, b) for a, b in forward.edges if layer[b] - layer[a] > 1]
    lanes: set[int] = set()
    if sum(layer[b] - layer[a] for a, b in long_links) > _MOST_LANE_PIECES:
        return lanes
    fresh = itertools.count(max(forward) + 1)
    for a, b in long_links:
        pieces = {next(fresh): column for column in range(layer[a] + 1, layer[b])}
        forward.remove_edge(a, b)
        nx.add_path(forward, [a, *pieces, b])
        layer.update(pieces)
        sizes.update(dict.fromkeys(pieces, (0, BLOCK_SIZE[1])))
        lanes.update(pieces)
    return lanes


def _untangled(columns: list[list[int]], forward: nx.DiGraph, flat: nx.Graph) -> list[list[int]]:
    """Sort each column by its neighbours' mean rank, to and fro, and keep the best order seen."""
    rank = {n: i - len(column) / 2 for column in columns for i, n in enumerate(column)}

    def tangle() -> int:
        crossings = sum(_crossings(column, forward, rank) for column in columns)
        return crossings + sum(int(abs(rank[a] - rank[b])) - 1 for a, b in flat.edges)

    best, least = [list(column) for column in columns], tangle()
    # Sorting gets stuck, so it starts afresh now and then; always alike, so that Tidy is stable.
    shuffler = random.Random(0)
    for sweep in range(_SWEEPS * (12 if len(rank) <= _SMALL else 1)):
        if not least:
            break
        neighbours = forward.succ if sweep % 2 else forward.pred
        for column in columns[:: -1 if sweep % 2 else 1]:
            pull = {n: _mean([rank[m] for m in neighbours[n]], rank[n]) for n in column}
            if sweep and sweep % _SWEEPS == 0:
                pull = {n: shuffler.random() for n in column}
            pull |= {
                n: _mean([pull[m] for m in flat[n]], pull[n]) for n in column if not neighbours[n]
            }
            column.sort(key=pull.__getitem__)
            rank.update({n: i - len(column) / 2 for i, n in enumerate(column)})
        if (now := tangle()) < least:
            best, least = [list(column) for column in columns], now
    return best


def _crossings(column: list[int], forward: nx.DiGraph, rank: dict[int, float]) -> int:
    seen: list[float] = []
    crossings = 0
    for node in column:
        for target in sorted(rank[other] for other in forward.succ[node]):
            crossings += len(seen) - bisect.bisect_right(seen, target)
            bisect.insort(seen, target)
    return crossings


def _heights(
    columns: list[list[int]],
    forward: nx.DiGraph,
    flat: nx.Graph,
    sizes: dict[int, Size],
    lanes: set[int],
    origin: int = SOURCE,
) -> dict[int, float]:
    """Each node as near its neighbours' height as the order and spacing of its column allow."""
    from scipy.optimize import isotonic_regression  # slow to import, and seldom needed

    offsets = []
    y: dict[int, float] = {}
    for column in columns:
        gaps = [
            (sizes[a][1] + sizes[b][1]) / 2 + ROW_GAP * (3 if flat.has_edge(a, b) else 1)
            for a, b in itertools.pairwise(column)
        ]
        offsets.append(np.cumsum([0, *gaps]))
        y.update(zip(column, (offsets[-1] - offsets[-1][-1] / 2).tolist(), strict=False))
    # A node follows its lanes and cross-linked neighbours, so that links to them run straight.
    anchors = lanes | {node for node in flat if flat[node]}
    guides = {}
    for node in forward:
        around = [*forward.pred[node], *forward.succ[node], *flat[node]]
        guides[node] = [n for n in around if n in anchors and node not in anchors] or around
    for sweep in range(_SWEEPS):
        for column, offset in list(zip(columns, offsets, strict=True))[:: -1 if sweep % 2 else 1]:
            if column:
                wanted = [_mean([y[m] for m in guides[n]], y[n]) for n in column]
                fitted = isotonic_regression(wanted - offset).x + offset
                y.update(zip(column, fitted.tolist(), strict=True))
    return {node: snap(height - y[origin]) for node, height in y.items()}


def _mean(values: list[float], default: float) -> float:
    return sum(values) / len(values) if values else default
