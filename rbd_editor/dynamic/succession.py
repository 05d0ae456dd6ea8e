"""One running position of a standby block, filled by one spare after another.

Each stage takes the law of the time at which the position falls vacant, and convolves it with the
next spare's fate. Nothing is subtracted, so small chances stay precise. A stage costs about
200,000 evaluations, and more for each threshold in the laws.
"""

from collections import defaultdict
from typing import Protocol

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.convolution import Features, convolve
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.instants import SAME, Instants, distinct, exactly, just_before, snapped
from rbd_editor.dynamic.spare import Spare
from rbd_editor.dynamic.table import NEAREST, Table

_MOST_BREAKS = 64
_IMBALANCE = 1e-7


class Stage(Protocol):
    """A unit's turn in the position. No vacancy follows it before `start`."""

    start: float
    breaks: Array
    landmarks: Array
    scales: Array
    # Times at which the next vacancy has a chance of its own, with that chance.
    atoms: dict[float, float]

    def chances(self, times: Instants, span: Array | float) -> Array:
        """That the unit runs, that its switch-over failed, that it is over; and that density."""
        ...

    def density(self, times: Instants, span: Array | float) -> Array: ...


class FirstStage:
    def __init__(self, life: Ageing) -> None:
        self._life = life
        self.start, self.breaks = life.onset, life.breaks
        self.landmarks, self.scales = np.array(life.landmarks), np.array(life.scales or [1.0])
        self.atoms = {life.limit: life.at_limit, 0.0: float(-np.expm1(-life.at_start))}

    def chances(self, times: Instants, span: Array | float) -> Array:
        r, q, density = self._life.chances(times, span)
        return np.array([r, np.zeros_like(r), q, density])

    def density(self, times: Instants, span: Array | float) -> Array:
        return self._life.density(times, span)


class SpareStage:
    def __init__(self, before: Stage, spare: Spare, switch: float, effort: Effort) -> None:
        self._before, self._spare, self._switch, self._effort = before, spare, switch, effort
        calls = distinct([before.start, *before.breaks, *spare.call_breaks])
        calls = calls[calls >= before.start * (1 - SAME)]
        self._calls = Features(calls, before.landmarks)
        self.start = before.start + (spare.life.onset if spare.dormant is None else 0)
        # A spare that is called at time 0 is as new, however it would have aged.
        at_once = spare.life.breaks if before.atoms.get(0.0) else ()
        self.breaks = distinct([*(calls[:, None] + spare.delays).ravel(), *at_once])
        if len(self.breaks) > _MOST_BREAKS:
            raise out_of_reach()
        self.scales = np.unique([*before.scales, *spare.scales])
        self.atoms = self._next_atoms()
        self._table = Table(self._integrated, self.breaks, self.scales)
        self.landmarks = self._table.landmarks()

    def chances(self, times: Instants, span: Array | float) -> Array:
        return self._table(times, span)

    def density(self, times: Instants, span: Array | float) -> Array:
        return self._table.density(times, span)

    def _passed_on(self, times: Instants) -> Array:
        """The chance that a vacancy at these times is still one after this spare is called."""
        failed, _, fails_at_once = self._spare.at_once(self._spare.called(times))
        return failed + self._switch * fails_at_once

    def _next_atoms(self) -> dict[float, float]:
        life, atoms = self._spare.life, defaultdict[float, float](float)
        for time, chance in self._before.atoms.items():
            atoms[time] += chance * self._passed_on(exactly(time))[0]
            if life.limit and not self._spare.is_hot:
                later = snapped(np.array(time + life.limit), self.breaks, np.array(time))
                atoms[float(later)] += chance * self._switch * life.at_limit
        if life.limit and self._spare.is_hot:
            called = self._before.chances(just_before(life.limit), 1.0)[2, 0]
            atoms[life.limit] += called * self._switch * life.at_limit
        return {time: chance for time, chance in atoms.items() if chance}

    def _fate(self, called: Instants, delay: Instants, now: Instants, span: Array) -> Array:
        call = self._spare.called(called)
        skipped, sound, _ = self._spare.at_once(call)
        running, failed, density = self._spare.after(call, delay, now, span)
        fate = np.empty((4, *failed.shape))
        fate[0], fate[1] = self._switch * running, (1 - self._switch) * sound
        fate[2], fate[3] = skipped + self._switch * failed, self._switch * density
        return fate

    def _integrated(self, times: Instants, span: Array) -> Array:
        def weighted(owners: Indices, called: Instants, delay: Instants, step: Array) -> Array:
            now = Instants(times.base[owners, None], times.offset[owners, None])
            self._effort.spend(step.size * self._spare.cost)
            # Each density is scaled by the span that suits its own argument, or it could overflow.
            soon = delay.base + delay.offset < called.base + called.offset
            whole = span[owners, None]
            soon &= whole > step
            fate = self._fate(called, delay, now, np.where(soon, step, whole))
            fate *= self._before.density(called, np.where(soon, whole, step))
            fate[:3] *= np.where(soon, step / whole, 1)
            return fate

        before = self._before.chances(times, span)
        delays = Features(self._spare.delays, np.array(self._spare.life.landmarks))
        known = self._without_integral(times, span, before[3])
        values = convolve(weighted, times, self._calls, delays, self.scales, known, self._effort)
        values[3, span == 0] = 0
        # Whatever was called for has had one of three fates. A missed peak would show here.
        imbalance = np.abs(values[:3].sum(axis=0) - before[2])
        tabulated = span > self.scales.min() * NEAREST**0.5
        if not (imbalance <= _IMBALANCE * before[2] + 1e-270)[tabulated].all():
            raise out_of_reach()
        return values

    def _without_integral(self, times: Instants, span: Array, call_density: Array) -> Array:
        """What comes from calls at fixed times, and from turns of a fixed length."""
        known = np.zeros((4, len(span)))
        known[3] = call_density * self._passed_on(times)
        for time, chance in self._before.atoms.items():
            if chance:
                base = snapped(times.base - time, self._spare.life.breaks, times.base)
                delay = Instants(base, times.offset)
                fate = self._fate(exactly(time), delay, times, span)
                known += np.where(delay.since(0.0) >= 0, chance * fate, 0)
        life = self._spare.life
        if life.limit and not self._spare.is_hot:
            base = snapped(times.base - life.limit, self._calls.breaks, times.base)
            called = Instants(base, times.offset)
            density = np.where(called.since(0.0) > 0, self._before.density(called, span), 0)
            known[3] += self._switch * life.at_limit * density
        return known
