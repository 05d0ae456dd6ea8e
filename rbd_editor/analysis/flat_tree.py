"""A fault tree over just the things that fail independently, with their chances at one time.

A member of a common cause is an OR of its own causes and the common one. A subdiagram is one thing,
unless it holds shared items: then its gates stand in its place.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

import numpy as np

from rbd_editor.analysis.converting.failure_logic import failure_logic
from rbd_editor.analysis.expansion import Placed
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, GateKind
from rbd_editor.model.blocks import Block, Shared
from rbd_editor.model.fault_tree import inputs_first


@dataclass(frozen=True, eq=False)
class Node:
    """A gate, or without a `kind` a leaf. `leaves` has a bit for each one under it."""

    name: str
    leaves: int = 0
    kind: GateKind | None = None
    inputs: tuple["Node", ...] = field(default=(), repr=False)
    k: int = 0
    # Of a leaf: R and Q, which are NaN if they are known only roughly; and what it stands for.
    chances: tuple[float, float] = (1.0, 0.0)
    block: Block | None = None

    @property
    def has_independent_inputs(self) -> bool:
        return sum(one.leaves.bit_count() for one in self.inputs) == self.leaves.bit_count()


TRUE, FALSE = Node("1", chances=(0.0, 1.0)), Node("0")


def gate_node(name: str, kind: GateKind, inputs: Sequence[Node], k: int = 0) -> Node:
    """`k` becomes how many inputs an AND, an OR or a vote needs."""
    leaves = 0
    for one in inputs:
        leaves |= one.leaves
    if kind in (GateKind.AND, GateKind.OR):
        inputs = list(dict.fromkeys(inputs))
        k = len(inputs) if kind == GateKind.AND else 1
    return Node(name, leaves, kind, tuple(inputs), k)


def flat_tree(system: System, time: float, by_id: bool = False) -> dict[str, Node]:
    """Under their ids, and named by them if `by_id`.

    A gate that is incomplete is missing, as are those above it.
    """
    return _Flattener(system, time, by_id).of_tree(system.expansion.top, "")


class _Flattener:
    def __init__(self, system: System, time: float, by_id: bool) -> None:
        self.name_of: Callable[[Block], str] = attrgetter("id" if by_id else "label")
        self.system, self.times = system, np.array([time], dtype=float)
        self.chances = np.hstack(system.lives.chances(self.times)).tolist()
        # A shared item has no id of its own, so it takes that of its first place.
        self.places = {b.item: b for b in reversed(system.drawn) if by_id and isinstance(b, Shared)}
        self.leaves: dict[object, Node] = {}

    def of_tree(self, placed: Placed, prefix: str) -> dict[str, Node]:
        structure, blocks = placed.copy.structure, placed.copy.diagram.by_id()
        assert isinstance(structure, TreeStructure)
        wiring = structure.wiring
        constants = ((name, part) for name, part in wiring.part.items() if part < FIRST_EVENT)
        nodes = {name: TRUE if part == HAPPENED else FALSE for name, part in constants}
        nodes |= zip(wiring.events, self._events(placed, prefix), strict=True)
        gates = dict(zip(wiring.inputs, wiring.gates, strict=True))
        for name in inputs_first(gates, wiring.inputs):
            if name in gates and name not in wiring.incomplete:
                inputs = [nodes[one] for one in wiring.inputs[name] if one in nodes]
                if len(inputs) == len(gates[name].inputs):
                    label = prefix + self.name_of(blocks[name])
                    nodes[name] = gate_node(label, gates[name].kind, inputs, gates[name].k)
        return nodes

    def _events(self, placed: Placed, prefix: str) -> list[Node]:
        events = []
        for block, entry in zip(placed.copy.blocks, placed.entries, strict=True):
            name = prefix + self.name_of(block)
            if isinstance(entry, Placed):
                events.append(self._subdiagram(entry, block, name))
                continue
            rows = [self._row(row) for row in entry]
            events.append(gate_node(f"{name}*", GateKind.OR, rows) if rows[1:] else rows[0])
        return events

    def _row(self, row: int) -> Node:
        block = self.system.blocks[row]
        whole = self.system.expansion.wholes.get(block.id)
        is_unfinished = whole and not whole.structure.connected
        name = self.name_of(self.places.get(block.id, block))
        return self._leaf(row, name, [np.nan] * 2 if is_unfinished else self.chances[row], block)

    def _leaf(self, key: object, name: str, chances: Sequence[float], block: Block) -> Node:
        if key not in self.leaves:
            bit = 1 << len(self.leaves)
            self.leaves[key] = Node(name, bit, chances=(chances[0], chances[1]), block=block)
        return self.leaves[key]

    def _subdiagram(self, placed: Placed, block: Block, name: str) -> Node:
        structure = placed.copy.structure
        if not placed.copy.all_items:
            evaluator = self.system.solver.evaluator(placed.copy)
            chances = (
                np.full((2, 1), np.nan) if evaluator.bounds() else evaluator.chances(self.times)
            )
            return self._leaf(placed, name, chances[:, 0].tolist(), block)
        if isinstance(structure, TreeStructure):
            return self.of_tree(placed, f"{name}/")[structure.top or ""]
        logic, top = failure_logic(structure, self.system.budget)
        nodes = [TRUE, FALSE, *self._events(placed, f"{name}/")]
        for number, (kind, inputs, k) in enumerate(logic.gates, 1):
            own = name if len(nodes) == top else f"{name}/{number}"
            nodes.append(gate_node(own, kind, [nodes[one] for one in inputs], k))
        return nodes[top]
