"""Runs of a net with any delays. Each step fires one transition in every run.

Arrays have a column for each run that is still going. A step costs about the size of the net.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.petri.net import Arcs
from rbd_editor.dynamic.petri.timed import TimedNet, TimeStopsError
from rbd_editor.dynamic.simulation.draws import Sampler, Span

# Beside four for each transition.
MOST_AT_ONE_INSTANT = 10_000
_WATCHED_STEPS = 200
_CELLS_AT_ONCE = 1_000_000
# So that fixed delays such as 0.1 + 0.2 and 0.3 end at the same instant.
_SAME_INSTANT = 1 + 1e-12
_FOREVER = 1e300
_TRIAL_RUNS, _TRIAL_STEPS = 16, 2_000


class Walk(NamedTuple):
    """Each change between up and down, with its run and its time; those of a run are in order.

    All runs were followed up to `horizon`, which is infinite unless one was cut short.
    """

    runs: Indices
    times: Array
    horizon: float
    firings: int


def size_of(timed: TimedNet) -> int:
    """About how many numbers a step handles for each run."""
    net = timed.net
    return 10 + len(net.initial) + 3 * len(net.takes) + sum(map(len, net.takes + net.inhibitors))


class Runner:
    def __init__(self, timed: TimedNet, generator: Generator, budget: Budget) -> None:
        net = timed.net
        self._timed, self._generator, self._budget = timed, generator, budget
        # The timed transitions come first.
        self._order = sorted(net.transitions, key=net.immediate.__getitem__)
        delays = [Span(law) for each in self._order if (law := timed.delays[each])]
        self._timers, self._sampler = len(delays), Sampler(delays)
        self._weights = np.array([timed.weights[each] for each in self._order])[:, None]
        tests = [
            (row, place, n, bars)
            for row, each in enumerate(self._order)
            for bars, arcs in enumerate((net.takes[each], net.inhibitors[each]))
            for place, n in arcs
        ]
        rows, self._tested, needs, bars = np.array(tests, dtype=np.int64).reshape(-1, 4).T
        self._needs, self._bars = needs[:, None], bars[:, None] > 0
        ones, shape = np.ones(len(rows), np.float32), (len(self._order), len(rows))
        self._tests_of = sparse.csr_array((ones, (rows, np.arange(len(rows)))), shape)
        self._changes = _padded([net.changes[each] for each in self._order], len(net.initial))

    def walk(
        self, runs: int, until: float, first_only: bool = False, most_steps: float = math.inf
    ) -> Walk:
        """With `first_only`, a run ends when it is first down."""
        size, parts = max(_CELLS_AT_ONCE // size_of(self._timed), 1), []
        for first in range(0, runs, size):
            numbers = np.arange(first, min(first + size, runs))
            parts.append(self._walk(numbers, runs, min(until, _FOREVER), first_only, most_steps))
        found, times, horizons, firings = zip(*parts, strict=True)
        return Walk(np.concatenate(found), np.concatenate(times), min(horizons), sum(firings))

    def _walk(
        self, runs: Indices, of_all: int, until: float, first_only: bool, most_steps: float
    ) -> Walk:
        first, count, timers = int(runs[0]), len(runs), self._timers
        # The last row takes the padding of the changes.
        tokens = np.tile(np.array([*self._timed.net.initial, 0], np.int64)[:, None], count)
        # NaN while a transition is not enabled.
        due = np.full((timers, count), np.nan)
        now, was_down, moved_at = np.zeros(count), np.zeros(count, bool), np.zeros(count, int)
        changed_runs, times, horizon, firings = [runs[:0]], [now[:0]], math.inf, 0
        looping: set[int] = set()
        for step in itertools.count():
            share = max(1 - len(runs) / count, min(now.min() / until, 1) if until else 0)
            self._budget.check((first + share * count) / of_all)
            able = self._tests_of @ ((tokens[self._tested] < self._needs) ^ self._bars) == 0
            self._set_timers(due, able[:timers], now)
            urgent = able[timers:].any(axis=0)
            changed = ~urgent & ((tokens[self._timed.down] > 0) != was_down)
            changed_runs.append(runs[changed])
            times.append(now[changed])
            was_down ^= changed
            then = np.where(urgent, now, np.fmin.reduce(due, axis=0, initial=np.inf))
            able[:timers] = (due <= then * _SAME_INSTANT) & ~urgent
            moves = then > now
            going = (then <= until * _SAME_INSTANT) & ~(was_down & first_only)
            if step >= most_steps and (cut := going & moves).any():
                horizon, going = min(horizon, float(now[cut].min())), going & ~cut
            now, moved_at = then, np.where(moves, step, moved_at)
            if not going.all():
                if not going.any():
                    break
                runs, now = runs[going], now[going]
                was_down, moved_at = was_down[going], moved_at[going]
                tokens, due, able = (x.compress(going, axis=1) for x in (tokens, due, able))
            chosen, columns = self._choose(able), np.arange(len(runs))
            places, amounts = self._changes[:, chosen]
            tokens[places, columns[:, None]] += amounts
            due[chosen[chosen < timers], columns[chosen < timers]] = np.nan
            firings += len(runs)
            self._watch_for_a_loop(step - moved_at, chosen, looping)
        return Walk(np.concatenate(changed_runs), np.concatenate(times), horizon, firings)

    def _set_timers(self, due: Array, enabled: Mask, now: Array) -> None:
        due[~enabled] = np.nan
        rows, columns = np.nonzero(enabled & np.isnan(due))
        if rows.size:
            delays = self._sampler.draw(self._generator, rows)
            due[rows, columns] = now[columns] + np.maximum(delays, 0)

    def _choose(self, able: Mask) -> Indices:
        chosen = able.argmax(axis=0)
        if (rivals := np.flatnonzero(able.sum(axis=0) > 1)).size:
            sums = np.cumsum(able[:, rivals] * self._weights, axis=0)
            drawn = (1 - self._generator.random(len(rivals))) * sums[-1]
            chosen[rivals] = (sums < drawn).sum(axis=0)
        return np.asarray(chosen)

    def _watch_for_a_loop(self, at_once: Indices, chosen: Indices, looping: set[int]) -> None:
        longest = at_once.argmax()
        if (excess := at_once[longest] - MOST_AT_ONE_INSTANT - 4 * len(self._order)) > 0:
            looping.add(self._order[chosen[longest]])
            if excess > _WATCHED_STEPS:
                raise TimeStopsError.of(self._timed, looping)


def _padded(changes: Sequence[Arcs], spare_place: int) -> Indices:
    """The places and the amounts, each with a row for each transition."""
    width = max([1, *map(len, changes)])
    rows = [[*column, *[(spare_place, 0)] * (width - len(column))] for column in changes]
    return np.array(rows, dtype=np.int64).reshape(-1, width, 2).transpose(2, 0, 1)


@functools.lru_cache(maxsize=16)
def firings_by(timed: TimedNet, time: float) -> float:
    """About how many a run has, from a few trial runs that are always the same."""
    with np.errstate(all="ignore"):
        runner = Runner(timed, np.random.default_rng(0), Budget())
        walk = runner.walk(_TRIAL_RUNS, time, most_steps=_TRIAL_STEPS)
    if walk.horizon >= time:
        return walk.firings / _TRIAL_RUNS
    return walk.firings / _TRIAL_RUNS * time / max(walk.horizon, time * 1e-30)
