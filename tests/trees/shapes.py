"""Fault trees that are large or awkward to draw."""

from tests.trees.forest import tree_project


def tangled(rng, gates, events=None, most_inputs=5):
    """Every gate is under the top; about one input in five feeds other gates too."""
    events = events or 2 * gates
    inputs = [[] for _ in range(gates)]
    for gate in range(1, gates):
        inputs[rng.randrange(gate // 3, gate) if gate < 9 else gate // 3].append(f"G{gate}")
    for gate, own in enumerate(inputs):
        own += (f"E{n}" for n in rng.sample(range(events), rng.randint(1, most_inputs)))
        if gate < gates - 1 and rng.random() < 0.3:
            own.append(f"G{rng.randrange(gate + 1, gates)}")
        rng.shuffle(own)
    return tree_project(
        " ".join(
            f"G{gate}={rng.choice(['and', 'or'])}:{','.join(dict.fromkeys(own))}"
            for gate, own in enumerate(inputs)
        )
    )


def wide(count):
    return tree_project("Top=or:" + ",".join(f"E{n}" for n in range(count)))


def deep(count):
    return tree_project(" ".join(f"G{n}=or:E{n},G{n + 1}" for n in range(count)))
