"""What fails and is repaired at constant rates, each with the few states that it needs.

A failure may bring a job for a crew. Like units bring like jobs, so they are only counted.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.chain import Chain


class Move(NamedTuple):
    rate: float
    state: Hashable
    job: int | None = None


@dataclass(frozen=True, eq=False)
class Machine:
    """By itself, one that is always up."""

    label: str

    def crews_wanted(self) -> int:
        """The most repairs that it can need at once."""
        return 0

    def fewest_states(self) -> int:
        return 1

    def starts(self) -> Sequence[tuple[Hashable, float]]:
        return [(0, 1.0)]

    def moves(self, state: Any) -> Iterator[Move]:
        """All that happens without a crew."""
        yield from ()

    def repair_rate(self, job: int) -> float:
        raise NotImplementedError

    def repaired(self, state: Any, job: int) -> Hashable:
        raise NotImplementedError

    def is_up(self, state: Any) -> bool:
        return not state

    def job_name(self, job: int) -> str:
        return self.label

    def faults(self, state: Any) -> Counter[str]:
        """What has failed, with each job under its name."""
        return Counter({self.label: state})

    def remark(self, state: Any) -> str:
        """What else tells this state from others."""
        return ""


@dataclass(frozen=True, eq=False)
class Timeless(Machine):
    """Failed from the start, or never."""

    r: float
    q: float

    def starts(self) -> Sequence[tuple[Hashable, float]]:
        return [(state, chance) for state, chance in enumerate((self.r, self.q)) if chance]


@dataclass(frozen=True, eq=False)
class LikeUnits(Machine):
    """The state is how many have failed. With j left, each fails (n/j)^exponent times as fast."""

    rate: float
    repair: float | None
    n: int = 1
    k: int = 1
    exponent: float = 0

    def crews_wanted(self) -> int:
        return 0 if self.repair is None or not self.rate else self.n

    def fewest_states(self) -> int:
        return self.n + 1 if self.rate else 1

    def moves(self, state: int) -> Iterator[Move]:
        if left := self.n - state:
            rate = left * self.rate * (self.n / left) ** self.exponent
            yield Move(rate, state + 1, None if self.repair is None else 0)

    def repair_rate(self, job: int) -> float:
        return self.repair or 0

    def repaired(self, state: int, job: int) -> int:
        return state - 1

    def is_up(self, state: int) -> bool:
        return self.n - state >= self.k


@dataclass(frozen=True, eq=False)
class UnitsInARow(LikeUnits):
    """The state has a bit for each failed unit. Up while k in a row work, if `of_working`;
    otherwise until k in a row have failed."""

    of_working: bool = True
    circular: bool = False

    def fewest_states(self) -> int:
        return 1 << self.n if self.rate else 1

    def moves(self, state: int) -> Iterator[Move]:
        for unit in range(self.n):
            if not state >> unit & 1:
                yield Move(self.rate, state | 1 << unit, None if self.repair is None else unit)

    def repaired(self, state: int, job: int) -> int:
        return state & ~(1 << job)

    def is_up(self, state: int) -> bool:
        row = f"{state:0{self.n}b}" * (2 if self.circular else 1)
        return "0" * self.k in row if self.of_working else "1" * self.k not in row

    def job_name(self, job: int) -> str:
        return f"{self.label} #{job + 1}"

    def faults(self, state: int) -> Counter[str]:
        return Counter(self.job_name(unit) for unit in range(self.n) if state >> unit & 1)


class UnitRates(NamedTuple):
    running: float
    waiting: float
    repair: float | None


# The units that run, in order of number, and those that wait, in order of call.
_Roles = tuple[tuple[int, ...], tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class StandbyUnits(Machine):
    """A unit goes by the number of the first that is like it."""

    units: tuple[UnitRates, ...]
    k: int
    switch: float

    def crews_wanted(self) -> int:
        return sum(unit.repair is not None for unit in self.units)

    def starts(self) -> Sequence[tuple[Hashable, float]]:
        kinds = tuple(map(self.units.index, self.units))
        return [((tuple(sorted(kinds[: self.k])), kinds[self.k :]), 1.0)]

    def moves(self, state: _Roles) -> Iterator[Move]:
        running, waiting = state
        for place, unit in enumerate(running):
            rate, others = self.units[unit].running, running[:place] + running[place + 1 :]
            if waiting:
                refilled = tuple(sorted(others + waiting[:1]))
                yield Move(rate * self.switch, (refilled, waiting[1:]), self._job(unit))
                rate *= 1 - self.switch
            yield Move(rate, (others, waiting), self._job(unit))
        for place, unit in enumerate(waiting):
            others = waiting[:place] + waiting[place + 1 :]
            yield Move(self.units[unit].waiting, (running, others), self._job(unit))

    def _job(self, unit: int) -> int | None:
        return None if self.units[unit].repair is None else unit

    def repair_rate(self, job: int) -> float:
        return self.units[job].repair or 0

    def repaired(self, state: _Roles, job: int) -> _Roles:
        running, waiting = state
        if not (vacant := self.k - len(running)):
            return running, (*waiting, job)
        return tuple(sorted((*running, job, *waiting[: vacant - 1]))), waiting[vacant - 1 :]

    def is_up(self, state: _Roles) -> bool:
        return len(state[0]) == self.k

    def job_name(self, job: int) -> str:
        return f"{self.label} #{job + 1}" if len(set(self.units)) > 1 else self.label

    def faults(self, state: _Roles) -> Counter[str]:
        failed = Counter(map(self.units.index, self.units)) - Counter(state[0] + state[1])
        return Counter({self.job_name(unit): count for unit, count in failed.items()})

    def remark(self, state: _Roles) -> str:
        running, waiting = state
        remarks = []
        if waiting and len(running) < self.k:
            remarks.append(tr("{name} not switched", name=self.label))
        if waiting and len(set(running + waiting)) > 1:
            spares = " ".join(f"#{unit + 1}" for unit in waiting)
            remarks.append(tr("{name} {units} spare", name=self.label, units=spares))
        return ", ".join(remarks)


@dataclass(frozen=True, eq=False)
class OwnChain(Machine):
    """A Markov diagram as a block."""

    chain: Chain
    names: Sequence[str]

    def starts(self) -> Sequence[tuple[Hashable, float]]:
        return [(state, p) for state, p in enumerate(self.chain.initial.tolist()) if p]

    def moves(self, state: int) -> Iterator[Move]:
        return (Move(rate, target) for target, rate in self.chain.out_of(state))

    def is_up(self, state: int) -> bool:
        return bool(self.chain.up[state])

    def faults(self, state: int) -> Counter[str]:
        return Counter()

    def remark(self, state: int) -> str:
        usual = self.chain.initial[state] == 1 and self.is_up(state)
        return "" if usual else f"{self.label}: {self.names[state]}"
