"""What becomes of a spare that is called at one time, by a later one."""

from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.ageing import Ageing
from rbd_editor.dynamic.instants import Instants, distinct, exactly
from rbd_editor.dynamic.table import Table
from rbd_editor.laws.base import Law, chances_of, density_of

# R underflows at this H.
_CERTAIN_FAILURE = 800


class Call(NamedTuple):
    """A spare when it is called: the H that it has used up, and the age at which it starts."""

    used: Array
    age: Instants


class Spare:
    """A warm spare starts at the least age at which its life has used as much H as it has."""

    def __init__(self, life: Law, dormant: Law | None) -> None:
        self.life = Ageing(life)
        self.dormant = None if dormant is None else Ageing(dormant)
        self.is_hot = dormant == life
        self.scales = self.life.scales + (self.dormant.scales if self.dormant else [])
        # A warm spare's age takes an inverse of its law, which costs about twice the law.
        self.cost = self.life.cost + (self.dormant.cost + 2 * self.life.cost if self.dormant else 0)
        # Call times, and times since the call, at which the spare's fate is not smooth.
        self.call_breaks, self.delays = np.zeros(1), self.life.breaks
        self._ages: Table | None = None
        if self.dormant is None:
            return
        self.call_breaks = self.dormant.breaks
        if self.is_hot:
            self.delays = np.zeros(1)
            return
        if self.life.limit:
            raise TooComplexError(
                tr("A spare whose life has a fixed time must be cold or hot, not warm.")
            )
        # Until this time the spare waits without growing older.
        self._fresh_until = np.inf
        if self.dormant.cumulative_hazard(exactly(1e305))[0] > self.life.at_start:
            wait = self.dormant.past_onset(np.array([self.life.at_start]))[0]
            self._fresh_until = self.dormant.onset + (wait if wait > 1e-300 else 0)
            self.call_breaks = distinct([*self.call_breaks, self._fresh_until])
        if not self._fresh_until:
            self.delays = np.zeros(1)
        if not self.life.is_simple:
            # Competing causes are inverted by a search, too slow to repeat within integrals.
            scales = np.array(self.scales or [1.0])
            self._ages = Table(self._searched_ages, self.call_breaks, scales, 1e-9, self._age_blur)

    def called(self, times: Instants) -> Call:
        if self.dormant is None:
            return Call(np.zeros(1), exactly(0.0))
        used = self.dormant.cumulative_hazard(times)
        if self.is_hot:
            return Call(used, times)
        if np.isinf(self._fresh_until):
            return Call(used, exactly(0.0))
        offset = self._ages(times, 1.0)[0] if self._ages else self.life.past_onset(used)
        aged = (times.since(self._fresh_until) > 0) | (used > self.life.at_start)
        return Call(used, Instants(np.where(aged, self.life.onset, 0), offset))

    def at_once(self, call: Call) -> tuple[Array, Array, Array]:
        """The chances that it is found failed, found sound, and sound but fails on starting."""
        sound, failed = chances_of(call.used)
        return failed, sound, sound * -np.expm1(np.fmin(call.used - self.life.at_start, 0))

    def running(
        self, call: Call, delay: Instants, now: Instants, span: Array
    ) -> tuple[Array, Array]:
        """The chance that it started and still runs, and the density of its failure by `span`."""
        reached, hazard = self._hazards(call, delay, now)
        running = np.exp(-reached)
        return running, density_of(hazard * span, running)

    def after(
        self, call: Call, delay: Instants, now: Instants, span: Array
    ) -> tuple[Array, Array, Array]:
        """The same, with the chance that it started and has failed between the two."""
        reached, hazard = self._hazards(call, delay, now)
        running = np.exp(-reached)
        failed = np.exp(-call.used) * -np.expm1(np.fmin(call.used - reached, 0))
        return running, failed, density_of(hazard * span, running)

    def _hazards(self, call: Call, delay: Instants, now: Instants) -> tuple[Array, Array]:
        if self.is_hot:
            # Its age is the time itself, which a sum would only blur.
            age = now
        elif call.age.base.any():
            # The onset has to stay the base, or it would swallow a short delay.
            aged = call.age.base > 0
            offset = call.age.offset + (np.where(aged, delay.base, 0) + delay.offset)
            age = Instants(np.where(aged, call.age.base, delay.base), offset)
        else:
            age = Instants(delay.base, call.age.offset + delay.offset)
        return np.maximum(self.life.cumulative_hazard(age), call.used), self.life.hazard(age)

    def _searched_ages(self, times: Instants, span: Array) -> Array:
        return np.array([self.life.past_onset(self._used_while_sound(times)), np.zeros_like(span)])

    def _age_blur(self, times: Array) -> Array:
        """How far the rounding of H moves the age: much, where the life's H is nearly level."""
        used = self._used_while_sound(exactly(times))
        later, earlier = self.life.past_onset(np.outer([1 + 1e-13, 1 - 1e-13], used))
        return later - earlier + 1e-280

    def _used_while_sound(self, times: Instants) -> Array:
        assert self.dormant is not None
        return np.minimum(self.dormant.cumulative_hazard(times), _CERTAIN_FAILURE)
