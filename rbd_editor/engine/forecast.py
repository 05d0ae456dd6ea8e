"""Tells, from a sample, that a decomposition would pass its budget many steps before it does.

Width alone does not tell: a wide frontier may have few subproblems. So independent random walks go
down the decomposition, and at each depth the subproblems met once and twice give Chao's estimate
of how many there are, f1²/(2·f2), which errs low however uneven their chances. It costs as much as
a decomposition that is a few thousand subproblems wide.
"""

import math
from collections.abc import Iterator

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import WORKS
from rbd_editor.engine.frontier import Frontier
from rbd_editor.engine.network import Network

_WALKS = 4000
# Subproblems are most varied where a network barely holds together.
_RELIABILITIES = 0.55, 0.8
_MARGIN = 1.5


def is_hopeless(network: Network, order: list[int], budget: Budget) -> bool:
    total = 0.0
    for count in fewest_subproblems(network, order):
        budget.check()
        if (total := total + count) > _MARGIN * budget.subproblems:
            return True
    return False


def fewest_subproblems(network: Network, order: list[int]) -> Iterator[float]:
    """After each pivot, a number that the subproblems are all but sure to reach."""
    generator = np.random.default_rng(0)
    frontier = Frontier(network)
    reliability = generator.uniform(*_RELIABILITIES, _WALKS)
    at = np.zeros(_WALKS, dtype=np.intp)
    for node in order:
        failed, working = (branch[at] for branch in frontier.decide(node))
        works = generator.random(len(at)) < reliability
        # A walk avoids the ends for as long as it can.
        at = np.where((works & (working > WORKS)) | (failed <= WORKS), working, failed)
        going = at > WORKS
        if not going.any():
            return
        reliability = reliability[going]
        met, at, visits = np.unique(at[going] - 2, return_inverse=True, return_counts=True)
        frontier.keep(met)
        once, twice = int((visits == 1).sum()), int((visits == 2).sum())
        # As if chance had hidden three standard deviations of the second meetings.
        yield len(met) + once * (once - 1) / (2 * (twice + 3 * math.sqrt(twice) + 9))
