"""The exact R and Q of each gate of a fault tree, as far as a small, fixed effort reaches.

A gate whose inputs have nothing in common follows from their chances. The others share one decision
diagram; once that is full, they are left out, and so are the gates above them.
"""

import contextlib
import math
from collections.abc import Container, Sequence

import numpy as np

from rbd_editor.analysis.flat_tree import FALSE, TRUE, Node, flat_tree
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_problems import faults_of_tree
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.engine.arithmetic import PLAIN
from rbd_editor.engine.bdd import NodeTable, TableFullError
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.gates.graph import GateKind, inputs_first

Chances = tuple[float, float]
_MOST_ENTRIES = 150_000
_MOST_NODES = 20_000
_UNKNOWN = math.nan, math.nan


def gate_chances(system: System, time: float) -> dict[str, Chances]:
    """By id. House events are among them, and the top event wherever its figure is exact."""
    structure = system.structure
    assert isinstance(structure, TreeStructure)
    found: dict[str, Chances] = {}
    # An unfinished gate spoils only those above it; any other fault could spoil them all.
    if set(system.faults).difference(faults_of_tree(system.diagram, structure)):
        return found
    with contextlib.suppress(RbdError):
        if len(system.diagram.blocks) + system.nest.top.size <= 2 * _MOST_NODES:
            nodes, solver = flat_tree(system, time), _Gates(system.budget)
            events = set(structure.blocks)
            # The top's branch comes first, so that its order of events is the diagram's.
            for name in sorted(nodes.keys() - events, key=lambda n: (n != structure.top, n)):
                found[name] = solver.chances(nodes[name])
        is_missing = math.isnan(found.get(structure.top or "", _UNKNOWN)[0])
        if structure.top and is_missing and structure.connected and system.exact:
            r, q = system.chances(np.array([time], dtype=float))[:, 0].tolist()
            found[structure.top] = r, q
    return {name: chances for name, chances in found.items() if not math.isnan(chances[0])}


def combined(kind: GateKind, k: int, inputs: Sequence[Chances]) -> Chances:
    """R and Q of a gate with independent inputs. Nothing is subtracted."""
    if kind == GateKind.AT_LEAST:
        r, q = np.array(inputs).T[..., None]
        vote = DecisionDiagram.at_least(len(inputs) - k + 1, len(inputs)).chances(r, q, PLAIN)
        return float(vote[0][0]), float(vote[1][0])
    r0, q0 = inputs[0]
    for r1, q1 in inputs[1:]:
        if kind == GateKind.OR:
            r0, q0 = r0 * r1, q0 + r0 * q1
        elif kind == GateKind.AND:
            r0, q0 = r0 + q0 * r1, q0 * q1
        else:
            r0, q0 = r0 * r1 + q0 * q1, r0 * q1 + q0 * r1
    return (q0, r0) if kind == GateKind.NOT else (min(r0, 1), min(q0, 1))


class _Gates:
    def __init__(self, budget: Budget) -> None:
        self.table: NodeTable | None = NodeTable(_MOST_ENTRIES, budget)
        self.known: dict[Node, Chances] = {}
        self.decisions: dict[Node, int] = {TRUE: FAILS, FALSE: WORKS}
        self.variables: list[Chances] = []
        self.of_decisions: list[Chances] = [(0.0, 1.0), (1.0, 0.0)]

    def chances(self, top: Node) -> Chances:
        for node in _inputs_first(top, self.known):
            if not node.kind:
                self.known[node] = node.chances
            elif node.has_independent_inputs:
                inputs = [self.known[one] for one in node.inputs]
                self.known[node] = combined(node.kind, node.k, inputs)
            else:
                self.known[node] = self._by_decisions(node)
        return self.known[top]

    def _by_decisions(self, top: Node) -> Chances:
        if not (table := self.table):
            return _UNKNOWN
        try:
            for node in _inputs_first(top, self.decisions):
                self.decisions[node] = self._decision(table, node)
        except TableFullError:
            self.table = None
            return _UNKNOWN
        known = self.of_decisions
        for variable, failed, working in table.nodes_from(len(known)):
            (r, q), down, up = self.variables[variable], known[failed], known[working]
            known.append((r * up[0] + q * down[0], r * up[1] + q * down[1]))
        return known[self.decisions[top]]

    def _decision(self, table: NodeTable, node: Node) -> int:
        inputs = [self.decisions[one] for one in node.inputs]
        if not node.kind:
            self.variables.append(node.chances)
            return table.variable(len(self.variables) - 1)
        if node.kind == GateKind.AT_LEAST:
            vote = DecisionDiagram.at_least(len(inputs) - node.k + 1, len(inputs))
            return table.substitute(vote, inputs)
        if node.kind in (GateKind.AND, GateKind.OR):
            return table.join(inputs, node.kind == GateKind.OR)
        absent = FAILS if node.kind == GateKind.NOT else WORKS
        for one in inputs:
            absent = table.choose(one, absent, table.choose(absent, FAILS, WORKS))
        return absent


def _inputs_first(top: Node, done: Container[Node]) -> list[Node]:
    """What is under `top` and not yet done."""
    if top in done:
        return []
    return inputs_first(top, lambda node: [one for one in node.inputs if one not in done])
