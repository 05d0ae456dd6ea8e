"""Random projects with shared items, common causes and subdiagrams, and a brute force for them."""

import itertools
import math

import networkx as nx

from rbd_editor.model.project import Project
from tests.builders import exponential
from tests.oracles import random_graph, random_nested_graph, system_works


def random_project(rng, scale=1.0):
    items = {name: {"life": exponential(scale * rng.uniform(0.1, 1))} for name in "XY"}
    diagrams = []
    for depth, size in enumerate([rng.randint(3, 6), rng.randint(2, 3), 2]):
        while True:
            graph = rng.choice([random_graph, random_nested_graph])(rng, size)
            if system_works(graph, set(graph)):
                break
        blocks, life = [], exponential(scale * rng.uniform(0.1, 1))
        for name, need in graph.nodes("need"):
            draw = rng.random()
            if need:
                blocks.append({"id": name, "kind": "junction", "k": need})
            elif name in ("start", "end"):
                continue
            elif draw < 0.3:
                blocks.append({"id": name, "kind": "shared", "item": rng.choice("XY")})
            elif draw < 0.5 and depth < 2:
                blocks.append({"id": name, "kind": "subdiagram", "diagram": f"D{depth + 1}"})
            else:
                blocks.append({"id": name, "life": life})
        own = [block["id"] for block in blocks if "life" in block]
        causes = [
            {"name": name, "beta": rng.uniform(0.05, 0.4), "members": rng.sample(own, 2)}
            for name in ("C", "K")
            if len(own) > 1 and rng.random() < 0.5
        ]
        links = [{"from": a, "to": b} for a, b in graph.edges]
        diagrams.append(
            {"name": f"D{depth}", "blocks": blocks, "links": links, "common_causes": causes}
        )
    return Project.model_validate({"shared": items, "diagrams": diagrams})


def small_projects(rng, count, scale=1.0, most=9):
    projects = (random_project(rng, scale) for _ in itertools.count())
    return itertools.islice((p for p in projects if len(rates_of(p)) <= most), count)


def rates_of(project, name=None, prefix=""):
    """The failure rate of each thing that fails by itself, under its id in the results."""
    diagram, rates = project.diagram(name), {}
    for block in diagram.blocks:
        if block.kind == "shared":
            rates[block.item] = project.shared[block.item].life.rate
        elif block.kind == "subdiagram":
            rates |= rates_of(project, block.diagram, f"{prefix}{block.id}/")
        elif block.kind == "component":
            causes = [cause for cause in diagram.common_causes if block.id in cause.members]
            rates[prefix + block.id] = block.life.rate * (1 - sum(c.beta for c in causes))
            rates |= {prefix + cause.name: block.life.rate * cause.beta for cause in causes}
    return rates


def works(project, working, name=None, prefix=""):
    diagram = project.diagram(name)
    graph = nx.DiGraph([(link.source, link.target) for link in diagram.links])
    graph.add_edges_from((link.target, link.source) for link in diagram.links if link.two_way)
    up = set()
    for block in diagram.blocks:
        if block.kind == "junction":
            graph.add_node(block.id, need=block.k)
        elif not block.can_fail:
            continue
        elif block.kind == "shared":
            up |= {block.id} if block.item in working else set()
        elif block.kind == "subdiagram":
            inside = works(project, working, block.diagram, f"{prefix}{block.id}/")
            up |= {block.id} if inside else set()
        else:
            needed = [block.id, *(c.name for c in diagram.common_causes if block.id in c.members)]
            up |= {block.id} if all(prefix + each in working for each in needed) else set()
    if diagram.type == "fault_tree":
        return not has_occurred(diagram, diagram.top, up)
    return system_works(graph, up)


def has_occurred(tree, name, working):
    """Straight from the definitions. `working` are the events that have not occurred."""
    block = tree.by_id()[name]
    if block.can_fail:
        return name not in working
    if block.kind == "house":
        return block.occurred
    inputs = [
        has_occurred(tree, link.source, working) for link in tree.links if link.target == name
    ]
    return {
        "and": all(inputs),
        "or": any(inputs),
        "atleast": sum(inputs) >= (block.k or math.inf),
        "not": not inputs[0],
        "xor": sum(inputs) % 2 == 1,
    }[block.kind]


class Table:
    """Every state of the project, and sums over them that subtract nothing."""

    def __init__(self, project, time=1.0):
        self.rates = rates = rates_of(project)
        self.r = {name: math.exp(-rate * time) for name, rate in rates.items()}
        self.q = {name: -math.expm1(-rate * time) for name, rate in rates.items()}
        states = (c for n in range(len(rates) + 1) for c in itertools.combinations(rates, n))
        self.up = {frozenset(state): works(project, set(state)) for state in states}

    def chance(self, state, without=None):
        return math.prod((self.q, self.r)[n in state][n] for n in self.rates if n != without)

    def total(self, up):
        return math.fsum(self.chance(state) for state in self.up if self.up[state] == up)

    def q_given(self, name, working):
        states = (s for s, up in self.up.items() if not up and (name in s) == working)
        return math.fsum(self.chance(state, name) for state in states)

    def birnbaum(self, name):
        critical = (s for s, up in self.up.items() if up and not self.up[s - {name}])
        return math.fsum(self.chance(state, name) for state in critical)

    def density(self):
        return math.fsum(self.birnbaum(n) * rate * self.r[n] for n, rate in self.rates.items())

    def path_sets(self):
        return {s for s, up in self.up.items() if up and not any(self.up[s - {n}] for n in s)}

    def cut_sets(self):
        names = frozenset(self.rates)
        return {
            names - state
            for state, up in self.up.items()
            if not up and all(self.up[state | {name}] for name in names - state)
        }
