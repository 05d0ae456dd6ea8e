"""Builds a module's decision diagram from the bottom up, with one for each gate on the way.

It is slower than a sweep for each node, but it sees when unlike states mean the same, and does not
carry every gate of a long chain through every level.
"""

from collections.abc import Sequence

from rbd_editor.engine.bdd import NodeTable
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram, Level
from rbd_editor.engine.gates.circuit import ODD
from rbd_editor.engine.gates.modules import Module


def gate_by_gate(module: Module, order: Sequence[int], table: NodeTable) -> DecisionDiagram:
    """Raises TableFullError."""

    def negated(node: int) -> int:
        return table.choose(node, FAILS, WORKS)

    nodes = [FAILS] * module.variables
    for place, variable in enumerate(order):
        nodes[variable] = table.variable(place)
    for gate in module.gates:
        inputs = [negated(nodes[x >> 1]) if x & 1 else nodes[x >> 1] for x in gate.inputs]
        if gate.is_plain:
            nodes.append(table.join(inputs, all_needed=gate.need == 1))
        elif gate.need == ODD:
            even = WORKS
            for one in reversed(inputs):
                even = table.choose(one, even, negated(even))
            nodes.append(even)
        else:
            vote = DecisionDiagram.at_least(len(inputs) - gate.need + 1, len(inputs))
            nodes.append(table.substitute(vote, inputs))
    if nodes[-1] <= WORKS:
        return DecisionDiagram((), nodes[-1])
    diagram, tested = table.layered(nodes[-1])
    levels = [
        Level(order[place], level.if_failed, level.if_working)
        for place, level in zip(tested, diagram.levels, strict=True)
    ]
    return DecisionDiagram(tuple(levels), diagram.root)
