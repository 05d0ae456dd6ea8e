"""Lays out a whole diagram.

The engine's reduction packs series into rows and parallels into centred stacks, as textbooks draw
them. What it leaves is laid out in layers, each packed piece as one box.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rbd_editor.engine.network import SINK, SOURCE, Network
from rbd_editor.engine.reduction import reduce_network
from rbd_editor.layout.geometry import (
    BLOCK_SIZE,
    COLUMN_GAP,
    DOT_SIZE,
    ROW_GAP,
    Box,
    Size,
    sizes_of,
    snap,
)
from rbd_editor.layout.layered import layered_layout
from rbd_editor.layout.maps.placing import map_positions
from rbd_editor.layout.nets import net_positions
from rbd_editor.layout.states import state_positions
from rbd_editor.model.diagram import END, START, Diagram, Point
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet

_LOOSE_IN_A_ROW = 6
# The types of diagram that have a layout of their own.
_LAYOUTS: dict[type[Diagram], Callable[[Any], dict[str, Point]]] = {
    MarkovDiagram: state_positions,
    PetriNet: net_positions,
}


@dataclass(frozen=True)
class _Piece:
    size: Size
    # Its earliest block in the file, by which stacks are ordered.
    rank: int
    name: str | None = None
    children: tuple[tuple[int, Point], ...] = ()
    is_stack: bool = False


class _Packer:
    def __init__(self) -> None:
        self.pieces: list[_Piece] = []

    def add(self, piece: _Piece) -> int:
        self.pieces.append(piece)
        return len(self.pieces) - 1

    def series(self, parts: list[int]) -> int:
        return self._pack(parts, along=0, gap=COLUMN_GAP)

    def parallel(self, parts: list[int]) -> int:
        branches = []
        for part in parts:
            piece = self.pieces[part]
            branches += [child for child, _ in piece.children] if piece.is_stack else [part]
        branches.sort(key=lambda part: self.pieces[part].rank)
        return self._pack(branches, along=1, gap=ROW_GAP)

    def vote(self, need: int, parts: list[int]) -> int:
        raise AssertionError("votes are laid out as ordinary blocks")

    def _pack(self, parts: list[int], along: int, gap: float) -> int:
        pieces = [self.pieces[part] for part in parts]
        length = sum(piece.size[along] + gap for piece in pieces) - gap
        breadth = max(piece.size[1 - along] for piece in pieces)
        children, edge = [], -length / 2
        for part, piece in zip(parts, pieces, strict=True):
            middle = edge + piece.size[along] / 2
            children.append((part, (0.0, middle) if along else (middle, 0.0)))
            edge += piece.size[along] + gap
        size = (breadth, length) if along else (length, breadth)
        rank = min(piece.rank for piece in pieces)
        return self.add(_Piece(size, rank, None, tuple(children), bool(along)))

    def unpack(self, placed: list[tuple[int, Point]]) -> dict[str, Point]:
        centres = {}
        for part, (x, y) in placed:
            piece = self.pieces[part]
            if piece.name is not None:
                centres[piece.name] = x, y
            placed += [(child, (x + dx, y + dy)) for child, (dx, dy) in piece.children]
        return centres


def tidy_positions(diagram: Diagram) -> dict[str, Point]:
    """A place for every block and terminal. `start` stays where it is."""
    if own := _LAYOUTS.get(type(diagram)):
        return own(diagram)
    if diagram.straight:
        return map_positions(diagram, diagram.positions())
    sizes = sizes_of(diagram)
    linked = {end for link in diagram.links for end in link.ends}
    names = [block.id for block in diagram.blocks if block.id in linked]
    packer, network = _Packer(), Network()
    for node, name in enumerate(names):
        network.add_node(node)
        network.part[node] = packer.add(_Piece(sizes[name], node, name))
    number = {name: node for node, name in enumerate(names)} | {START: SOURCE, END: SINK}
    for source, target in diagram.arcs():
        network.link(number[source], number[target])
    _reduce_with_bypasses(network, packer)
    network.part |= {
        n: packer.add(_Piece(DOT_SIZE, 0, t)) for n, t in ((SOURCE, START), (SINK, END))
    }
    piece_sizes = {node: packer.pieces[part].size for node, part in network.part.items()}
    if len(piece_sizes) <= 3:
        row = [network.part[node] for node in (SOURCE, *network.inner_nodes(), SINK)]
        if not names:
            row.insert(1, packer.add(_Piece((4 * BLOCK_SIZE[0], 0), 0)))
        placed = [(packer.series(row), (0.0, 0.0))]
    else:
        placed = [(network.part[n], at) for n, at in layered_layout(network, piece_sizes).items()]
    centres = packer.unpack(placed)
    centres |= _loose_rows([b.id for b in diagram.blocks if b.id not in linked], centres, sizes)
    (x0, y0), (x1, y1) = centres[START], diagram.positions().get(START, (0, 0))
    return {name: (snap(x - x0) + x1, snap(y - y0) + y1) for name, (x, y) in centres.items()}


def _reduce_with_bypasses(network: Network, packer: _Packer) -> None:
    """A link that skips a piece becomes an empty branch beside it, so that it gets a lane."""
    while True:
        reduce_network(network, packer)
        bypasses = {
            (source, target)
            for node in network.inner_nodes()
            if len(network.pred[node]) == len(network.succ[node]) == 1
            for source in network.pred[node]
            for target in network.succ[node] & network.succ[source]
        }
        if not bypasses:
            return
        for node, (source, target) in enumerate(sorted(bypasses), max(network.pred) + 1):
            network.unlink(source, target)
            network.add_node(node)
            network.part[node] = packer.add(_Piece((0, ROW_GAP), -1))
            network.link(source, node)
            network.link(node, target)


def _loose_rows(
    names: list[str], centres: dict[str, Point], sizes: dict[str, Size]
) -> dict[str, Point]:
    whole = Box.enclosing([Box.around(centre, sizes[name]) for name, centre in centres.items()])
    width, height = BLOCK_SIZE[0] + COLUMN_GAP, BLOCK_SIZE[1] + ROW_GAP
    return {
        name: (
            whole.left + 140 + i % _LOOSE_IN_A_ROW * width,
            whole.bottom + (1 + i // _LOOSE_IN_A_ROW) * height,
        )
        for i, name in enumerate(names)
    }
