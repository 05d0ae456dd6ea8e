"""The cheapest way to make each node live: Dijkstra's search, in which a vote waits for its need.

Assumes a pruned network and no negative cost. Takes time (nodes + links)·log(nodes).
"""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass

from rbd_editor.engine.network import SINK, SOURCE, Network


@dataclass(frozen=True)
class Routes:
    # The cost at which each node comes live, and the predecessors that made it so.
    arrival: dict[int, float]
    feeders: dict[int, list[int]]

    @classmethod
    def cheapest(cls, network: Network, cost: Mapping[int, float]) -> "Routes":
        """A node that `cost` does not name is free."""
        arrival: dict[int, float] = {}
        feeders: dict[int, list[int]] = {node: [] for node in network.pred}
        heap = [(0.0, SOURCE)]
        while heap:
            so_far, node = heapq.heappop(heap)
            arrival[node] = so_far
            for target in network.succ[node]:
                if (missing := network.need.get(target, 1) - len(feeders[target])) > 0:
                    feeders[target].append(node)
                    if missing == 1:
                        heapq.heappush(heap, (so_far + cost.get(target, 0), target))
        return cls(arrival, feeders)

    @classmethod
    def shortest(cls, network: Network) -> "Routes":
        """By the number of blocks passed."""
        return cls.cheapest(network, dict.fromkeys(network.part, 1))

    def to_sink(self) -> list[int]:
        """Inner nodes that keep the sink live by themselves: a path, which forks before votes."""
        route, seen = [SINK], {SINK, SOURCE}
        for node in route:
            route += [feeder for feeder in self.feeders[node] if feeder not in seen]
            seen.update(self.feeders[node])
        return route[1:]
