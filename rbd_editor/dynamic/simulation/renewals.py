"""Units that never wait for anything. All their cycles are drawn at once and added up.

A row is one unit in one run. Teams that need few numbers are drawn together, as a herd.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.random import Generator

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.simulation.draws import AT_ONCE, NEVER, Sampler
from rbd_editor.dynamic.simulation.model import History, LikeUnits
from rbd_editor.dynamic.simulation.outages import Lanes
from rbd_editor.dynamic.simulation.ticks import Clock, moments_of
from rbd_editor.dynamic.simulation.workload import MOST_EVENTS, EndlessError

# Cycles: enough to outweigh the calls, and few enough to stay in the processor's cache.
_A_HERD = 40_000


def renewal_histories(
    teams: Mapping[int, LikeUnits],
    events: Sequence[float],
    runs: int,
    clock: Clock,
    generator: Generator,
    budget: Budget,
) -> Iterator[tuple[int, History]]:
    """`events` says, by the same numbers, about how many each team has in a run."""
    alike: dict[tuple[int, int, bool], list[int]] = defaultdict(list)
    for number, team in teams.items():
        cycles = events[number] / (2 * team.n)
        # Enough for most rows. The others go on in further rounds.
        alike[int(cycles + math.sqrt(cycles) + 1), team.n, bool(team.unit.every)].append(number)
    for (width, n, _), numbers in alike.items():
        size = max(_A_HERD // (width * n * runs), 1)
        for first in range(0, len(numbers), size):
            own = numbers[first : first + size]
            herd = _Herd([teams[number] for number in own], runs, clock, generator)
            yield from zip(own, herd.histories(width, budget), strict=True)


class _Herd:
    """Teams of one size, which all have preventive replacement or all have none."""

    def __init__(
        self, teams: Sequence[LikeUnits], runs: int, clock: Clock, generator: Generator
    ) -> None:
        self._teams, self._runs, self._clock, self._generator = teams, runs, clock, generator
        self._n, units = teams[0].n, [team.unit for team in teams]
        self._lives = Sampler([unit.life for unit in units])
        self._repairs = Sampler([unit.repair or NEVER for unit in units])
        self._delays = self._durations = None
        if any(unit.delay for unit in units):
            self._delays = Sampler([unit.delay or AT_ONCE for unit in units])
        if units[0].every:
            self._every = clock.ticks(np.array([unit.every for unit in units], dtype=float))
            self._durations = Sampler([unit.duration or AT_ONCE for unit in units])

    def histories(self, width: int, budget: Budget) -> Iterator[History]:
        rows, ticks, planned = self._outages(width, budget)
        moments = moments_of((rows - rows // self._runs * self._runs)[:, None], ticks)
        if planned is None:
            failures, broken = self._by_team(rows, moments)
            replacements, out = np.zeros_like(failures), broken
        else:
            failures, broken = self._by_team(rows[~planned], moments[~planned])
            replacements = self._counts(rows[planned]).sum(axis=1, dtype=float)
            lasting = ~planned | (ticks[:, 1] > ticks[:, 0])
            out = self._by_team(rows[lasting], moments[lasting])[1]
        for place, team in enumerate(self._teams):
            down = failed = team.gate.outages(broken[place], budget)
            if team.unit.has_planned_outages:
                down = team.gate.outages(out[place], budget)
            strikes = broken[place].moments[0::2]
            yield History(down, failed, strikes, failures[place], replacements[place])

    def _counts(self, rows: Indices) -> Indices:
        """By team, unit and run."""
        shape = len(self._teams), self._n, self._runs
        return np.bincount(rows, minlength=math.prod(shape)).reshape(shape)

    def _by_team(self, rows: Indices, moments: Indices) -> tuple[Array, list[Lanes]]:
        """How many outages each team's units have in each run, and their lanes."""
        counts = self._counts(rows)
        sizes = 2 * counts.sum(axis=2)
        moments = Lanes(moments.ravel(), sizes.ravel()).strictly_rising().moments
        edges = itertools.pairwise([0, *np.cumsum(sizes.sum(axis=1)).tolist()])
        lanes = [Lanes(moments[a:b], own) for (a, b), own in zip(edges, sizes, strict=True)]
        return counts.sum(axis=1, dtype=float), lanes

    def _outages(self, width: int, budget: Budget) -> tuple[Indices, Array, Mask | None]:
        """For each, in order: its row, its two ticks, and whether it was planned."""
        rows, last = np.arange(len(self._teams) * self._n * self._runs), self._clock.last
        now, total = np.zeros(len(rows)), 0
        found_rows, found_ticks, found_plans = [], [], []
        while rows.size:
            budget.check()
            if total > 2 * MOST_EVENTS:
                raise EndlessError
            ticks, planned = self._cycles((rows // (self._n * self._runs)).repeat(width))
            line = ticks.reshape(len(rows), 2 * width)
            line[:, 0] += now
            np.cumsum(line, axis=1, out=line)
            begun = np.flatnonzero(ticks[:, 0] <= last)
            found_rows.append(rows.take(begun // width))
            found_ticks.append(ticks.take(begun, axis=0))
            if planned is not None:
                found_plans.append(planned[begun])
            unfinished = line[:, -1] <= last
            rows, now, total = rows[unfinished], line[unfinished, -1], total + width
            width = total // 2 + 1
        rows = np.concatenate(found_rows)
        order = np.argsort(rows, kind="stable")
        ticks = np.concatenate(found_ticks).take(order, axis=0)
        np.minimum(ticks, self._clock.never, out=ticks)
        return rows.take(order), ticks, np.concatenate(found_plans)[order] if found_plans else None

    def _cycles(self, teams: Indices) -> tuple[Array, Mask | None]:
        """For a unit of each: the time up and the time down, and whether it is replaced."""

        def draw(sampler: Sampler) -> Array:
            return self._clock.ticks(sampler.draw(self._generator, teams))

        ticks, planned = np.empty((len(teams), 2)), None
        up, down = draw(self._lives), draw(self._repairs)
        if self._delays:
            down += draw(self._delays)
        if self._durations:
            planned = up > (every := self._every[teams])
            up, down = np.minimum(up, every), np.where(planned, draw(self._durations), down)
        ticks[:, 0], ticks[:, 1] = up, down
        return ticks, planned
