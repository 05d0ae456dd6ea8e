"""Searches for a narrow order of pivots in an irregular network, where a greedy sweep goes astray.

A stretch of nodes with two neighbours each counts as one link. The search keeps, at each step, the
sets of decided nodes with the fewest undecided neighbours.
"""

import heapq
from typing import Any

from rbd_editor.engine.network import Adjacency

# By the set of decided nodes: the size of the frontier, the cost so far, the frontier, the trail.
_Beam = dict[int, tuple[int, float, int, Any]]


def searched_order(neighbours: Adjacency, breadth: int) -> list[int]:
    """The time grows with `breadth` times the number of nodes."""
    hubs = [node for node, others in neighbours.items() if len(others) != 2]
    stretches = {
        hub: [_stretch(neighbours, hub, n) for n in sorted(neighbours[hub])] for hub in hubs
    }
    bit = {hub: 1 << place for place, hub in enumerate(hubs)}
    near = [sum({bit[stretch[-1]] for stretch in stretches[hub]}) for hub in hubs]
    order: dict[int, None] = {}
    for place in _search(near, breadth):
        for stretch in stretches[hubs[place]]:
            order |= dict.fromkeys(stretch[-2::-1])
        order[hubs[place]] = None
    return list(order | dict.fromkeys(neighbours))


def _stretch(neighbours: Adjacency, hub: int, first: int) -> list[int]:
    """From `first`, away from `hub`, up to and with the next hub."""
    nodes = [hub, first]
    while len(neighbours[nodes[-1]]) == 2:
        nodes += neighbours[nodes[-1]] - {nodes[-2]}
    return nodes[1:]


def _search(near: list[int], breadth: int) -> list[int]:
    everything = (1 << len(near)) - 1
    beam: _Beam = {0: (0, 0.0, 0, None)}
    for _ in near:
        wider: _Beam = {}
        for done, (_, cost, ahead, trail) in beam.items():
            for node in _worth_trying(
                near, ahead or everything & ~done, ~(done | ahead), bool(ahead)
            ):
                after = done | 1 << node
                frontier = (ahead | near[node]) & ~after
                width = frontier.bit_count()
                entry = width, cost + 3.0**width, frontier, (node, trail)
                if after not in wider or entry[1] < wider[after][1]:
                    wider[after] = entry
        beam = dict(heapq.nsmallest(breadth, wider.items(), key=lambda item: item[1][:2]))
    order, trail = [], beam[everything][3]
    while trail:
        node, trail = trail
        order.append(node)
    return order[::-1]


def _worth_trying(near: list[int], nodes: int, unmet: int, begun: bool) -> list[int]:
    """A node that does not widen the frontier is best taken at once."""
    found = []
    while nodes:
        node = nodes.bit_length() - 1
        if begun and (near[node] & unmet).bit_count() <= 1:
            return [node]
        found.append(node)
        nodes ^= 1 << node
    return found
