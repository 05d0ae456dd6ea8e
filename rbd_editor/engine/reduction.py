"""Merges nodes in series, in parallel and under a vote, until none are left to merge.

Each round looks only at the nodes that the round before touched, so the whole is near-linear.
"""

from collections import defaultdict
from typing import Protocol

from rbd_editor.engine.network import Network

_Neighbours = tuple[frozenset[int], frozenset[int]]


class Combiner(Protocol):
    """Makes the part that stands for several merged parts."""

    def series(self, parts: list[int]) -> int: ...

    def parallel(self, parts: list[int]) -> int: ...

    def vote(self, need: int, parts: list[int]) -> int: ...


def reduce_network(network: Network, combiner: Combiner) -> None:
    _Reduction(network, combiner).run()


class _Reduction:
    def __init__(self, network: Network, combiner: Combiner) -> None:
        self.network = network
        self.combiner = combiner
        self.touched = set(network.inner_nodes())
        self.node_between: dict[_Neighbours, int] = {}

    def run(self) -> None:
        network = self.network
        while self.touched:
            nodes, self.touched = sorted(node for node in self.touched if node >= 0), set()
            for node in nodes:
                if node in network.part:
                    self.merge_chain(node)
                elif node in network.need:
                    self.merge_vote(node)
                elif node in network.pred:
                    self.dissolve_junction(node)
            for node in nodes:
                if node in network.part:
                    self.merge_two_way_pair(node)
            self.merge_parallel(nodes)

    def remove(self, node: int) -> None:
        network = self.network
        around = network.pred[node] | network.succ[node]
        network.remove(node)
        self.touched |= around
        if network.need:
            # A vote looks at its inputs' neighbours too.
            self.touched |= {t for n in around for t in network.succ[n] if t in network.need}

    def neighbours(self, node: int) -> _Neighbours:
        network = self.network
        return frozenset(network.pred[node]), frozenset(network.succ[node])

    def in_series(self, first: int, second: int) -> bool:
        network = self.network
        return (
            first in network.part
            and second in network.part
            and len(network.succ[first]) == 1
            and len(network.pred[second]) == 1
        )

    def merge_chain(self, node: int) -> None:
        network = self.network
        chain, members = [node], {node}
        for links, forward in ((network.pred, False), (network.succ, True)):
            while len(links[chain[-1]]) == 1:
                (other,) = links[chain[-1]]
                pair = (chain[-1], other) if forward else (other, chain[-1])
                if other in members or not self.in_series(*pair):
                    break
                chain.append(other)
                members.add(other)
            if not forward:
                chain.reverse()
        if len(chain) > 1:
            network.part[chain[0]] = self.combiner.series([network.part[n] for n in chain])
            for target in network.succ[chain[-1]] - members:
                network.link(chain[0], target)
            for member in chain[1:]:
                self.remove(member)

    def merge_two_way_pair(self, node: int) -> None:
        """Two neighbours on a stretch of two-way links are in series, whichever way it is used."""
        network = self.network

        def on_stretch(n: int) -> bool:
            links = network.succ[n]
            return n in network.part and len(links) == 2 and links == network.pred[n]

        if not on_stretch(node):
            return
        for other in sorted(network.succ[node]):
            if on_stretch(other) and not network.succ[node] & network.succ[other]:
                (beyond,) = network.succ[other] - {node}
                network.part[node] = self.combiner.series([network.part[n] for n in (node, other)])
                network.link(node, beyond)
                network.link(beyond, node)
                self.remove(other)
                return

    def merge_parallel(self, nodes: list[int]) -> None:
        network = self.network
        groups: dict[_Neighbours, set[int]] = defaultdict(set)
        for node in nodes:
            # A vote counts each link, so its inputs are not interchangeable.
            if node in network.part and not network.feeds_vote(node):
                key = self.neighbours(node)
                twin = self.node_between.get(key, node)
                if twin != node and twin in network.part and self.neighbours(twin) == key:
                    groups[key] |= {twin, node}
                else:
                    self.node_between[key] = node
        for group in groups.values():
            kept, *others = sorted(group)
            if others:
                parts = [network.part[node] for node in (kept, *others)]
                network.part[kept] = self.combiner.parallel(parts)
                self.touched.add(kept)
                for node in others:
                    self.remove(node)

    def merge_vote(self, vote: int) -> None:
        network = self.network
        inputs = sorted(network.pred[vote])
        if len(inputs) < network.need[vote]:
            return
        feed = set(network.pred[inputs[0]])
        if all(
            node in network.part and len(network.succ[node]) == 1 and network.pred[node] == feed
            for node in inputs
        ):
            parts = [network.part[node] for node in inputs]
            network.part[vote] = self.combiner.vote(network.need.pop(vote), parts)
            for source in feed:
                network.link(source, vote)
            for node in inputs:
                self.remove(node)
            self.touched |= network.succ[vote]

    def dissolve_junction(self, junction: int) -> None:
        network = self.network
        sources, targets = network.pred[junction], network.succ[junction]
        if len(sources) > 1 and len(targets) > 1:
            return
        # A vote must keep exactly one link for the junction.
        if network.feeds_vote(junction) and (
            len(sources) > 1 or any(network.succ[source] & targets for source in sources)
        ):
            return
        for source in sources:
            for target in targets:
                network.link(source, target)
        self.remove(junction)
