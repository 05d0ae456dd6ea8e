"""The mutable graph on which the engine works.

A node is live when it works and enough of its predecessors are live: one, or `need` for a vote.
The source is always live, and the system works when the sink is. In a loop, nodes cannot keep
each other live: liveness spreads from the source.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

SOURCE = -1
SINK = -2

Adjacency = dict[int, set[int]]


def _terminals() -> Adjacency:
    return {SOURCE: set(), SINK: set()}


@dataclass
class Network:
    pred: Adjacency = field(default_factory=_terminals)
    succ: Adjacency = field(default_factory=_terminals)
    # What each node that can fail stands for. Junctions, votes and terminals have no entry.
    part: dict[int, int] = field(default_factory=dict)
    need: dict[int, int] = field(default_factory=dict)

    @classmethod
    def of(
        cls, size: int, links: Iterable[tuple[int, int]], part: dict[int, int], need: dict[int, int]
    ) -> "Network":
        """A network whose inner nodes are numbered from 0."""
        network = cls(part=part, need=need)
        for node in range(size):
            network.add_node(node)
        for source, target in links:
            network.link(source, target)
        return network

    def inner_nodes(self) -> list[int]:
        return [node for node in self.pred if node >= 0]

    def add_node(self, node: int) -> None:
        self.pred[node] = set()
        self.succ[node] = set()

    def link(self, source: int, target: int) -> None:
        """Links that could never matter are not stored."""
        if source != target and target != SOURCE and source != SINK:
            self.succ[source].add(target)
            self.pred[target].add(source)

    def unlink(self, source: int, target: int) -> None:
        self.succ[source].discard(target)
        self.pred[target].discard(source)

    def remove(self, node: int) -> None:
        for source in self.pred.pop(node):
            self.succ[source].discard(node)
        for target in self.succ.pop(node):
            self.pred[target].discard(node)
        self.part.pop(node, None)
        self.need.pop(node, None)

    def feeds_vote(self, node: int) -> bool:
        return bool(self.need) and any(target in self.need for target in self.succ[node])

    def region(self, entry: int, nodes: Iterable[int], exit_: int) -> "Network":
        """A copy of `nodes`, with `entry` as its source and `exit_` as its sink.

        An exit that is a vote stays a node, just before the sink.
        """
        inside = Network()
        nodes = list(nodes)
        renamed = {node: node for node in nodes}
        for node in nodes:
            inside.add_node(node)
        renamed[exit_] = exit_ if exit_ in self.need else SINK
        if exit_ in self.need:
            inside.add_node(exit_)
            inside.link(exit_, SINK)
        for node in nodes:
            if entry in self.pred[node]:
                inside.link(SOURCE, node)
            for target in self.succ[node]:
                if target in renamed:
                    inside.link(node, renamed[target])
        if exit_ in self.succ[entry]:
            inside.link(SOURCE, renamed[exit_])
        inside.part = {node: self.part[node] for node in nodes if node in self.part}
        inside.need = {node: self.need[node] for node in renamed if node in self.need}
        return inside

    def copy(self) -> "Network":
        pred = {node: sources.copy() for node, sources in self.pred.items()}
        succ = {node: targets.copy() for node, targets in self.succ.items()}
        return Network(pred, succ, self.part.copy(), self.need.copy())


def distances(root: int, neighbours: Mapping[int, Iterable[int]]) -> dict[int, int]:
    """Links from `root` to each node that it reaches, in breadth-first order."""
    found = {root: 0}
    queue = [root]
    for node in queue:
        for other in neighbours[node]:
            if other not in found:
                found[other] = found[node] + 1
                queue.append(other)
    return found


def spread(network: Network, need: Mapping[int, int]) -> set[int]:
    """The nodes that are live when everything works and each node needs `need` inputs."""
    missing = dict(need)
    live = {SOURCE}
    queue = [SOURCE]
    for node in queue:
        for target in network.succ[node]:
            if target not in live:
                missing[target] = missing.get(target, 1) - 1
                if not missing[target]:
                    live.add(target)
                    queue.append(target)
    return live


def has_loops(network: Network) -> bool:
    """Valid once every node can be reached from the source."""
    every_input = {node: len(sources) for node, sources in network.pred.items()}
    return len(spread(network, every_input)) < len(network.pred)
