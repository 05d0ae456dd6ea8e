"""Where a chain ends up, and how long it takes. All states are reachable, at rates up to 1."""

import math

import numpy as np

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.dynamic.markov.chain import Chain, unsolved
from rbd_editor.dynamic.markov.sojourn import Deadline, Sojourns

# An exit from every state, too slow to change any figure, keeps each pivot from underflowing.
_LEAK = 1e-290
_UNSEEN = 1e-12


def steady_state(chain: Chain, deadline: Deadline) -> Array:
    """Each closed class has its own balance, weighted by the chance of ending up in it."""
    classes = chain.closed_classes()
    closed = np.flatnonzero(classes >= 0)
    _, first, member = np.unique(classes[closed], return_index=True, return_inverse=True)
    weights: Array = np.ones(1)
    if len(first) > 1:
        passing = _time_in(chain, classes < 0, deadline)
        weights = np.bincount(member, (chain.initial + passing @ chain.rates)[closed]).astype(float)
        if not abs(weights.sum() - 1) < 1e-9:
            raise unsolved()
    shares = np.zeros(len(closed))
    shares[first] = 1
    if len(closed) > len(first):
        sojourns = Sojourns(chain.among(closed).rates, np.full(len(closed), _LEAK), deadline)
        # The second pass forgets where the first began.
        for _ in range(2):
            before, shares = shares, sojourns.solve(shares)
            shares /= np.bincount(member, shares)[member]
        if not np.abs(shares - before).max() < 1e-9:
            raise unsolved()
    steady = np.zeros(len(chain))
    steady[closed] = shares * weights[member] / weights.sum()
    return steady


def mean_time_up(chain: Chain, deadline: Deadline) -> float:
    """Of a chain that stays down. Infinite if it may stay up, or the mean is past all floats."""
    if (chain.closed_classes()[chain.up] >= 0).any():
        return math.inf
    mean = float(_time_in(chain, chain.up, deadline).sum())
    return mean if mean * _LEAK < _UNSEEN else math.inf


def _time_in(chain: Chain, states: Mask, deadline: Deadline) -> Array:
    """The mean time in each of `states` before they are first left."""
    times = np.zeros(len(chain))
    if chain.initial[states].any():
        inner = chain.among(np.flatnonzero(states))
        exits = chain.rates_into(~states)[states] + _LEAK
        times[states] = Sojourns(inner.rates, exits, deadline).solve(inner.initial)
    return times
