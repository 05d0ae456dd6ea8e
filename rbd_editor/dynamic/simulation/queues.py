"""What units wait for, first come, first served: a spare from a store, and a crew."""

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.simulation.draws import NEVER
from rbd_editor.dynamic.simulation.floor import Event, Floor
from rbd_editor.dynamic.simulation.model import Store

_NO_TICKET = np.iinfo(np.int32).max


class Queue:
    """Each call takes at most one unit of a run. `waited` adds up their ticks, by run."""

    def __init__(self, floor: Floor) -> None:
        self._floor, self._issued = floor, 0
        self._tickets = np.full((floor.runs, floor.width), _NO_TICKET, dtype=np.int32)
        self.lengths = np.zeros(floor.runs, dtype=np.intp)
        self._waited, self._since = np.zeros((2, floor.runs))

    def join(self, spots: Indices) -> None:
        self._issued += 1
        self._tickets.ravel()[spots] = self._issued
        self._count(spots // self._floor.width, 1)

    def next(self, runs: Indices) -> Indices:
        """Takes out the first of each of these runs, in which some unit must be waiting."""
        spots = runs * self._floor.width + self._tickets[runs].argmin(axis=1)
        self._tickets.ravel()[spots] = _NO_TICKET
        self._count(runs, -1)
        return spots

    def withdraw(self, spots: Indices) -> None:
        spots = spots[self._tickets.ravel()[spots] != _NO_TICKET]
        self._tickets.ravel()[spots] = _NO_TICKET
        self._count(spots // self._floor.width, -1)

    def waited(self) -> Array:
        return self._waited + self.lengths * (self._floor.clock.last - self._since)

    def _count(self, runs: Indices, change: int) -> None:
        now, lengths = self._floor.now[runs], self.lengths[runs]
        self._waited[runs] += lengths * (now - self._since[runs])
        self._since[runs], self.lengths[runs] = now, lengths + change


class Shelf:
    """One store. Each demand orders a spare, whether or not one is there to take."""

    def __init__(self, floor: Floor, store: Store, column: int) -> None:
        self._floor, self._column = floor, column
        self._lead_time = floor.sampler([store.lead_time or NEVER])
        self._on_hand = np.full(floor.runs, store.spares)
        # When each open order arrives. It gains columns as they are needed.
        self._orders = np.full((floor.runs, 1), np.inf)
        self.queue = Queue(floor)
        self.used, self.shortages = np.zeros((2, floor.runs))

    def ask(self, spots: Indices) -> Indices:
        """Returns those that get a spare at once."""
        runs = spots // self._floor.width
        self._order(runs)
        served = self._on_hand[runs] > 0
        self._on_hand[runs[served]] -= 1
        self.used[runs[served]] += 1
        self.shortages[runs[~served]] += 1
        self.queue.join(spots[~served])
        return spots[served]

    def deliver(self, runs: Indices) -> Indices:
        """Returns the units whose wait this ends."""
        self._orders[runs, self._orders[runs].argmin(axis=1)] = np.inf
        self._set_alarms(runs)
        awaited = self.queue.lengths[runs] > 0
        self._on_hand[runs[~awaited]] += 1
        self.used[runs[awaited]] += 1
        return self.queue.next(runs[awaited])

    def _order(self, runs: Indices) -> None:
        floor = self._floor
        arrivals = floor.now[runs] + floor.draw(self._lead_time, runs)
        in_time = arrivals <= floor.clock.last
        runs, arrivals = runs[in_time], arrivals[in_time]
        if np.isfinite(self._orders[runs]).all(axis=1).any():
            self._orders = np.hstack([self._orders, np.full_like(self._orders, np.inf)])
        self._orders[runs, self._orders[runs].argmax(axis=1)] = arrivals
        self._set_alarms(runs)

    def _set_alarms(self, runs: Indices) -> None:
        spots = runs * self._floor.width + self._column
        self._floor.ring(spots, self._orders[runs].min(axis=1), Event.DELIVERY)
