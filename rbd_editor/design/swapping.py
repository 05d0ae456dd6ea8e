"""Evens out the sums of groups, by swapping a few parts between two groups at a time."""

import itertools
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.budget import Budget

_MOST_SWAPS_TRIED = 20_000_000
_MOST_ROUNDS = 1500
_IDLE_ROUNDS_A_GROUP = 12
_MOST_OFFERED = 10


def evened(strengths: Sequence[float], start: list[list[int]], budget: Budget) -> list[list[int]]:
    """Each round pairs off the groups, and makes the swap that brings each pair closest."""
    values, groups = np.array(strengths), np.array(start)
    count, size = groups.shape
    offers = [
        np.array(list(itertools.combinations(range(min(size, _MOST_OFFERED)), k)))
        for k in range(1, min(3, size // 2) + 1)
    ]
    # Unlike the newer generators, it gives the same numbers in every version of numpy.
    chance = np.random.RandomState(0)
    pairs, tried, idle = np.arange(count // 2), 0, 0
    for places in itertools.islice(itertools.cycle(offers), _MOST_ROUNDS):
        budget.check()
        groups = groups[chance.permutation(count)][:, chance.permutation(size)]
        a, b = groups[pairs], groups[pairs + len(pairs)]
        gap = values[a].sum(axis=1) - values[b].sum(axis=1)
        given, taken = (values[side[:, places]].sum(axis=2) for side in (a, b))
        gaps = np.abs(gap[:, None, None] - 2 * (given[:, :, None] - taken[:, None, :]))
        gaps = gaps.reshape(len(pairs), -1)
        closer = pairs[gaps.min(axis=1) < np.abs(gap) * (1 - 1e-9)]
        from_a, from_b = np.divmod(gaps[closer].argmin(axis=1), len(places))
        here = closer[:, None], places[from_a]
        there = closer[:, None] + len(pairs), places[from_b]
        groups[here], groups[there] = groups[there], groups[here]
        tried, idle = tried + gaps.size + 10 * groups.size, 0 if closer.size else idle + 1
        if tried > _MOST_SWAPS_TRIED or idle > _IDLE_ROUNDS_A_GROUP * count:
            break
    return groups.tolist()
