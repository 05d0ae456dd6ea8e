"""One unit that fails and is repaired by itself: its means, and its chances over time."""

import contextlib
import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.durations import breaks_of, duration_of, is_timeless, mean_of, rate_of
from rbd_editor.analysis.lifetime import FOREVER, Lifetime
from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.alternation import Alternation
from rbd_editor.dynamic.renewal.duration import Duration
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Group
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.maintenance import Maintenance
from rbd_editor.model.project import Project

_ENDS = np.array([0, FOREVER])


class Steady(NamedTuple):
    """The long-run chances of being up and down, and failures in a unit of time."""

    up: float
    down: float
    frequency: float


@dataclass(frozen=True)
class WholeLife:
    """The life of a block of several units, with no repair inside it."""

    block: Block
    project: Project = field(compare=False)

    def duration(self, share: float) -> Duration:
        lives = BlockLives(self.project, [self.block], {}, {self.block.id: share})
        lifetime = Lifetime(lambda times: np.concatenate(lives.chances(times)))
        duty = getattr(self.block, "duty", 1)
        laws = [law for law in laws_of(self.block) if isinstance(law, Law)]
        return Duration(
            lambda times: lives.cumulative_hazard(times)[0],
            lambda times: lives.hazard(times)[0],
            lifetime.moments()[0],
            tuple({time / duty for law in laws for time in breaks_of(law)}),
            precision=1e-10 if isinstance(self.block, Group) else 1e-8,
        )


@dataclass(frozen=True)
class Unit:
    """Its life has `share` of the law's cumulative hazard. `block` is the first that has one."""

    life: Law | WholeLife
    repair: Law | None
    duty: float = 1
    share: float = 1
    maintenance: Maintenance | None = field(default=None, compare=False)
    block: str = field(default="", compare=False)

    @functools.cached_property
    def rates(self) -> tuple[float, float] | None:
        """Of failure and repair, if both are constant."""
        if not isinstance(self.life, Law) or (failure := rate_of(self.life)) is None:
            return None
        repair = rate_of(self.repair) if self.repair else 0
        return None if repair is None else (failure * self.duty * self.share, repair)

    @functools.cached_property
    def lifetime(self) -> Duration:
        if isinstance(self.life, WholeLife):
            return self.life.duration(self.share)
        return duration_of(self.life, self.duty, self.share)

    @functools.cached_property
    def mttf(self) -> float:
        if isinstance(self.life, WholeLife):
            return self.lifetime.mean
        return mean_of(self.life, self.share) / self.duty

    @functools.cached_property
    def mttr(self) -> float:
        return mean_of(self.repair) if self.repair else math.inf

    @functools.cached_property
    def is_clockwork(self) -> bool:
        """Whether every cycle takes the same time."""
        if self.rates or not self.repair or not is_fixed(duration_of(self.repair)):
            return False
        return is_fixed(self.lifetime)

    @property
    def steady(self) -> Steady:
        """NaN where neither mean is finite."""
        if not self.repair:
            r, q = self.lifetime.chances(_ENDS[1:])
            return Steady(float(r[0]), float(q[0]), 0) if math.isinf(self.mttf) else Steady(0, 1, 0)
        return steady_of_cycle(self.mttf, self.mttr)

    def chances(self, times: Array, budget: Budget) -> Array:
        if not self.repair:
            return np.array(self.lifetime.chances(times))
        if not self.mttr:
            return np.array([np.ones_like(times), np.zeros_like(times)])
        if self.is_clockwork:
            # A time that is typed as the end of a cycle is one, however it was rounded.
            up = np.fmod(times * (1 + 1e-15), self.mttf + self.mttr) < self.mttf
            return np.array([up, ~up], dtype=float)
        with self.named():
            return self.alternation.chances(times, budget)

    @functools.cached_property
    def alternation(self) -> Alternation:
        return _alternation(self)

    @property
    def needs_renewal(self) -> bool:
        return bool(self.repair and not self.rates and self.mttr and not self.is_clockwork)

    @contextlib.contextmanager
    def named(self) -> Iterator[None]:
        try:
            yield
        except TooComplexError as error:
            raise NeedsSimulationError.because(str(error), self.block) from None


@functools.lru_cache(maxsize=1024)
def _alternation(unit: Unit) -> Alternation:
    assert unit.repair
    return Alternation(unit.lifetime, duration_of(unit.repair))


def steady_of_cycle(up: float, down: float) -> Steady:
    """From the mean up and down time of a cycle with one failure."""
    if math.isinf(up) and math.isinf(down):
        return Steady(math.nan, math.nan, 0)
    if math.isinf(cycle := up + down):
        return Steady(float(up > down), float(down > up), 0)
    return Steady(up / cycle, down / cycle, 1 / cycle)


def is_fixed(duration: Duration) -> bool:
    if not duration.mean or math.isinf(duration.mean):
        return not duration.mean
    before, after = duration.cumulative_hazard(duration.mean * np.array([1 - 1e-9, 1 + 1e-9]))
    return bool(before == 0 and math.isinf(after))


@functools.lru_cache(maxsize=4096)
def changes_with_time(law: Law) -> bool:
    if (rate := rate_of(law)) is not None:
        return rate > 0
    first, last = law.cumulative_hazard(_ENDS)
    return bool(first != last)


def ending(law: Law | str | None, block: str) -> Law | None:
    """A repair or delay law, or None if there is none or it never ends."""
    if not isinstance(law, Law):
        return None
    if is_timeless(law):
        message = tr("A repair or a delay needs a law of time, not a fixed probability.")
        raise InputError(tr('block "{id}"', id=block) + f": {message}")
    return law if _ever_ends(law) else None


@functools.lru_cache(maxsize=4096)
def _ever_ends(law: Law) -> bool:
    return bool(rate_of(law) or law.cumulative_hazard(FOREVER))
