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
# What a block costs for each route that already uses it, where a fresh one costs 1.
_CROWDING = 3.0
# Small enough only to break ties, in favour of the middle of the network.
_NUDGE = 1e-3


def pessimistic_families(network: Network, budget: Budget) -> list[Family]:
    corridors = _Corridors(network, budget)
    routes = growing_sizes(_MOST_ROUTES)
    families = [Family(routes, corridors.of_routes)]
    if has_loops(network):
        families.append(Family(routes, partial(corridors.of_routes, forward_only=True)))
    families.append(Family(growing_sizes(len(network.pred) - 2), corridors.around_spine))
    families.append(Family(routes, corridors.side_by_side))
    return families


class _Corridors:
    def __init__(self, network: Network, budget: Budget) -> None:
        self.network, self.budget = network, budget
        self.depth = Routes.shortest(network).arrival
        self.height = distances(SINK, network.pred)
        self.spine = self._central_route()
        around = {n: (network.pred[n] | network.succ[n]) - {SOURCE, SINK} for n in network.pred}
        self.off_spine = distances(SOURCE, around | {SOURCE: set(self.spine)})
        self.routes = [self.spine]
        self.uses = Counter(self.spine)

    def of_routes(self, count: int, forward_only: bool = False) -> list[Network]:
        """Links that lead back cost the most width and, far from the terminals, help least."""
        nodes = {node for route in self._first_routes(count) for node in route}
        depth, height, near = self.depth, self.height, min(count, 8)

        def keeps(source: int, target: int) -> bool:
            back = depth[target] < depth[source]
            return not (forward_only and back and min(depth[source], height[target]) > near)

        return [self._part_of_network(nodes, keeps)]

    def around_spine(self, count: int) -> list[Network]:
        """The nodes nearest to the first route."""
        nearest = list(self.off_spine)[1:]
        return [self._part_of_network(nearest[: len(self.spine) + count], lambda a, b: True)]

    def side_by_side(self, count: int) -> list[Network]:
        """Corridors of `count` routes each, which meet only in votes: for terminals fed widely."""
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

    def _first_routes(self, count: int) -> list[list[int]]:
        while len(self.routes) < count:
            self.budget.check()
            cost = {
                node: 1 + _CROWDING * self.uses[node] + _NUDGE * self.off_spine.get(node, 0)
                for node in self.network.part
            }
            self.routes.append(Routes.cheapest(self.network, cost).to_sink())
            self.uses.update(self.routes[-1])
        return self.routes[:count]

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
