"""Lays out a Markov diagram: a column for each number of transitions from the start."""

import statistics

import networkx as nx

from rbd_editor.layout.geometry import snap
from rbd_editor.model.diagram import Point
from rbd_editor.model.markov import MarkovDiagram

COLUMN_PITCH = 260
ROW_PITCH = 150
# Tall columns have many crossings between them, whose labels need room.
_WIDER_FOR_A_ROW = 40
_WIDEST_PITCH = 600


def state_positions(chain: MarkovDiagram) -> dict[str, Point]:
    """The first state stays where it is."""
    if not chain.blocks:
        return {}
    graph, places = chain.graph(), dict[str, Point]()
    columns = _columns(chain, graph)
    pitch = min(COLUMN_PITCH + _WIDER_FOR_A_ROW * (max(map(len, columns)) - 1), _WIDEST_PITCH)
    for number, column in enumerate(columns):
        # Each state goes level with those that lead to it, which keeps crossings few.
        levels = {
            name: statistics.fmean([places[n][1] for n in graph.pred[name] if n in places] or [0])
            for name in column
        }
        for row, name in enumerate(sorted(column, key=levels.__getitem__)):
            places[name] = number * pitch, (row - (len(column) - 1) / 2) * ROW_PITCH
    first = chain.blocks[0]
    (x0, y0), x1, y1 = places[first.id], first.x or 0, first.y or 0
    return {name: (snap(x - x0) + x1, snap(y - y0) + y1) for name, (x, y) in places.items()}


def _columns(chain: MarkovDiagram, graph: nx.DiGraph) -> list[list[str]]:
    order = {state.id: place for place, state in enumerate(chain.blocks)}
    starts = [name for name, chance in zip(order, chain.initial_chances(), strict=True) if chance]
    columns = list(nx.bfs_layers(graph, starts))
    placed = {name for column in columns for name in column}
    depth = len(columns)
    # What cannot be reached follows, each piece from its own first state.
    for name in (name for name in order if name not in placed):
        rest = nx.restricted_view(graph, placed, ()) if graph.succ[name] else None
        layers = list(nx.bfs_layers(rest, [name])) if rest else [[name]]
        for number, layer in enumerate(layers, depth):
            columns += [[]] * (number == len(columns))
            columns[number] = [*columns[number], *layer]
            placed.update(layer)
    return [sorted(column, key=order.__getitem__) for column in columns]
