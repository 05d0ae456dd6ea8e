"""Immediate dominators by semi-dominators and nearest common ancestors (Semi-NCA).

Near-linear, where the iterative method needs many passes over a network of two-way links.
"""

from rbd_editor.engine.network import Adjacency


def immediate_dominators(onward: Adjacency, root: int) -> dict[int, int]:
    """For each node that `root` reaches, the last other node that every way to it must pass."""
    nodes, parent, before = _depth_first(onward, root)
    semi, least, ancestor = list(range(len(nodes))), list(range(len(nodes))), parent.copy()
    for node in range(len(nodes) - 1, 0, -1):
        for source in before[node]:
            trail, step = [], source
            while ancestor[step] > node:
                trail.append(step)
                step = ancestor[step]
            for below in reversed(trail):
                least[below] = min(least[below], least[step])
                ancestor[below] = ancestor[step]
                step = below
            semi[node] = min(semi[node], least[source])
        least[node] = semi[node]
    dominator = parent
    for node in range(1, len(nodes)):
        while dominator[node] > semi[node]:
            dominator[node] = dominator[dominator[node]]
    return {nodes[node]: nodes[dominator[node]] for node in range(1, len(nodes))}


def _depth_first(onward: Adjacency, root: int) -> tuple[list[int], list[int], list[list[int]]]:
    """The nodes as they are met; and by those numbers, each one's parent and predecessors."""
    number: dict[int, int] = {}
    parent: list[int] = []
    before: list[list[int]] = []
    waiting = [(root, 0)]
    while waiting:
        node, source = waiting.pop()
        if node in number:
            before[number[node]].append(source)
            continue
        own = number[node] = len(number)
        parent.append(source)
        before.append([source])
        waiting += [(target, own) for target in onward[node]]
    return list(number), parent, before
