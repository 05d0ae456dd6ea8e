"""Removes the nodes and links that lie on no way from source to sink.

Linear without loops. With loops it also drops each link that leads back to a node which the signal
must have passed already, or must pass anyway. That turns two-way chains into one-way ones and
strips two-way dead ends. Whatever irrelevant node is left changes no result.
"""

from rbd_editor.engine.dominators import immediate_dominators
from rbd_editor.engine.network import SINK, SOURCE, Adjacency, Network, distances, has_loops, spread


def prune(network: Network) -> bool:
    """Prune in place, and tell whether the sink can be reached at all."""
    while True:
        _keep(network, spread(network, network.need))
        _keep(network, set(distances(SINK, network.pred)))
        if not network.pred[SINK]:
            return False
        if not has_loops(network):
            return True
        backward = _links_to_dominators(network.succ, SOURCE)
        backward += [(b, a) for a, b in _links_to_dominators(network.pred, SINK)]
        if not backward:
            return True
        for source, target in backward:
            network.unlink(source, target)


def _keep(network: Network, nodes: set[int]) -> None:
    for node in network.inner_nodes():
        if node not in nodes:
            network.remove(node)


def _links_to_dominators(onward: Adjacency, root: int) -> list[tuple[int, int]]:
    """The links whose target lies on every path from `root` to their source."""
    children: dict[int, list[int]] = {node: [] for node in onward}
    for node, dominator in immediate_dominators(onward, root).items():
        children[dominator].append(node)
    links: list[tuple[int, int]] = []
    ancestors: set[int] = set()
    stack = [(root, True)]
    while stack:
        node, entering = stack.pop()
        if entering:
            links += [(node, target) for target in onward[node] if target in ancestors]
            ancestors.add(node)
            stack.append((node, False))
            stack += [(child, True) for child in children[node]]
        else:
            ancestors.remove(node)
    return links
