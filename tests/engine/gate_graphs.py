"""Seeded graphs of gates, and what they do by definition."""

import random

import numpy as np

from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER, Gate, GateKind

AND, OR, AT_LEAST, NOT, XOR = GateKind


def random_gates(seed, coherent, events=None, gates=None):
    """Events, gates and top. Small ones also have constants, and gates with an input twice."""
    rng = random.Random(seed)
    odd = not events
    events, gates = events or rng.randint(1, 12), gates or rng.randint(1, 16)
    kinds = [AND, AND, OR, OR, AT_LEAST] + ([] if coherent else [NOT, XOR])
    parts, made = list(range(FIRST_EVENT, FIRST_EVENT + events)), []
    unused, sharing = parts.copy(), rng.choice([0.1, 0.4, 0.7])
    for _ in range(gates):
        kind, inputs = rng.choice(kinds), []
        for _ in range(1 if kind is NOT else rng.randint(2 - odd, 6 if kind is AT_LEAST else 4)):
            if odd and rng.random() < 0.03:
                inputs.append(rng.choice([HAPPENED, NEVER]))
            elif unused and rng.random() > sharing:
                inputs.append(unused.pop(rng.randrange(len(unused))))
            else:
                inputs.append(rng.choice(parts))
        made.append(Gate(kind, tuple(inputs), rng.randint(1, len(inputs))))
        parts.append(parts[-1] + 1)
        unused.append(parts[-1])
    made.append(Gate(AT_LEAST, tuple(unused), rng.randint(1, len(unused))))
    return events, made, parts[-1] + 1


def every_state(events):
    """One row an event, one column a combination."""
    return np.arange(1 << events) >> np.arange(events)[:, None] & 1 == 1


def happens(gates, top, failed):
    """In each state. Every gate comes after its inputs."""
    values = [np.ones(failed.shape[1], bool), np.zeros(failed.shape[1], bool), *failed]
    for kind, inputs, k in gates:
        count = np.sum([values[part] for part in inputs], axis=0)
        least = {AND: len(inputs), OR: 1}.get(kind, k)
        values.append({NOT: count == 0, XOR: count % 2 == 1}.get(kind, count >= least))
    return values[top]


def weights(failed, r, q):
    return np.where(failed, q, r).prod(axis=0)
