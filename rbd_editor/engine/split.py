"""Cuts a network into independent pieces: stages in series, or branches in parallel. Linear."""

from collections import defaultdict

from rbd_editor.engine.network import SINK, SOURCE, Network, distances


def split_in_series(network: Network) -> list[Network | int]:
    """The stages between the nodes that every path crosses, and those nodes' parts, in order.

    A network with no such node comes back as one piece.
    """
    network = _with_buses(network)
    path = _shortest_path(network)
    position = {node: i for i, node in enumerate(path)}
    pieces: list[Network | int] = []
    seen = set(path)
    entry, farthest = SOURCE, 0
    stage: list[int] = []
    for i, node in enumerate(path):
        if i and i == farthest:
            pieces.append(network.region(entry, stage, node))
            if node in network.part:
                pieces.append(network.part[node])
            entry, stage = node, []
        elif i:
            stage.append(node)
        queue = [node]
        for current in queue:
            for target in network.succ[current]:
                farthest = max(farthest, position.get(target, 0))
                if target not in seen:
                    seen.add(target)
                    stage.append(target)
                    queue.append(target)
    return pieces


def split_in_parallel(network: Network) -> list[Network]:
    """The branches that meet only at the source and the sink."""
    neighbours = {
        node: [other for other in network.pred[node] | network.succ[node] if other >= 0]
        for node in network.inner_nodes()
    }
    branches = []
    seen: set[int] = set()
    for node in neighbours:
        if node not in seen:
            branch = distances(node, neighbours)
            seen.update(branch)
            branches.append(network.region(SOURCE, branch, SINK))
    return branches


def _with_buses(network: Network) -> Network:
    """A copy in which nodes that all feed the same nodes do so through one junction."""
    network = network.copy()
    feeders: dict[frozenset[int], list[int]] = defaultdict(list)
    for node in network.inner_nodes():
        if len(network.succ[node]) > 1 and not network.feeds_vote(node):
            feeders[frozenset(network.succ[node])].append(node)
    bus = max(network.pred)
    for targets, sources in feeders.items():
        if len(sources) > 1:
            bus += 1
            network.add_node(bus)
            for target in targets:
                network.link(bus, target)
                for source in sources:
                    network.unlink(source, target)
            for source in sources:
                network.link(source, bus)
    return network


def _shortest_path(network: Network) -> list[int]:
    to_sink = distances(SINK, network.pred)
    path = [SOURCE]
    while path[-1] != SINK:
        path.append(min(network.succ[path[-1]], key=lambda node: to_sink.get(node, len(to_sink))))
    return path
