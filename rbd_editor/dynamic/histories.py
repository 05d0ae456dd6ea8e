"""Every order in which the units of a standby block can fail, integrated on one quadrature rule.

With several units running and unlike spares, which spare goes where depends on that order. R and
the density are sums, over who fails when, of integrals over the times of up to three switch-overs.
Laws must be smooth after time 0. With N nodes, one time costs N evaluations for one switch-over,
N² for two and N³ for three.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.effort import Effort
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.spare import Call, Spare

# The running units, each with the event that started it (0 is time 0); and the next spare.
_Runner = tuple[int, int]
_State = tuple[tuple[_Runner, ...], int]


def _since_zero(times: Array) -> Instants:
    return Instants(np.zeros(1), times)


class Block(NamedTuple):
    """`units` holds each kind of first unit, as if it were a cold spare, and then the spares."""

    units: Sequence[Spare]
    first: tuple[int, ...]
    switch: float

    def outcomes(self, spare: int, times: Array) -> tuple[dict[int, Array], Array]:
        """For a vacancy: the chance that each spare is switched in, and that the block ends."""
        vacant, ended, switched = np.ones(1), np.zeros(1), {}
        for place in range(spare, len(self.units)):
            unit = self.units[place]
            skipped, sound, fails_at_once = unit.at_once(unit.called(_since_zero(times)))
            switched[place] = vacant * self.switch
            ended = ended + vacant * sound * (1 - self.switch)
            vacant = vacant * (skipped + self.switch * fails_at_once)
        return switched, ended + vacant

    def start(self) -> tuple[dict[_State, Array], float]:
        """The states once failures at time 0 are made good, and the chance that they are not."""
        states: dict[_State, Array] = {((), max(self.first) + 1): np.ones(1)}
        failed = 0.0
        for unit in self.first:
            lost = -math.expm1(-self.units[unit].life.at_start)
            following = defaultdict[_State, Array](lambda: np.zeros(1))
            for (running, spare), chance in states.items():
                following[_with(running, (unit, 0)), spare] += chance
                if lost:
                    switched, ended = self.outcomes(spare, np.zeros(1))
                    # A state's weight leaves out the chance that its units run.
                    runs = math.prod(self._runs_at_start(other) for other, _ in running)
                    failed += (chance * runs * lost * ended).item()
                    for taken, share in switched.items():
                        following[_with(running, (taken, 0)), taken + 1] += chance * lost * share
            states = following
        return states, failed

    def _runs_at_start(self, place: int) -> float:
        unit = self.units[place]
        used = unit.called(_since_zero(np.zeros(1))).used.item()
        return math.exp(-max(used, unit.life.at_start))


def _with(running: tuple[_Runner, ...], runner: _Runner) -> tuple[_Runner, ...]:
    return tuple(sorted([*running, runner]))


def _failures(running: tuple[_Runner, ...]) -> Iterator[tuple[_Runner, int, tuple[_Runner, ...]]]:
    """Who may fail, how many like it there are, and who is left."""
    for runner, count in Counter(running).items():
        place = running.index(runner)
        yield runner, count, running[:place] + running[place + 1 :]


class Histories:
    """Those with a given number of failures before each time, on one rule.

    The axes are: the time, the last failure but one, the failure before it, and the last failure.
    Given the last but one, the other two are independent unless they befall the same spare, so
    little has to be worked out on all the axes at once.
    """

    def __init__(
        self, block: Block, times: Array, failures: int, rule: Array, effort: Effort
    ) -> None:
        self._block, self._failures, self._effort = block, failures, effort
        t = times.reshape(-1, 1, 1, 1)
        before, after, weight = rule
        # The gaps between events, and each failure's quadrature weight.
        self._gaps, self._weights = [t], [t]
        if failures > 1:
            self._gaps = [t * before[:, None, None], t * after[:, None, None]]
            self._weights.append(t * weight[:, None, None])
        if failures > 2:
            early = self._gaps[0]
            self._gaps[:1] = early * before[:, None], early * after[:, None]
            self._weights.insert(1, early * weight[:, None])
        pivot = t * before[:, None, None] if failures > 1 else np.zeros(1)
        self._times = [np.zeros(1), *([self._gaps[0]] if failures > 2 else [])]
        self._times += [pivot] if failures > 1 else []
        self._rest = self._gaps[-1]
        if failures:
            self._gaps[-1:] = self._rest * before, self._rest * after
            self._weights.append(self._rest * weight)
            self._times.append(pivot + self._gaps[-2])
        self._times.append(t)
        self._weights.append(t)
        self._vacancies: dict[tuple[int, int], tuple[dict[int, Array], Array]] = {}
        self._calls: dict[_Runner, Call] = {}
        self._fates: dict[tuple[_Runner, int], tuple[Array, Array]] = {}

    def chances(self, states: dict[_State, Array]) -> Array:
        """R, and the density times the time."""
        end = self._failures + 1
        for event in range(1, self._failures):
            states = self._advanced(states, event)
        total = np.zeros((2, len(self._times[end])))
        for running, spare, r, density in self._last_steps(states):
            self._effort.spend((len(running) + 3) * (r.size / 40 + 30))
            for runner in running:
                runs, fails = self._fate(runner, end)
                r, density = r * runs, density * runs + r * fails
            density = density * self._outcomes(spare, end)[1]
            total += r.sum(axis=(1, 2, 3)), density.sum(axis=(1, 2, 3))
        return total

    def _advanced(self, states: dict[_State, Array], event: int) -> dict[_State, Array]:
        following: dict[_State, Array] = {}
        for (running, spare), chance in states.items():
            switched = self._outcomes(spare, event)[0]
            for runner, count, others in _failures(running):
                for taken, share in switched.items():
                    if len(self._block.units) - taken > self._failures - event:
                        state = _with(others, (taken, event)), taken + 1
                        gain = chance * count * share * self._fate(runner, event)[1]
                        following[state] = following.get(state, 0) + gain
        return following

    def _last_steps(
        self, states: dict[_State, Array]
    ) -> Iterator[tuple[tuple[_Runner, ...], int, Array, Array]]:
        """The other runners and the next spare; the chance and density of the last to start."""
        event = self._failures
        integrals: dict[tuple[_Runner, int, int], Array] = {}
        for (running, spare), chance in states.items():
            if not event:
                yield running, spare, chance, np.zeros(1)
                continue
            for runner, count, others in _failures(running):
                for taken in range(spare, len(self._block.units)):
                    if (key := (runner, spare, taken)) not in integrals:
                        integrals[key] = self._over_last_failure(*key)
                    r, density = chance * count * integrals[key]
                    yield others, taken + 1, r, density

    def _over_last_failure(self, runner: _Runner, spare: int, taken: int) -> Array:
        event = self._failures
        share = self._outcomes(spare, event)[0][taken]
        fates = np.stack(self._fate((taken, event), event + 1), axis=-1) * share[..., None]
        return np.moveaxis(self._fate(runner, event)[1] @ fates[:, :, 0], -1, 0)[..., None]

    def _outcomes(self, spare: int, event: int) -> tuple[dict[int, Array], Array]:
        if (spare, event) not in self._vacancies:
            self._vacancies[spare, event] = self._block.outcomes(spare, self._times[event])
            self._effort.spend(self._times[event].size / 2 + 200)
        return self._vacancies[spare, event]

    def _fate(self, runner: _Runner, event: int) -> tuple[Array, Array]:
        """The chance that it runs at the event, and that it fails within the event's weight."""
        if (runner, event) not in self._fates:
            place, start = runner
            unit = self._block.units[place]
            if runner not in self._calls:
                self._calls[runner] = unit.called(_since_zero(self._times[start]))
            if not start:
                delay = self._times[event]
            elif start < self._failures < event:
                delay = sum(self._gaps[start : self._failures - 1], self._rest)
            else:
                delay = sum(self._gaps[start + 1 : event], self._gaps[start])
            now = _since_zero(self._times[event])
            self._fates[runner, event] = unit.running(
                self._calls[runner], _since_zero(delay), now, self._weights[event]
            )
            self._effort.spend(self._fates[runner, event][1].size * unit.life.cost * 0.6 + 200)
        return self._fates[runner, event]
