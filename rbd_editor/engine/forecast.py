"""Tells, from a sample, that a decomposition would pass its limits, long before it does.

Width alone does not tell: a wide frontier may have few subproblems. So two random samples of the
subproblems go down the decomposition independently. Samples of sizes a and b, drawn alike from n
subproblems, share a·b/n of them on average, and more if the chances are uneven; so what they share
gives an estimate of n that errs low. It costs as much as a decomposition of the samples' width.
"""

import math
import time
from collections.abc import Iterator

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import WORKS
from rbd_editor.engine.frontier import Frontier
from rbd_editor.engine.network import Network

# One small sample goes ahead to where the frontier is wide. Both start from it, so that they
# cannot differ for good in something that was decided early.
_SCOUTS = 100
_SAMPLE = 6000
_WIDE_ENOUGH = 26
_MARGIN = 1.5
_MOST_SECONDS = 4.0


def is_hopeless(network: Network, order: list[int], budget: Budget, widest: int) -> bool:
    """Whether the subproblems will pass the budget, or those of one depth pass `widest`."""
    # In processor time, so that a busy machine does not cut it short.
    deadline = time.thread_time() + min(_MOST_SECONDS, budget.seconds / 10)
    total = 0.0
    for count in fewest_subproblems(network, order):
        budget.check()
        total += count
        if count > _MARGIN * widest or total > _MARGIN * budget.subproblems:
            return True
        if time.thread_time() > deadline:
            break
    return False


def fewest_subproblems(network: Network, order: list[int]) -> Iterator[float]:
    """After each pivot, a number that the subproblems are all but sure to reach."""
    generator = np.random.default_rng(0)
    frontier = Frontier(network)
    branching = _where_it_widens(network, order)
    samples = [np.zeros(1, dtype=np.intp)]
    for done, node in enumerate(order):
        if done == branching:
            samples *= 2
        size = _SCOUTS if done < branching else _SAMPLE
        branches = np.array(frontier.decide(node))
        if not len(frontier):
            return
        for i, sample in enumerate(samples):
            reached = np.flatnonzero(np.bincount(branches[:, sample].ravel())[WORKS + 1 :])
            samples[i] = generator.permutation(reached)[:size]
        visits = np.bincount(np.concatenate(samples))
        frontier.keep(np.flatnonzero(visits))
        number = np.cumsum(visits > 0) - 1
        samples = [number[sample] for sample in samples]
        shared = int((visits == 2).sum())
        # As if chance had hidden three standard deviations of what they share.
        estimate = math.prod(map(len, samples)) / (shared + 3 * math.sqrt(shared) + 9)
        yield max(len(frontier), estimate)


def _where_it_widens(network: Network, order: list[int]) -> int:
    met: set[int] = set()
    widths = []
    for done, node in enumerate(order):
        met.update([node], network.pred[node], network.succ[node])
        widths.append(len(met) - done)
    wide = min(_WIDE_ENOUGH, 0.8 * max(widths))
    return next(done for done, width in enumerate(widths) if width >= wide)
