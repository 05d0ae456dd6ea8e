"""Chooses the order of pivots, on which the cost of a decomposition depends exponentially.

Several greedy sweeps are tried, from either end, and the one with the narrowest frontier wins.
Where that is still costly, a wider search follows.
"""

import heapq
import math

import networkx as nx

from rbd_editor.engine.beam import searched_order
from rbd_editor.engine.network import SINK, SOURCE, Adjacency, Network, distances, has_loops

_ANY_ORDER_WILL_DO = 8
_WORTH_A_SEARCH, _BEYOND_A_SEARCH = 2e6, 1e16
_MOST_SEARCHED = 5000
_BREADTH = 40


def pivot_order(network: Network) -> list[int]:
    """Every inner node but the votes, which are never pivots."""
    neighbours = {
        node: {other for other in network.pred[node] | network.succ[node] if other >= 0}
        for node in network.inner_nodes()
    }
    loop_of = _loops(network)
    forward = (SOURCE, network.succ, _waits_for(network.pred, loop_of))
    sweeps = [(*forward, False)]
    if len(neighbours) > _ANY_ORDER_WILL_DO:
        sweeps.append((*forward, True))
        # A vote's count can be kept as one number only when its inputs are settled first.
        if not network.need:
            backward = (SINK, network.pred, _waits_for(network.succ, loop_of))
            sweeps += [(*backward, False), (*backward, True)]
            sweeps.append((SOURCE, network.succ, {node: set() for node in neighbours}, True))

    def cost(order: list[int], with_the_flow: bool) -> float:
        # With the flow, a subproblem is a set of fed nodes; otherwise a relation among them.
        base = 2.0 if with_the_flow and not loop_of else 3.0
        return math.fsum(base ** min(width, 500) for width in _widths(order, neighbours))

    orders = [(_sweep(neighbours, *sweep), any(sweep[2].values())) for sweep in sweeps]
    least, best = min(((cost(*entry), entry[0]) for entry in orders), key=lambda pair: pair[0])
    searchable = loop_of and not network.need and len(neighbours) <= _MOST_SEARCHED
    if searchable and _WORTH_A_SEARCH < least < _BEYOND_A_SEARCH:
        searched = searched_order(neighbours, _BREADTH)
        # The cost is only a guess, which a small gain does not outweigh.
        if 3 * cost(searched, False) < least:
            return searched
    return [node for node in best if node not in network.need]


def _loops(network: Network) -> dict[int, int]:
    """Numbers the strongly connected components; empty if there is no loop."""
    if not has_loops(network):
        return {}
    components = nx.strongly_connected_components(nx.DiGraph(network.succ))
    return {node: i for i, component in enumerate(components) for node in component}


def _waits_for(upstream: Adjacency, loop_of: dict[int, int]) -> Adjacency:
    return {
        node: {n for n in others if n >= 0 and loop_of.get(n, n) != loop_of.get(node, node)}
        for node, others in upstream.items()
        if node >= 0
    }


def _sweep(
    neighbours: Adjacency, root: int, onward: Adjacency, waits_for: Adjacency, thrifty: bool
) -> list[int]:
    """Breadth first; or, if `thrifty`, always the node that widens the frontier least."""
    depth = distances(root, onward)
    waiting = {node: len(others) for node, others in waits_for.items()}
    growth = {node: len(others) for node, others in neighbours.items()}
    met: dict[int, int] = {}
    done: dict[int, None] = {}

    def priority(node: int) -> tuple[int, ...]:
        since = met.get(node, len(neighbours))
        if thrifty:
            return growth[node] if met else 0, since, depth[node], node
        return depth[node], since, growth[node], node

    heap = [priority(node) for node in onward[root] if node >= 0 and not waiting[node]]
    heapq.heapify(heap)
    offered = {entry[-1] for entry in heap}
    while heap:
        node = heapq.heappop(heap)[-1]
        if node in done:
            continue
        done[node] = None
        offered |= neighbours[node]
        changed = set(neighbours[node])
        for other in (node, *neighbours[node]):
            waiting[other] -= node in waits_for[other]
            if other not in met:
                met[other] = len(done)
                for affected in (other, *neighbours[other]):
                    growth[affected] -= 1
                changed |= neighbours[other]
        for other in changed:
            if other in offered and other not in done and not waiting[other]:
                heapq.heappush(heap, priority(other))
    return list(done)


def _widths(order: list[int], neighbours: Adjacency) -> list[int]:
    """After each pivot, the nodes on the narrower side of the cut between done and to do."""
    open_links = {node: len(others) for node, others in neighbours.items()}
    behind: set[int] = set()
    ahead: set[int] = set()
    done: set[int] = set()
    widths = []
    for node in order:
        done.add(node)
        ahead.discard(node)
        for other in neighbours[node]:
            open_links[other] -= 1
            if other not in done:
                ahead.add(other)
                behind.add(node)
            elif not open_links[other]:
                behind.discard(other)
        widths.append(min(len(behind), len(ahead)))
    return widths
