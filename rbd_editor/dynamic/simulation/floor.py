"""The state of units that are taken event by event, in all the runs of a batch.

Arrays are flat, with a row of columns for each run, and a `spot` is a place in them. A column is a
unit, or after the units a store. A step takes one event from each run.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.dynamic.simulation.draws import AT_ONCE, NEVER, Sampler, Span
from rbd_editor.dynamic.simulation.model import Unit
from rbd_editor.dynamic.simulation.outages import NONE, Lanes
from rbd_editor.dynamic.simulation.ticks import Clock, Moments, moments_of


class Event(IntEnum):
    """Those of one tick happen in this order."""

    DELIVERY = 0
    WORK_ENDS = 1
    DELAY_ENDS = 2
    SPARE_FAILS = 3
    FAILS = 4
    INSTANT_WORK_ENDS = 5
    FALLS_DUE = 6


# An alarm is a tick times this, plus its event.
EVENTS = 8


class Floor:
    def __init__(
        self, units: Sequence[Unit], stores: int, runs: int, clock: Clock, generator: Generator
    ) -> None:
        self.units, self.runs, self.clock, self.generator = units, runs, clock, generator
        self.width = len(units) + stores
        self.now = np.zeros(runs)
        self.alarms, self.fails_at, self.due_at = np.full((3, runs * self.width), np.inf)
        # A standby unit that waits is working, and idle.
        self.working, self.idle = np.zeros((2, runs * self.width), dtype=bool)
        self.has_plans = any(unit.every for unit in units)
        self.has_idlers = False
        self._lives = Sampler([unit.life for unit in units])
        self._dormant = Sampler([unit.dormant or NEVER for unit in units])
        self._every = clock.ticks(np.array([unit.every or np.inf for unit in units], dtype=float))
        self._by_age = np.array([unit.by_age or not unit.every for unit in units])

    def split(self, spots: Indices) -> tuple[Indices, Indices]:
        """Their runs and their columns."""
        runs = spots // self.width
        return runs, spots - runs * self.width

    def sampler(self, spans: Iterable[Span | None]) -> Sampler:
        return Sampler([span or AT_ONCE for span in spans])

    def draw(self, sampler: Sampler, columns: Indices) -> Array:
        return self.clock.ticks(sampler.draw(self.generator, columns))

    def draw_lives(self, columns: Indices) -> Array:
        return self.draw(self._lives, columns)

    def ring(self, spots: Indices, ticks: Array, event: Event | NDArray[np.integer]) -> None:
        self.alarms[spots] = ticks * EVENTS + event

    def renew(self, spots: Indices) -> None:
        """Makes them as good as new. Their alarms are still to be set."""
        runs, columns = self.split(spots)
        now, lives = self.now[runs], self.draw_lives(columns)
        if self.has_idlers and (idle := self.idle[spots]).any():
            lives[idle] = self.draw(self._dormant, columns[idle])
        self.working[spots], self.fails_at[spots] = True, now + lives
        if self.has_plans:
            every = self._every[columns]
            self.due_at[spots] = np.where(self._by_age[columns], now, now - now % every) + every

    def set_alarms(self, spots: Indices) -> None:
        """Of working units."""
        alarms = np.rint(self.fails_at[spots]) * EVENTS + Event.FAILS
        if self.has_idlers:
            alarms -= self.idle[spots] * (Event.FAILS - Event.SPARE_FAILS)
        if self.has_plans:
            np.minimum(alarms, self.due_at[spots] * EVENTS + Event.FALLS_DUE, out=alarms)
        self.alarms[spots] = alarms


class Log:
    """Notes the moments at which each of several lanes goes down or comes up."""

    def __init__(self, floor: Floor, lanes: int) -> None:
        self._floor, self._count = floor, lanes
        self._lanes: list[NDArray[np.uint16]] = [np.zeros(0, np.uint16)]
        self._moments: list[Moments] = [NONE]

    def note(self, runs: Indices, lanes: Indices) -> None:
        self._lanes.append(lanes.astype(np.uint16))
        self._moments.append(moments_of(runs, self._floor.now[runs]))

    def close(self, down: Mask) -> Lanes:
        """`down` says, by run and lane, what is still down when the runs have ended."""
        self.note(*np.nonzero(down))
        lanes = np.concatenate(self._lanes)
        moments = np.concatenate(self._moments)[np.argsort(lanes, kind="stable")]
        self._lanes, self._moments = [], []
        found = Lanes(moments, np.bincount(lanes, minlength=self._count))
        for lane in found.apart():
            lane.sort()
        return found.strictly_rising()


def padded(rows: Sequence[range]) -> Indices:
    """A table of columns, in which a short row repeats its last."""
    longest = max(map(len, rows), default=0)
    return np.array([[*row, *[row[-1]] * (longest - len(row))] for row in rows], dtype=np.intp)
