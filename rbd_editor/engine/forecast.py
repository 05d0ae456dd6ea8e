"""Tells, from a sample, that a decomposition would pass its limits, long before it does.

Width alone does not tell: a wide frontier may have few subproblems. So random walks go down the
decomposition, and at each depth the numbers of subproblems met once and twice give Chao's estimate
of how many there are, f1²/(2·f2), which errs low however uneven their chances. It costs as much as
some tens of depths with ten thousand subproblems each.
"""

import math
import time
from collections.abc import Iterator

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import WORKS
from rbd_editor.engine.frontier import Frontier
from rbd_editor.engine.network import Network

# A few scouts go ahead to where the frontier is wide, and there branch into all the walks.
_SCOUTS = 50
_WALKS = 16_000
_WIDE_ENOUGH = 26
# Subproblems are most varied where a network only just holds together.
_RELIABILITY = 0.55
_MARGIN = 1.5
_MOST_SECONDS = 4.0


def is_hopeless(network: Network, order: list[int], budget: Budget, widest: int) -> bool:
    """Whether the subproblems will pass the budget, or those of one depth pass `widest`."""
    deadline = time.monotonic() + min(_MOST_SECONDS, budget.seconds / 10)
    total = 0.0
    for count in fewest_subproblems(network, order):
        budget.check()
        total += count
        if count > _MARGIN * widest or total > _MARGIN * budget.subproblems:
            return True
        if time.monotonic() > deadline:
            break
    return False


def fewest_subproblems(network: Network, order: list[int]) -> Iterator[float]:
    """After each pivot, a number that the subproblems are all but sure to reach."""
    generator = np.random.default_rng(0)
    frontier = Frontier(network)
    branching = _where_it_widens(network, order)
    at = np.zeros(_SCOUTS, dtype=np.intp)
    for done, node in enumerate(order):
        if done == branching:
            at = np.resize(at, _WALKS)
        failed, working = (branch[at] for branch in frontier.decide(node))
        works = generator.random(len(at)) < _RELIABILITY
        # A walk avoids the ends for as long as it can.
        at = np.where((works & (working > WORKS)) | (failed <= WORKS), working, failed)
        at = at[at > WORKS] - 2
        if not len(at):
            return
        visits = np.bincount(at)
        frontier.keep(np.flatnonzero(visits))
        at = np.cumsum(visits > 0)[at] - 1
        once, twice = int((visits == 1).sum()), int((visits == 2).sum())
        # As if chance had hidden three standard deviations of the second meetings.
        yield len(frontier) + once * (once - 1) / (2 * (twice + 3 * math.sqrt(twice) + 9))


def _where_it_widens(network: Network, order: list[int]) -> int:
    met: set[int] = set()
    widths = []
    for done, node in enumerate(order):
        met.update([node], network.pred[node], network.succ[node])
        widths.append(len(met) - done)
    wide = min(_WIDE_ENOUGH, 0.8 * max(widths))
    return next(done for done, width in enumerate(widths) if width >= wide)
