"""Teams that share crews or stores, or whose units act on one another, taken event by event.

A unit that is due for replacement works on until its spare and a crew are there. If it fails in
the meantime, it keeps its place and is repaired instead.
"""

import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.random import Generator

from rbd_editor.common.arrays import Indices
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.simulation.floor import EVENTS, Event, Floor, Log
from rbd_editor.dynamic.simulation.model import (
    History,
    LikeUnits,
    StandbyUnits,
    Store,
    Team,
    units_of,
)
from rbd_editor.dynamic.simulation.queues import Queue, Shelf
from rbd_editor.dynamic.simulation.teams import SharedLoads, Standbys
from rbd_editor.dynamic.simulation.ticks import Clock, runs_of
from rbd_editor.dynamic.simulation.workload import check_steps


class Shop:
    def __init__(
        self,
        teams: Sequence[Team],
        crews: int | None,
        stores: Sequence[Store],
        runs: int,
        clock: Clock,
        generator: Generator,
    ) -> None:
        own = [[unit for unit, n in units_of(team) for _ in range(n)] for team in teams]
        units = [unit for members in own for unit in members]
        edges = itertools.pairwise([0, *itertools.accumulate(map(len, own))])
        self._teams = [(team, range(*edge)) for team, edge in zip(teams, edges, strict=True)]
        stocks = sorted({unit.stock for unit in units if unit.stock is not None})
        self._floor = floor = Floor(units, len(stocks), runs, clock, generator)
        self.shelves: Mapping[int, Shelf] = {
            stock: Shelf(floor, stores[stock], column)
            for column, stock in enumerate(stocks, len(units))
        }
        self._stock = np.array([-1 if u.stock is None else u.stock for u in units] + stocks)
        self._free = np.full(runs, crews) if crews else None
        self.queue = Queue(floor)
        self._repairs = floor.sampler(unit.repair for unit in units)
        self._delays = floor.sampler(unit.delay for unit in units)
        self._durations = floor.sampler(unit.duration for unit in units)
        self._repairable = np.array([bool(unit.repair) for unit in units])
        self._delayed = np.array([bool(unit.delay) for unit in units])
        # Whether a replacement has been asked for, and whether one is under way.
        self._asked, self._replacing = np.zeros((2, runs * floor.width), dtype=bool)
        self._replacements = np.zeros(runs * floor.width)
        self._failed = Log(floor, len(units))
        self._down = Log(floor, len(units)) if floor.has_plans else None
        loads = [(t, c) for t, c in self._teams if isinstance(t, LikeUnits) and t.exponent]
        standbys = [(t, c) for t, c in self._teams if isinstance(t, StandbyUnits)]
        self._loads = SharedLoads(floor, loads) if loads else None
        self._standbys = Standbys(floor, standbys) if standbys else None

    def run(self, budget: Budget, progress: Callable[[float], None]) -> list[History]:
        floor = self._floor
        self._renew(np.flatnonzero(np.tile(np.arange(floor.width) < len(floor.units), floor.runs)))
        handlers: dict[int, Callable[[Indices], None]] = {
            Event.DELIVERY: self._deliver,
            Event.WORK_ENDS: self._finish,
            Event.DELAY_ENDS: self._end_delay,
            Event.SPARE_FAILS: self._fail,
            Event.FAILS: self._fail,
            Event.INSTANT_WORK_ENDS: self._finish,
            Event.FALLS_DUE: self._fall_due,
        }
        alarms, runs = floor.alarms.reshape(floor.runs, -1), np.arange(floor.runs)
        taken = 0
        for step in itertools.count():
            check_steps(step, taken := taken + len(runs))
            rows = alarms if len(runs) == floor.runs else alarms.take(runs, axis=0)
            spots = runs * floor.width + rows.argmin(axis=1)
            first = floor.alarms[spots]
            if not (going := first < floor.clock.never * EVENTS).all():
                runs, spots, first = runs[going], spots[going], first[going]
                if not runs.size:
                    break
            whole = first.astype(np.int64)
            floor.now[runs], events = whole // EVENTS, whole & (EVENTS - 1)
            for event in np.flatnonzero(np.bincount(events)).tolist():
                handlers[event](spots[events == event])
            if not step % 32:
                progress(float(floor.now.mean()) / floor.clock.last)
        floor.now[:] = floor.clock.never
        return self._histories(budget)

    def _fail(self, spots: Indices) -> None:
        floor = self._floor
        runs, columns = floor.split(spots)
        self._failed.note(runs, columns)
        self._take_out(spots, planned=False)
        wanted = self._repairable[columns]
        if floor.has_plans:
            self.queue.withdraw(spots[~wanted])
            wanted &= ~self._asked[spots]
        if (late := wanted & self._delayed[columns]).any():
            ends = floor.now[runs[late]] + floor.draw(self._delays, columns[late])
            floor.ring(spots[late], ends, Event.DELAY_ENDS)
        self._ask(spots[wanted & ~late])

    def _fall_due(self, spots: Indices) -> None:
        self._asked[spots], self._floor.due_at[spots] = True, np.inf
        self._floor.set_alarms(spots)
        self._ask(spots)

    def _end_delay(self, spots: Indices) -> None:
        self._floor.alarms[spots] = np.inf
        self._ask(spots)

    def _ask(self, spots: Indices) -> None:
        if self.shelves:
            stocks = self._stock[self._floor.split(spots)[1]]
            served = [
                self.shelves[stock].ask(spots[stocks == stock])
                for stock in np.unique(stocks[stocks >= 0]).tolist()
            ]
            spots = np.concatenate([spots[stocks < 0], *served])
        self._call_crew(spots)

    def _deliver(self, spots: Indices) -> None:
        floor = self._floor
        runs, columns = floor.split(spots)
        stocks = self._stock[columns]
        spots = np.concatenate(
            [self.shelves[stock].deliver(runs[stocks == stock]) for stock in np.unique(stocks)]
        )
        self._call_crew(spots[floor.working[spots] | self._repairable[floor.split(spots)[1]]])

    def _call_crew(self, spots: Indices) -> None:
        if self._free is not None and (busy := self._free[spots // self._floor.width] == 0).any():
            self.queue.join(spots[busy])
            spots = spots[~busy]
        self._start(spots)

    def _start(self, spots: Indices) -> None:
        floor = self._floor
        if not spots.size:
            return
        runs, columns = floor.split(spots)
        lengths = floor.draw(self._repairs, columns)
        if floor.has_plans and (planned := floor.working[spots]).any():
            self._replacements[spots[planned]] += 1
            lengths[planned] = floor.draw(self._durations, columns[planned])
            # A replacement that takes no time is no outage, and leaves the crew free.
            lasts = ~planned | (lengths > 0)
            if not lasts.all():
                self._renew(spots[~lasts])
            self._replacing[spots[planned & lasts]] = True
            self._take_out(spots[planned & lasts], planned=True)
            spots, runs, lengths = spots[lasts], runs[lasts], lengths[lasts]
        if self._free is not None:
            self._free[runs] -= 1
        events = np.where(lengths > 0, Event.WORK_ENDS, Event.INSTANT_WORK_ENDS)
        floor.ring(spots, floor.now[runs] + lengths, events)

    def _take_out(self, spots: Indices, planned: bool) -> None:
        self._floor.working[spots], self._floor.alarms[spots] = False, np.inf
        if self._down:
            self._down.note(*self._floor.split(spots))
        if self._loads:
            self._loads.left(spots)
        if self._standbys:
            self._standbys.left(spots, planned)

    def _finish(self, spots: Indices) -> None:
        runs, columns = self._floor.split(spots)
        planned = self._replacing[spots]
        if self._down:
            self._down.note(runs, columns)
            self._failed.note(runs[~planned], columns[~planned])
            self._replacing[spots] = False
        else:
            self._failed.note(runs, columns)
        if self._standbys:
            self._standbys.returning(spots, spots[planned])
        self._renew(spots, returned=True)
        if self._free is not None:
            self._free[runs] += 1
            while (runs := runs[(self._free[runs] > 0) & (self.queue.lengths[runs] > 0)]).size:
                self._start(self.queue.next(runs))

    def _renew(self, spots: Indices, returned: bool = False) -> None:
        self._floor.renew(spots)
        self._asked[spots] = False
        if self._loads:
            self._loads.renewed(spots, returned)
        if self._standbys:
            self._standbys.renewed(spots)
        self._floor.set_alarms(spots)

    def _histories(self, budget: Budget) -> list[History]:
        floor = self._floor
        out, replacing = (
            states.reshape(floor.runs, -1)[:, : len(floor.units)]
            for states in (~floor.working, self._replacing)
        )
        replacements = self._replacements.reshape(floor.runs, -1)
        failed = self._failed.close(out & ~replacing)
        down = self._down.close(out) if self._down else failed
        standbys = iter(self._standbys.close() if self._standbys else ())
        histories = []
        for team, columns in self._teams:
            own = failed.among(columns)
            strikes = own.moments[0::2]
            if isinstance(team, StandbyUnits):
                team_down, team_failed = next(standbys)
            else:
                team_down = team_failed = team.gate.outages(own, budget)
                if team.unit.has_planned_outages:
                    team_down = team.gate.outages(down.among(columns), budget)
            failures = np.bincount(runs_of(strikes), minlength=floor.runs).astype(float)
            replaced = replacements[:, columns].sum(axis=1)
            histories.append(History(team_down, team_failed, strikes, failures, replaced))
        return histories
