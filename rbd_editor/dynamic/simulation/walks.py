"""Runs of a Markov diagram or a Petri net. Each step makes one transition in every run."""

import itertools

import numpy as np
from numpy.random import Generator

from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.markov.chain import Chain
from rbd_editor.dynamic.petri.runs import Runner
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.simulation.model import History
from rbd_editor.dynamic.simulation.outages import Lanes
from rbd_editor.dynamic.simulation.ticks import Clock, Moments, moments_of, runs_of
from rbd_editor.dynamic.simulation.workload import MOST_STEPS, EndlessError, check_steps


def chain_history(
    chain: Chain, runs: int, clock: Clock, generator: Generator, budget: Budget
) -> History:
    rates, leaving = chain.rates, chain.leaving
    # Each state's transitions take up a length of 1, so that one search serves all runs.
    edges = np.r_[0, np.cumsum(rates.data / leaving.repeat(np.diff(rates.indptr)))]
    states = generator.choice(len(chain), runs, p=chain.initial / chain.initial.sum())
    active, now, was_up = np.arange(runs), np.zeros(runs), np.ones(runs, dtype=bool)
    found, taken = [], 0
    for step in itertools.count():
        budget.check()
        check_steps(step, taken := taken + len(active))
        up = chain.up[states]
        changed = np.flatnonzero(up != was_up)
        found.append(moments_of(active[changed], np.ceil(now[changed])))
        now += generator.standard_exponential(len(active)) * clock.rate / leaving[states]
        if not (going := now <= clock.last).all():
            left_down = active[~going & ~up]
            found.append(moments_of(left_down, np.full(len(left_down), clock.never)))
            active, now, states, up = active[going], now[going], states[going], up[going]
            if not active.size:
                break
        places = edges[rates.indptr[states]] + generator.random(len(active))
        chosen = np.searchsorted(edges, places, side="right") - 1
        states, was_up = rates.indices[np.minimum(chosen, rates.indptr[states + 1] - 1)], up
    return _history(np.concatenate(found), runs)


def net_history(
    timed: TimedNet, runs: int, clock: Clock, generator: Generator, budget: Budget
) -> History:
    until = clock.last / clock.rate
    walk = Runner(timed, generator, budget).walk(runs, until, most_steps=4 * MOST_STEPS)
    if walk.horizon < until:
        raise EndlessError
    left_down = np.flatnonzero(np.bincount(walk.runs, minlength=runs) % 2)
    ticks = np.minimum(clock.ticks(walk.times), clock.last)
    ticks = np.append(ticks, np.full(len(left_down), clock.never))
    return _history(moments_of(np.append(walk.runs, left_down), ticks), runs)


def _history(changes: Moments, runs: int) -> History:
    down = Lanes.of([np.sort(changes)]).strictly_rising().moments
    failures = np.bincount(runs_of(down[0::2]), minlength=runs).astype(float)
    return History(down, down, down[0::2], failures, np.zeros(runs))
