"""Short ways to write projects in tests and benchmarks."""

import itertools

from rbd_editor.model.project import Project


def fixed(reliability):
    return {"kind": "fixed", "reliability": reliability}


def exponential(rate):
    return {"kind": "exponential", "rate": rate}


def weibull(shape, scale):
    return {"kind": "weibull", "shape": shape, "scale": scale}


def vote(k):
    return {"kind": "junction", "k": k}


def links_of(text):
    """`start>A,B>end` links each name to each in the next column; `A=B` does so both ways."""
    return [
        {"from": source, "to": target, "two_way": "=" in chain}
        for chain in text.split()
        for left, right in itertools.pairwise(chain.replace("=", ">").split(">"))
        for source in left.split(",")
        for target in right.split(",")
    ]


def project_of(links, life=0.9, settings=None, **blocks):
    """A block is given as a reliability, a law, a law's name or its keys; the rest get `life`."""
    links = links_of(links)
    names = dict.fromkeys([*(link[end] for link in links for end in ("from", "to")), *blocks])
    entries = []
    for name in (name for name in names if name not in ("start", "end")):
        given = blocks.get(name, life)
        given = fixed(given) if isinstance(given, int | float) else given
        is_block = isinstance(given, dict) and ("life" in given or given["kind"] == "junction")
        entries.append({"id": name, **(given if is_block else {"life": given})})
    diagram = {"blocks": entries, "links": links}
    return Project.model_validate({**(settings or {}), "diagrams": [diagram]})


def single(life, **settings):
    return project_of("start>A>end", life, settings)


def arcs(diagram):
    return set(diagram.arcs())


def arcs_of(text):
    return arcs(project_of(text).diagram())


BRIDGE = "start>A,B>C>D,E>end A>D B>E"


def bridges(size):
    stages = [(f"a{i},b{i}", f"c{i}", f"d{i},e{i}") for i in range(size)]
    spine = ">".join(["start", *itertools.chain(*stages), "end"])
    return " ".join([spine, *(f"a{i}>d{i} b{i}>e{i}" for i in range(size))])


def pairs(size):
    return ">".join(["start", *(f"a{i},b{i}" for i in range(size)), "end"])


def grid(size, link=">"):
    rows = [[f"r{row}c{column}" for column in range(size)] for row in range(size)]
    lines = [link.join(line) for line in (*rows, *zip(*rows, strict=True))]
    return " ".join([f"start>r0c0 {rows[-1][-1]}>end", *lines])


def mesh(size):
    return grid(size, "=")


def project_from_graph(graph, life=0.9):
    votes = {name: vote(need) for name, need in graph.nodes("need") if need}
    return project_of(" ".join(f"{a}>{b}" for a, b in graph.edges), life, **votes)
