"""Narrower networks that always work when the given one does.

Either the nodes at the bottlenecks are kept, and each connected region of the others becomes one
junction that never fails; or the network is cut across into slices, each of which the signal must
get through. Building one is linear; finding the bottlenecks takes one sparse linear solution.
"""

from collections import Counter
from functools import partial
from itertools import count
from statistics import median

import numpy as np

from rbd_editor.engine.network import SINK, SOURCE, Network, distances
from rbd_editor.engine.routes import Routes
from rbd_editor.engine.tightest import Family, growing_sizes

_MOST_ITERATIONS = 1000


def optimistic_families(network: Network) -> list[Family]:
    depth, height = distances(SOURCE, network.succ), distances(SINK, network.pred)
    from_the_ends = sorted(network.inner_nodes(), key=lambda n: min(depth[n], height[n]))
    current = _currents(network)
    by_current = sorted(from_the_ends, key=lambda node: -current[node])
    sizes = growing_sizes(len(by_current))
    families = [Family(sizes, partial(_keeping, network, r)) for r in (from_the_ends, by_current)]
    arrival = Routes.shortest(network).arrival
    layers = Counter(arrival[node] for node in network.part if arrival[node] <= arrival[SINK])
    # Slices pay only where no place is much narrower than the rest.
    if median(layers.values()) <= 2 * min(layers.values()):
        thicknesses = growing_sizes(int(arrival[SINK]))
        families.append(Family(thicknesses, partial(_slices, network, arrival)))
    return families


def _currents(network: Network) -> dict[int, float]:
    """The current through each node if the links were resistors: high where small cuts are."""
    from scipy import sparse  # slow to import, and seldom needed
    from scipy.sparse.linalg import cg

    size = max(network.pred) + 3
    # The terminals' negative numbers index the two entries at the end.
    ends = np.array([(a, b) for a, onward in network.succ.items() for b in onward]).T % size
    linked = sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(size, size))
    linked = linked.maximum(linked.T)
    laplacian = sparse.csr_array(sparse.diags_array(linked.sum(axis=1)) - linked)
    fed = np.zeros(size)
    fed[SOURCE], fed[SINK] = 1, -1
    # Only a ranking is wanted, so a solution that has not converged will do.
    potential, _ = cg(laplacian, fed, rtol=1e-9, maxiter=_MOST_ITERATIONS)
    rows, columns = linked.nonzero()
    through = np.bincount(rows, np.abs(potential[rows] - potential[columns]), size)
    return {node: round(float(through[node]), 6) for node in network.inner_nodes()}


def _keeping(network: Network, ranking: list[int], size: int) -> list[Network]:
    kept, others = ranking[:size], set(ranking[size:])
    around = {node: (network.pred[node] | network.succ[node]) & others for node in others}
    merged = network.region(SOURCE, kept, SINK)
    spare = count(max(network.pred) + 1)
    while others:
        hub = others.pop()
        region = distances(hub, around)
        others.difference_update(region)
        merged.add_node(hub)
        for node in region:
            for source in network.pred[node] - around[node]:
                merged.link(source, hub)
            for target in network.succ[node] - around[node]:
                feeder = hub
                # A vote counts each link, so each keeps a node of its own.
                if target in network.need:
                    merged.add_node(feeder := next(spare))
                    merged.link(hub, feeder)
                merged.link(feeder, target)
    return [merged]


def _slices(network: Network, arrival: dict[int, float], thickness: int) -> list[Network]:
    """In each slice, all earlier nodes count as live, and making any later one live is enough."""
    number = {node: (int(depth) - 1) // thickness for node, depth in arrival.items()}
    last = number[SINK]
    number[SINK] += 1
    members: list[list[int]] = [[] for _ in range(last + 1)]
    for node in network.inner_nodes():
        if 0 <= number[node] <= last:
            members[number[node]].append(node)
    return [_slice(network, nodes, number) for nodes in members]


def _slice(network: Network, nodes: list[int], number: dict[int, int]) -> Network:
    # No later node is fed by earlier ones alone, or it would have come live sooner.
    own = number[nodes[0]]
    later = {target for node in nodes for target in network.succ[node] if number[target] > own}
    # A vote cannot fail, so it may stand in several slices.
    piece = network.region(SOURCE, [*nodes, *sorted(later & network.need.keys())], SINK)
    for node in piece.inner_nodes():
        piece.unlink(SOURCE, node)
        if number[node] > own:
            for target in list(piece.succ[node]):
                piece.unlink(node, target)
        if number[node] > own or network.succ[node] & later - network.need.keys():
            piece.link(node, SINK)
        given = sum(number[source] < own for source in network.pred[node])
        missing = piece.need.pop(node, 1) - given
        if missing > 1:
            piece.need[node] = missing
        elif missing < 1:
            piece.link(SOURCE, node)
    return piece
