"""Fault trees for tests: short ways to write them, and random ones."""

import itertools

from rbd_editor.model.project import Project
from tests.builders import exponential
from tests.mixtures import rates_of


def tree_of(text, q=0.1, name="Tree", causes=(), **events):
    """`Top=or:A,G G=2:B,C,D` as in a file. An event is a probability, a bool or its keys."""
    gates = []
    for entry in text.split():
        gate, _, rest = entry.partition("=")
        kind, _, inputs = rest.partition(":")
        vote = {"kind": "atleast", "k": int(kind)} if kind.isdigit() else {"kind": kind}
        gates.append({"id": gate, **vote, "inputs": inputs.split(",") if inputs else []})
    names = dict.fromkeys([*(one for gate in gates for one in gate["inputs"]), *events])
    leaves = [n for n in names if all(gate["id"] != n for gate in gates)]
    return {
        "name": name,
        "type": "fault_tree",
        "top": gates[0]["id"],
        "gates": gates,
        "events": [{"id": leaf, **_keys(events.get(leaf, q))} for leaf in leaves],
        "common_causes": list(causes),
    }


def _keys(given):
    if isinstance(given, bool):
        return {"kind": "house", "occurred": given}
    if isinstance(given, int | float):
        return {"life": {"kind": "fixed", "unreliability": given}}
    return given


def tree_project(text, q=0.1, settings=None, causes=(), **events):
    diagram = tree_of(text, q, causes=causes, **events)
    return Project.model_validate({**(settings or {}), "diagrams": [diagram]})


def timed(rate, repair=None):
    return {"life": exponential(rate), "repair": repair and exponential(repair)}


def random_tree(rng, name, kinds, inner=None, scale=1.0):
    """Events of every sort that `rates_of` knows, some of them under several gates."""
    life, events = exponential(scale * rng.uniform(0.1, 1)), {}
    for event in (f"E{i}" for i in range(rng.randint(2, 5))):
        draw = rng.random()
        if draw < 0.2:
            events[event] = {"kind": "shared", "item": rng.choice("XY")}
        elif draw < 0.35 and inner:
            events[event] = {"kind": "subdiagram", "diagram": inner}
        elif draw > 0.93:
            events[event] = rng.random() < 0.5
        else:
            events[event] = {"life": life}
    known, loose, gates = list(events), list(events), []
    while len(loose) > 1 or len(gates) < 2:
        kind = rng.choice(kinds)
        count = 1 if kind == "not" else rng.randint(2, min(len(known), 4))
        inputs = list({*rng.sample(known, count - 1), loose.pop(0)})
        inputs.sort()
        kind = rng.randint(1, len(inputs)) if kind == "atleast" else kind
        loose = [*(one for one in loose if one not in inputs), f"G{len(gates)}"]
        known.append(loose[-1])
        gates.append(f"{loose[-1]}={kind}:{','.join(inputs)}")
        if len(gates) > 6 and len(loose) > 1:
            gates.append(f"Top=or:{','.join(loose)}")
            break
    own = [event for event, keys in events.items() if keys == {"life": life}]
    causes = [
        {"name": "C", "beta": rng.uniform(0.05, 0.4), "members": rng.sample(own, 2)}
        for _ in range(len(own) > 1 and rng.random() < 0.4)
    ]
    return tree_of(" ".join(reversed(gates)), name=name, causes=causes, **events)


COHERENT = ("and", "or", "atleast")
ANY = (*COHERENT, "not", "xor")


def random_trees(rng, count, kinds=COHERENT, scale=1.0):
    """Projects of a tree, which may hold copies of another."""

    def project():
        items = {name: {"life": exponential(scale * rng.uniform(0.1, 1))} for name in "XY"}
        trees = [
            random_tree(rng, *names, scale) for names in (("T", kinds, "U"), ("U", kinds, None))
        ]
        return Project.model_validate({"shared": items, "diagrams": trees})

    projects = (project() for _ in itertools.count())
    return itertools.islice((p for p in projects if 0 < len(rates_of(p)) <= 8), count)
