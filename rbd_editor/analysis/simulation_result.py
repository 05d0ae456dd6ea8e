"""What a simulation finds. All figures are means of one run, with 95% intervals."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rbd_editor.common.arrays import Array


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Curve:
    """The interval holds for each time by itself."""

    value: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class BlockFigures:
    """`system_downtime` is that of the system's outages that began when this block went down.

    `failures` and `replacements` count its units'. `drawn` has the blocks that stand for it.
    """

    name: str
    downtime: Estimate
    system_downtime: Estimate
    failures: Estimate
    replacements: Estimate
    drawn: tuple[str, ...]


@dataclass(frozen=True)
class StockFigures:
    """`shortages` counts the demands that found no spare, and `wait` adds up their waits."""

    used: Estimate
    shortages: Estimate
    wait: Estimate


@dataclass(frozen=True, eq=False)
class Timeline:
    """The outages of one run, counted from 1: a row with the start and the end of each."""

    run: int
    system: Array
    blocks: Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class Simulation:
    """`reliability` is the chance of no system failure by `time`, with repairs running.

    An outage that only preventive replacement explains is downtime, and no failure.
    """

    time: float
    time_unit: str
    runs: int
    seed: int
    # None unless a job may have to wait for one.
    crews: int | None
    # Of all runs together: two for each failure or replacement of a unit.
    events: int
    reliability: Estimate
    unreliability: Estimate
    mission_availability: Estimate
    mission_unavailability: Estimate
    failures: Estimate
    downtime: Estimate
    unit_failures: Estimate
    # Each of these is None where the project has no such thing.
    replacements: Estimate | None
    crew_wait: Estimate | None
    cost: Estimate | None
    repair_cost: Estimate | None
    preventive_cost: Estimate | None
    downtime_cost: Estimate | None
    stocks: Mapping[str, StockFigures]
    # By id, those with the most system downtime first.
    blocks: Mapping[str, BlockFigures] = field(repr=False)
    times: Array = field(repr=False)
    reliability_curve: Curve = field(repr=False)
    availability_curve: Curve = field(repr=False)
    timeline: Timeline = field(repr=False)
    warnings: tuple[str, ...]
