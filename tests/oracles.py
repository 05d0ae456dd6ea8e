"""Slow, plain calculations that share no code with the engine, and graphs to try them on."""

import itertools
import math
from fractions import Fraction

import networkx as nx


def system_works(graph, working):
    live = {"start"}
    while True:
        newly = {
            node
            for node, need in graph.nodes("need")
            if node not in live
            and (need or node == "end" or node in working)
            and sum(source in live for source in graph.pred[node]) >= (need or 1)
        }
        if not newly:
            return "end" in live
        live |= newly


def brute_force(graph, unreliability):
    """Exact R and each block's Birnbaum importance, as fractions."""
    blocks = list(unreliability)
    q = [Fraction(unreliability[block]) for block in blocks]
    reliability, birnbaum = Fraction(0), dict.fromkeys(blocks, Fraction(0))
    for states in itertools.product((False, True), repeat=len(blocks)):
        if system_works(graph, set(itertools.compress(blocks, states))):
            factors = [1 - p if up else p for p, up in zip(q, states, strict=True)]
            chance = math.prod(factors)
            reliability += chance
            for block, up, factor in zip(blocks, states, factors, strict=True):
                birnbaum[block] += chance / factor * (1 if up else -1)
    return reliability, birnbaum


def random_graph(rng, blocks):
    """Mostly forward links, with some backward and two-way ones, junctions and votes."""
    names = [f"b{i}" for i in range(blocks)] + [f"j{i}" for i in range(rng.choice([0, 0, 1, 2, 3]))]
    rng.shuffle(names)
    order = ["start", *names, "end"]
    graph = nx.DiGraph()
    graph.add_nodes_from(order)
    two_way, backward = rng.choice([0, 0, 0.3, 1]), rng.choice([0, 0, 0.15])
    reach = rng.choice([2, 3, 6])
    for i, node in enumerate(order):
        before, after = order[max(0, i - reach) : i], order[i + 1 : i + 1 + reach]
        inputs = 3 if node.startswith("j") else rng.choice([1, 1, 2])
        links = [(source, node) for source in rng.sample(before, min(inputs, len(before)))]
        links += [(node, rng.choice(after))] if after else []
        links += [(node, rng.choice(order))] if rng.random() < backward else []
        for source, target in links:
            if (source, target) != ("start", "end"):
                graph.add_edge(source, target)
                if rng.random() < two_way:
                    graph.add_edge(target, source)
    for name in names:
        if name.startswith("j"):
            graph.nodes[name]["need"] = rng.choice([1, 2, 2, 3])
    return graph


def random_nested_graph(rng, blocks):
    """Series, parallel, vote and bridge structures inside one another."""
    graph = nx.DiGraph()
    serial = itertools.count()

    def junction(sources, need=1):
        name = f"j{next(serial)}"
        graph.add_node(name, need=need)
        graph.add_edges_from((source, name) for source in sources)
        return name

    def build(size, sources):
        if size == 1:
            name = f"b{next(serial)}"
            graph.add_edges_from((source, name) for source in sources)
            return [name]
        shape = rng.choice(["series", "parallel", "vote", "bridge"][: 2 + (size > 2) + (size > 4)])
        count = {"vote": 3, "bridge": 5}.get(shape, 2)
        cuts = [0, *sorted(rng.sample(range(1, size), count - 1)), size]
        sizes = [b - a for a, b in itertools.pairwise(cuts)]
        if shape == "series":
            middle = build(sizes[0], sources)
            return build(sizes[1], [junction(middle)] if rng.random() < 0.3 else middle)
        if shape == "parallel":
            return build(sizes[0], sources) + build(sizes[1], sources)
        if shape == "vote":
            return [junction([junction(build(n, sources)) for n in sizes], need=2)]
        a, b = build(sizes[0], sources), build(sizes[1], sources)
        c = build(sizes[2], a + b)
        return build(sizes[3], a + c) + build(sizes[4], b + c)

    graph.add_edges_from((source, "end") for source in build(blocks, ["start"]))
    return graph
