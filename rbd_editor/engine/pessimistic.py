"""Narrower networks that never work when the given one does not: it, less some nodes and links.

Routes from source to sink are laid one beside another, each avoiding the nodes that the earlier
ones lean on. The first few, with every link among them, make a corridor. Each route costs one
search of the network.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property, partial

import networkx as nx
import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.network import SINK, SOURCE, Adjacency, Network, distances, has_loops
from rbd_editor.engine.routes import Routes
from rbd_editor.engine.tightest import Family, growing_sizes

_MOST_ROUTES = 100
# A block that n routes use costs 1 + crowding·n^aversion. More aversion buys longer detours.
_CROWDING = 3.0
_AVERSIONS = 1, 2
_NEAR_A_TERMINAL = 8
# About as many as one corridor can serve.
_LANES_OF_A_CORRIDOR = 8
# Small enough only to break ties, in favour of the middle of the network.
_NUDGE = 1e-3


def pessimistic_families(network: Network, budget: Budget) -> list[Family]:
    """The likeliest to be tight comes first."""
    corridors, sizes = _Corridors(network, budget), growing_sizes(_MOST_ROUTES)
    families = [Family(sizes, partial(corridors.of_routes, aversion=n)) for n in _AVERSIONS]
    if has_loops(network) and corridors.depth[SINK] > _NEAR_A_TERMINAL:
        families.insert(0, Family(sizes, partial(corridors.of_routes, forward_only=True)))
    if (lanes := len(network.succ[SOURCE])) > 2:
        place = 0 if lanes > _LANES_OF_A_CORRIDOR else len(families)
        families.insert(place, Family(sizes, corridors.side_by_side))
    return families


class _Corridors:
    def __init__(self, network: Network, budget: Budget) -> None:
        self.network, self.budget = network, budget
        self.depth = Routes.shortest(network).arrival
        self.height = distances(SINK, network.pred)
        self.spine = self._central_route()
        around = {n: (network.pred[n] | network.succ[n]) - {SOURCE, SINK} for n in network.pred}
        self.off_spine = distances(SOURCE, around | {SOURCE: set(self.spine)})
        self.routes = {aversion: [self.spine] for aversion in _AVERSIONS}

    def of_routes(self, count: int, aversion: int = 1, forward_only: bool = False) -> list[Network]:
        """Links that lead back cost the most width and, far from the terminals, help least."""
        nodes = {node for route in self._first_routes(count, aversion) for node in route}
        depth, height, near = self.depth, self.height, min(count, _NEAR_A_TERMINAL)

        def keeps(source: int, target: int) -> bool:
            back = depth[target] < depth[source]
            return not (forward_only and back and min(depth[source], height[target]) > near)

        return [self._part_of_network(nodes, keeps)]

    def side_by_side(self, count: int) -> list[Network]:
        """Corridors of `count` lanes each, which meet only in votes: for terminals fed widely."""
        lane, votes = self._lanes, self.network.need

        def keeps(source: int, target: int) -> bool:
            return (
                source in votes or target in votes or lane[source] // count == lane[target] // count
            )

        return [self._part_of_network([*lane, *votes], keeps)]

    @cached_property
    def _lanes(self) -> dict[int, int]:
        """Numbers the nodes by which of the source's targets is nearest, neighbours in a row."""
        network = self.network
        lane = {node: node for node in sorted(network.succ[SOURCE])}
        queue = list(lane)
        for node in queue:
            for target in sorted(network.succ[node] - lane.keys() - {SINK}):
                lane[target] = lane[node]
                queue.append(target)
        touching = nx.Graph()
        touching.add_nodes_from(lane.values())
        touching.add_edges_from(
            (lane[a], lane[b])
            for a in lane
            for b in network.succ[a] - {SINK}
            if lane[a] != lane[b] and b not in network.need
        )
        place = {first: i for i, first in enumerate(nx.utils.cuthill_mckee_ordering(touching))}
        return {node: place[first] for node, first in lane.items()}

    def _first_routes(self, count: int, aversion: int) -> list[list[int]]:
        routes, off_spine = self.routes[aversion], self.off_spine
        while len(routes) < count:
            self.budget.check()
            uses = Counter(node for route in routes for node in route)
            cost = {
                node: 1 + _CROWDING * uses[node] ** aversion + _NUDGE * off_spine.get(node, 0)
                for node in self.network.part
            }
            routes.append(Routes.cheapest(self.network, cost).to_sink())
        return routes[:count]

    def _central_route(self) -> list[int]:
        """Of the shortest routes, the one through the nodes that most short paths cross."""
        network = self.network
        before = _log_shortest_paths(SOURCE, network.succ)
        after = _log_shortest_paths(SINK, network.pred)
        cost = {node: 1 + _NUDGE / (1 + before[node] + after[node]) for node in network.part}
        return Routes.cheapest(network, cost).to_sink()

    def _part_of_network(self, nodes: Iterable[int], keeps: Callable[[int, int], bool]) -> Network:
        kept = self.network.region(SOURCE, sorted(set(nodes)), SINK)
        for source in kept.inner_nodes():
            for target in [t for t in kept.succ[source] if t != SINK and not keeps(source, t)]:
                kept.unlink(source, target)
        return kept


def _log_shortest_paths(root: int, onward: Adjacency) -> dict[int, float]:
    """ln of the number of shortest paths from `root` to each node."""
    depth = distances(root, onward)
    paths = dict.fromkeys(depth, -math.inf) | {root: 0.0}
    for node in depth:
        for target in onward[node]:
            if depth[target] > depth[node]:
                paths[target] = float(np.logaddexp(paths[target], paths[node]))
    return paths
