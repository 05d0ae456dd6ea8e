"""Runs a small decision diagram on long arrays, one node at a time.

A level at a time, every node's arrays are copied twice, and the two ends are worked out like any
node. Here nothing is copied, and nothing is multiplied by 0 or 1. That costs a few numpy calls a
node, so it pays only where each call has many numbers to work on.
"""

from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.engine.arithmetic import PLAIN, Arithmetic

# A variable, and the nodes that follow if it fails and if it works. Nodes are numbered from 2 in
# one run, each after those that it points to, and the last is the root.
Node = tuple[int, int, int]
# An array, or the integer 0 or 1 for a chance that is known to be just that.
_Chance = Array | int


def chances(
    nodes: Sequence[Node], r: Array, q: Array, arithmetic: Arithmetic
) -> tuple[Array, Array]:
    node_r, node_q = (_upward(nodes, ends, r, q, arithmetic) for ends in ([0, 1], [1, 0]))
    return np.asarray(node_r[-1]), np.asarray(node_q[-1])


def slopes(nodes: Sequence[Node], r: Array, q: Array) -> Array:
    """The first two rows of `DecisionDiagram.slopes`."""
    node_r, node_q = (_upward(nodes, ends, r, q, PLAIN) for ends in ([0, 1], [1, 0]))
    result = np.zeros((2, *r.shape))
    reach: list[_Chance] = [*[0] * (len(nodes) + 1), 1]
    for variable, failed, working in reversed(nodes):
        here = reach.pop()
        larger = _least(node_r[working], node_q[failed])
        smaller = _least(node_r[failed], node_q[working])
        size = slope = _times(here, larger, PLAIN)
        if not isinstance(smaller, int) or smaller:
            slope = _times(here, np.maximum(larger - smaller, 0), PLAIN)
        result[0, variable] += slope
        result[1, variable] += size
        for target, chance in ((failed, q), (working, r)):
            if target > 1:
                reach[target] = _plus(reach[target], _times(here, chance[variable], PLAIN), PLAIN)
    return result


def _upward(
    nodes: Sequence[Node], ends: Sequence[int], r: Array, q: Array, arithmetic: Arithmetic
) -> list[_Chance]:
    values: list[_Chance] = list(ends)
    for variable, failed, working in nodes:
        if_working = _times(values[working], r[variable], arithmetic)
        values.append(
            _plus(if_working, _times(values[failed], q[variable], arithmetic), arithmetic)
        )
    return values


def _times(a: _Chance, b: _Chance, arithmetic: Arithmetic) -> _Chance:
    if isinstance(a, int):
        return b if a else 0
    if isinstance(b, int):
        return a if b else 0
    return arithmetic.multiply(a, b)


def _plus(a: _Chance, b: _Chance, arithmetic: Arithmetic) -> _Chance:
    """No term is ever the constant 1, since each has a variable's chance as a factor."""
    if isinstance(a, int):
        return b
    return a if isinstance(b, int) else arithmetic.add(a, b)


def _least(a: _Chance, b: _Chance) -> _Chance:
    if isinstance(a, int):
        return b if a else 0
    if isinstance(b, int):
        return a if b else 0
    return np.minimum(a, b)
