"""A system as the simulation sees it: numbers and laws alone, which can be sent to a process."""

from dataclasses import dataclass
from typing import NamedTuple

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.markov.chain import Chain
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.simulation.draws import Span
from rbd_editor.dynamic.simulation.gates import Gate
from rbd_editor.dynamic.simulation.outages import Outages
from rbd_editor.dynamic.simulation.ticks import Clock, Moments


@dataclass(frozen=True)
class Unit:
    """`every` and `duration` are of its preventive replacement; `stock` numbers a store."""

    life: Span
    repair: Span | None = None
    dormant: Span | None = None
    delay: Span | None = None
    stock: int | None = None
    every: float | None = None
    by_age: bool = True
    duration: Span | None = None

    @property
    def needs_crew(self) -> bool:
        return bool(self.repair or self.every)

    @property
    def has_planned_outages(self) -> bool:
        return bool(self.every and self.duration)


@dataclass(frozen=True, eq=False)
class LikeUnits:
    """With j of them working, each ages (n/j)^exponent times as fast."""

    unit: Unit
    n: int
    gate: Gate
    exponent: float = 0


@dataclass(frozen=True, eq=False)
class StandbyUnits:
    units: tuple[Unit, ...]
    k: int
    switch: float


Team = LikeUnits | StandbyUnits
Source = Team | Chain | TimedNet


def units_of(team: Team) -> list[tuple[Unit, int]]:
    """In order, each with the number of its like."""
    return [(team.unit, team.n)] if isinstance(team, LikeUnits) else [(u, 1) for u in team.units]


class Store(NamedTuple):
    spares: int
    lead_time: Span | None


class Item(NamedTuple):
    """What results go by. It is up while all of its `sources` are, unless it is held down."""

    sources: tuple[int, ...]
    repair_cost: float = 0
    preventive_cost: float = 0
    held_down: bool = False


@dataclass(frozen=True, eq=False)
class Model:
    """`steps` and `root` number their inputs as a plan does, with `items` as its blocks."""

    clock: Clock
    sources: tuple[Source, ...]
    items: tuple[Item, ...]
    steps: tuple[tuple[Gate, tuple[int, ...]], ...]
    root: int
    crews: int | None
    stores: tuple[Store, ...]
    downtime_cost: float


class History(NamedTuple):
    """Of one source. `failed` is as `down` would be if replacements took no time.

    `strikes` has each failure of a unit. `failures` and `replacements` count by run.
    """

    down: Outages
    failed: Outages
    strikes: Moments
    failures: Array
    replacements: Array
