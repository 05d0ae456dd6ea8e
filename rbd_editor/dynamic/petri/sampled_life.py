"""The time until a net is first down, from simulated runs, as a life that a diagram can use.

The seed is fixed and the work is counted, so a net always gives the same figures.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.dynamic.petri.runs import Runner, firings_by, size_of
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.simulation.intervals import chance_limits

SEED = 0
MOST_RUNS = 100_000
_FEWEST_RUNS = 1_000
# Numbers handled: what is aimed at, and the most that the fewest runs may take.
_WORK, _MOST_WORK = 1e8, 4e9
_TRIAL_RUNS, _TRIAL_STEPS, _MOST_STEPS = 32, 2_000, 50_000
# Between knots Q is a straight line, within this many standard errors of what the runs gave.
_ROOM = 0.2
_HAZARD_BINS = 40
_PAST_THE_MISSION = 1.25


@dataclass(frozen=True, eq=False)
class SampledLife:
    """`failed` of `runs` were down by each of `times`. Nothing is known past `horizon`.

    With a `side`, it is the lower (0) or the upper (1) 95% limit of R at each time.
    """

    runs: int
    times: Array
    failed: Array
    horizon: float
    side: int | None = None

    @classmethod
    def of(cls, lives: Array, runs: int, horizon: float) -> "SampledLife":
        lives = np.sort(lives[lives <= horizon])
        # A hair early, so that a sum of fixed delays has ended at the time it is typed as.
        lives *= 1 - 1e-12
        knots = np.unique(lives)
        before = np.searchsorted(lives, knots * (1 - 1e-12))
        by_then = np.searchsorted(lives, knots * (1 + 1e-12), side="right")
        # Only where runs tie is there a jump; and nothing comes before the first failure.
        jumps = (by_then - before > 1) | (before == 0)
        times = np.concatenate([[-1], np.nextafter(knots[jumps], -1), knots])
        order = np.argsort(times, kind="stable")
        failed = np.maximum.accumulate(np.concatenate([[0.0], before[jumps], by_then])[order])
        room = _ROOM * np.sqrt(failed * (runs - failed) / runs) + 1e-6
        kept = _fewest_knots(times[order], failed, room)
        return cls(runs, times[order][kept], failed[kept], horizon)

    def cumulative_hazard(self, times: Array) -> Array:
        self._check(times)
        q = np.interp(times, self.times, self._unreliability)
        with np.errstate(divide="ignore"):
            return np.asarray(-np.log1p(-q))

    def hazard(self, times: Array) -> Array:
        """The failures over the time at risk, among the nearest fortieth of the failures."""
        self._check(times)
        last = self.horizon if self.horizon < math.inf else self.times[-1]
        if not self.failed[-1] or last <= 0:
            return np.zeros(len(times))
        failed, reach = self._failed_by(times), max(self.failed[-1] / _HAZARD_BINS / 2, 20)
        start = np.maximum(np.interp(failed - reach, self.failed, self.times, left=0), 0)
        end = np.interp(failed + reach, self.failed, self.times, right=last)
        first, second = self._failed_by(start), self._failed_by(end)
        at_risk = (self.runs - (first + second) / 2) * (end - start)
        with np.errstate(all="ignore"):
            return np.where((times <= last) & (at_risk > 0), (second - first) / at_risk, 0)

    def _failed_by(self, times: Array) -> Array:
        return np.asarray(np.interp(times, self.times, self.failed))

    @cached_property
    def _unreliability(self) -> Array:
        if self.side is None:
            return self.failed / self.runs
        limits = chance_limits(self.failed, self.runs)
        return limits.low if self.side else limits.high

    def _check(self, times: Array) -> None:
        if times.max(initial=0) > self.horizon:
            raise TooComplexError(beyond_the_horizon(self.horizon))


def _fewest_knots(times: Array, values: Array, room: Array) -> list[int]:
    """By Douglas and Peucker's method. Each kink makes the integrals of the life dearer."""
    kept, pending = [0], [len(times) - 1] if len(times) > 1 else []
    while pending:
        first, last = kept[-1], pending[-1]
        inner, ends = slice(first + 1, last), [first, last]
        misses = np.abs(np.interp(times[inner], times[ends], values[ends]) - values[inner])
        if (excess := misses / room[inner]).max(initial=0) > 1:
            pending.append(first + 1 + int(excess.argmax()))
        else:
            kept.append(pending.pop())
    return kept


def beyond_the_horizon(horizon: float) -> str:
    return tr("The net was simulated only up to the time {time}.", time=format_number(horizon))


def is_followed_to_the_end(timed: TimedNet) -> bool:
    """Whether every run can go on until it is down, whatever the mission."""
    return _steps_until_down(timed) * size_of(timed) * 10 * _FEWEST_RUNS <= _WORK


@lru_cache(maxsize=16)
def _steps_until_down(timed: TimedNet) -> float:
    with np.errstate(all="ignore"):
        trial = Runner(timed, np.random.default_rng(SEED), Budget())
        walk = trial.walk(_TRIAL_RUNS, math.inf, True, _TRIAL_STEPS)
    return walk.firings / _TRIAL_RUNS + 1 if math.isinf(walk.horizon) else math.inf


def sampled_life(timed: TimedNet, mission: float, budget: Budget) -> SampledLife:
    """Runs that would take too long to go down are followed just past the mission."""
    size, steps, until = size_of(timed), _steps_until_down(timed), math.inf
    with np.errstate(all="ignore"):
        if not is_followed_to_the_end(timed):
            short = firings_by(timed, _PAST_THE_MISSION * mission) + 1
            if short < steps / 2:
                steps, until = short, _PAST_THE_MISSION * mission
        if steps > _MOST_STEPS / 2 or steps * size * _FEWEST_RUNS > _MOST_WORK:
            raise _too_long(steps)
        runs = int(float(f"{min(max(_WORK / (steps * size), _FEWEST_RUNS), MOST_RUNS):.1g}"))
        runner = Runner(timed, np.random.default_rng(SEED), budget)
        walk = runner.walk(runs, until, True, min(_TRIAL_STEPS + 30 * steps, _MOST_STEPS))
    if walk.horizon < mission:
        raise _too_long(_MOST_STEPS)
    return SampledLife.of(walk.times, runs, min(until, walk.horizon))


def _too_long(firings: float) -> TooComplexError:
    message = tr(
        "A run of the net would have about {n} firings, too many to simulate unasked. Use the "
        "simulation (Simulate in the window, or rbd simulate), or a shorter time.",
        n=format_number(firings, 2),
    )
    return TooComplexError(message)
