"""The truth table: tries every combination of working and failed parts.

Each node's column is one big integer with a bit for each row, so that all rows advance together.
It shares no reasoning with the decomposition, and so checks it.
"""

import numpy as np

from rbd_editor.common.arrays import Mask
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.network import SINK, SOURCE, Network, distances

MOST_PARTS = 22


def tabulate(network: Network, budget: Budget) -> DecisionDiagram:
    if len(network.part) > MOST_PARTS:
        raise TooComplexError(
            tr(
                "A truth table takes at most {most} blocks, and {n} are left after series and "
                "parallel reduction. Choose the automatic method.",
                most=MOST_PARTS,
                n=len(network.part),
            )
        )
    return DecisionDiagram.from_table(list(network.part.values()), _outcomes(network, budget))


def _outcomes(network: Network, budget: Budget) -> Mask:
    """Whether the system works in each row. Part i works in the rows whose bit i is set."""
    rows = 1 << len(network.part)
    always = (1 << rows) - 1
    works = {node: column(i, rows) for i, node in enumerate(network.part)}
    live = dict.fromkeys(network.pred, 0) | {SOURCE: always}
    nodes = list(distances(SOURCE, network.succ))[1:]
    changed = True
    while changed:
        changed = False
        for node in nodes:
            budget.check()
            at_least = [always] + [0] * network.need.get(node, 1)
            for source in network.pred[node]:
                for count in range(len(at_least) - 1, 0, -1):
                    at_least[count] |= at_least[count - 1] & live[source]
            now = at_least[-1] & works.get(node, always)
            changed |= now != live[node]
            live[node] = now
    packed = np.frombuffer(live[SINK].to_bytes((rows + 7) // 8, "little"), dtype=np.uint8)
    return np.unpackbits(packed, bitorder="little")[:rows].astype(bool)


def column(position: int, rows: int) -> int:
    run = 1 << position
    pattern, length = ((1 << run) - 1) << run, 2 * run
    while length < rows:
        pattern, length = pattern | pattern << length, 2 * length
    return pattern
