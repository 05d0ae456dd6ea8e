"""Standby with several units running and unlike spares, by integration over every history.

Which spare goes where then depends on the order of the failures. R and the density are sums, over
who fails in which order, of integrals over the times of up to three switch-overs. Each time is
integrated by a graded Gauss rule, refined until two rules agree. Q is the integral of the density,
and must add up with R to 1. Laws must be smooth after time 0. With N nodes (15 to 100), one time
costs N² evaluations for two spares and N³ for three.
"""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.dynamic.convolution import Features, convolve
from rbd_editor.dynamic.effort import Effort, out_of_reach
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.spare import Call, Spare
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.tabulated import TabulatedLife

MOST_SPARES = 3

# Between two rules. The finer, which is the one kept, is at least six times better.
_AGREEMENT = 4e-7
_REFINEMENT = 1.35
_FIRST_NODES = 14
_TRIAL_NODES = (30, 38)
_GRADINGS = (1, 2, 3, 5, 8, 12)
_MOST_NODES_A_SIDE = 800
_NODES_AT_ONCE = 100_000
_MOST_NODES = 6e6
_NEGLIGIBLE_EARLY, _NEGLIGIBLE_LATE = 1e-35, 1e-21
_LEAST_R = 1e-15
# A tail that falls more slowly than this power of time still adds to the moments past `_LEAST_R`.
_LEAST_POWER = 3

# The running units, each with the event that started it (0 is time 0); and the next spare.
_Runner = tuple[int, int]
_State = tuple[tuple[_Runner, ...], int]


def _since_zero(times: Array) -> Instants:
    return Instants(np.zeros(1), times)


class _Block(NamedTuple):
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


class _Histories:
    """Those with a given number of failures before each time, on one rule.

    The axes are: the time, the last failure but one, the failure before it, and the last failure.
    Given the last but one, the other two are independent unless they befall the same spare, so
    little has to be worked out on all the axes at once.
    """

    def __init__(
        self, block: _Block, times: Array, failures: int, rule: Array, effort: Effort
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
            self._effort.spend(self._fates[runner, event][1].size * unit.life.cost + 200)
        return self._fates[runner, event]


@functools.cache
def _rule(count: int, grading: int) -> Array:
    """Nodes on (0, 1) as distances from both ends, and weights.

    These are Gauss's, drawn towards both ends as a power, which smooths a singular density.
    """
    nodes, weights = np.polynomial.legendre.leggauss(count)
    even = (nodes + 1) / 2
    before = special.betainc(grading, grading, even)
    stretch = (even * even[::-1]) ** (grading - 1) / special.beta(grading, grading)
    return np.array([before, before[::-1], weights / 2 * stretch])


def all_histories(units: Sequence[Spare], first: tuple[int, ...], switch: float) -> TabulatedLife:
    """`first` picks the running units from the start of `units`; the rest are the spares."""
    block, effort = _Block(units, first, switch), Effort()
    spares = len(units) - max(first) - 1
    states, failed_at_start = block.start()
    scales = np.array([scale for unit in units for scale in unit.scales] or [1.0])
    lives = np.array([scale for unit in units for scale in unit.life.scales] or [1.0])

    def negligible(times: Array) -> Array:
        # Blended, since a step would leave a panel that straddles it with nothing to aim for.
        return _NEGLIGIBLE_EARLY + _NEGLIGIBLE_LATE * np.minimum(times / lives.min(), 1) ** 30

    def on_rule(times: Array, failures: int, count: int, grading: int) -> Array:
        nodes = count**failures
        if nodes > _MOST_NODES or count > _MOST_NODES_A_SIDE:
            raise out_of_reach()
        rule = _rule(count, grading)
        parts = np.array_split(times, min(len(times), len(times) * nodes // _NODES_AT_ONCE + 1))
        return np.hstack(
            [_Histories(block, t, failures, rule, effort).chances(states) for t in parts]
        )

    def trial_error(grading: int) -> float:
        times = lives.mean() * np.array([0.1, 1, 4, 30, 300])
        coarse, fine = (on_rule(times, spares, count, grading) for count in _TRIAL_NODES)
        return float((np.abs(coarse - fine) / (fine + 1e-15)).max())

    # Singular densities and scales far apart need strong grading; narrow peaks need none.
    grading = min(_GRADINGS, key=trial_error)

    def integrated(instants: Instants, span: Array) -> Array:
        times = instants.since(0.0)
        total = on_rule(times, 0, 1, 1)
        for failures in range(1, spares + 1 if times.any() else 0):
            count, rough = _FIRST_NODES, np.arange(len(times))
            term = on_rule(times, failures, count, grading)
            while rough.size:
                count = round(count * _REFINEMENT)
                finer = on_rule(times[rough], failures, count, grading)
                allowed = _AGREEMENT * (total[:, rough] + finer) + negligible(times[rough])
                agree = (np.abs(finer - term[:, rough]) <= allowed).all(axis=0)
                term[:, rough], rough = finer, rough[~agree]
            total += term
        return total

    start = np.zeros(1)
    table = Table(integrated, start, lives, 2e-7, negligible)

    def with_q(times: Instants, span: Array) -> Array:
        def density(_: Indices, event: Instants, __: Instants, step: Array) -> Array:
            return table.density(event, step)[None]

        features = Features(start, table.landmarks()), Features(start, np.zeros(0))
        known = np.full((1, len(span)), failed_at_start)
        q = convolve(density, times, *features, scales, known, effort)[0]
        r, f = table(times, span)
        if not (np.abs(r + q - 1) < 3e-7).all():
            raise out_of_reach()
        return np.array([r, q, f])

    life = TabulatedLife(Table(with_q, start, lives, 1e-8, negligible), _LEAST_R)
    if life.last_power < _LEAST_POWER:
        raise out_of_reach()
    return life
