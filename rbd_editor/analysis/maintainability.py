"""The time that a repair takes: the blocks' repair laws, mixed by how often each is needed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_times
from rbd_editor.analysis.durations import mean_of
from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.analysis.repair_layout import Layout
from rbd_editor.analysis.repair_units import changes_with_time, ending
from rbd_editor.analysis.repairables import repairables_of
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law, chances_of
from rbd_editor.laws.stack import LawStack
from rbd_editor.model.blocks import LoadSharing, Standby
from rbd_editor.model.project import Project


@dataclass(frozen=True, eq=False)
class Maintainability:
    """The arrays have an entry for each of `times`. `mttr` is None if the integral diverges.

    `unfinished` is 1 − M in full precision. The repair rate is NaN once every repair has ended.
    """

    times: Array
    maintainability: Array
    unfinished: Array
    repair_rate: Array
    mttr: float | None
    median: float
    max_95: float
    # By block id, the most often repaired first: its share of all repairs, and its own MTTR.
    blocks: Mapping[str, tuple[float, float]]


class RepairTime:
    def __init__(self, system: System) -> None:
        repairables = repairables_of(system)
        self.expansion = repairables.expansion
        self.layout = Layout(system.project, repairables.parts)
        self._repairs = [entry for entry in _repairs(self.layout) if entry[2] > 0]
        rates: dict[Law, float] = defaultdict(float)
        for _, law, rate in self._repairs:
            rates[law] += rate
        self._means = {law: mean_of(law) for law in rates}
        self._laws, self._total = LawStack(list(rates)), sum(rates.values())
        self._weights = np.array(list(rates.values())) / (self._total or 1)

    def __bool__(self) -> bool:
        return bool(self._repairs)

    def chances(self, times: Array) -> Array:
        """1 − M and M, as two rows."""
        chances = self._weights @ np.array(chances_of(self._laws.cumulative_hazard(self._t(times))))
        return np.asarray(chances / chances.sum(axis=0))

    def rate(self, times: Array) -> Array:
        cumulative = self._laws.cumulative_hazard(self._t(times))
        with np.errstate(invalid="ignore"):
            # Relative to the slowest law, so that nothing underflows in the tail.
            left = self._weights[:, None] * np.exp(cumulative.min(axis=0) - cumulative)
            rates = np.where(left > 0, self._laws.hazard(self._t(times)), 0)
            return np.asarray((left * rates).sum(axis=0) / left.sum(axis=0))

    def times_leaving(self, unfinished: list[float]) -> list[float]:
        found = Lifetime(self.chances).times_at(np.array(unfinished))
        return [0.0 if math.isnan(time) else time for time in found.tolist()]

    def at(self, times: Array) -> Maintainability:
        unfinished, done = self.chances(times)
        mttr = float(self._weights @ list(self._means.values()))
        median, max_95 = self.times_leaving([0.5, 0.05])
        mean = mttr if math.isfinite(mttr) else None
        rate = self.rate(times)
        return Maintainability(times, done, unfinished, rate, mean, median, max_95, self._blocks())

    def _blocks(self) -> dict[str, tuple[float, float]]:
        rates: dict[int, float] = defaultdict(float)
        work: dict[int, float] = defaultdict(float)
        for row, law, rate in sorted(self._repairs, key=lambda entry: entry[0]):
            rates[row] += rate
            work[row] += rate * self._means[law]
        return {
            self.layout.parts[row].block.id: (rates[row] / self._total, work[row] / rates[row])
            for row in sorted(rates, key=lambda row: -rates[row])
        }

    def _t(self, times: Array) -> Array:
        return np.broadcast_to(times, (len(self._weights), len(times)))


def maintainability(
    project: Project, times: ArrayLike | None = None, *, diagram: str | None = None
) -> Maintainability:
    """M and the repair rate at `times` (default: the mission time), MTTR and percentiles."""
    return maintainability_of(System(project, diagram), times)


def maintainability_of(system: System, times: ArrayLike | None = None) -> Maintainability:
    t = checked_times(system.project.mission_time if times is None else times, tr("The time"))
    if not (repair_time := RepairTime(system)):
        raise InputError(nothing_is_repaired())
    return repair_time.at(t)


def nothing_is_repaired() -> str:
    return tr(
        "Maintainability needs a block that has a repair law and a life with an MTTF. For a Markov "
        "diagram or a Petri net, Availability gives the mean down time."
    )


def _repairs(layout: Layout) -> Iterator[tuple[int, Law, float]]:
    """Each kind of repair: the row of its part, its law, and 1/MTTF of what needs it."""
    members = [(row, unit, 1) for row, unit in layout.singles.items()]
    members += [(row, unit, 1) for row, vote in layout.votes.items() for unit in vote.units]
    for row, team in layout.teams.items():
        counted = (team.own, team.arrangement.n), (team.common, 1)
        members += [(row, unit, count) for unit, count in counted if unit is not None]
    for row, number, count in members:
        if (unit := layout.units[number]).repair:
            yield row, unit.repair, count / unit.mttf
    for row in layout.coupled:
        block = layout.parts[row].block
        if isinstance(block, LoadSharing) and isinstance(block.repair, Law):
            yield row, block.repair, block.n * block.duty / _mttf(block.life)
        elif isinstance(block, Standby):
            yield from ((row, law, rate) for law, rate in _standby_repairs(block))


def _standby_repairs(block: Standby) -> Iterator[tuple[Law, float]]:
    """The units take turns to run, each for one life, and may also fail while they wait."""
    lives = [_mttf(unit.life) for unit in block.units]
    for unit, life in zip(block.units, lives, strict=True):
        if repair := ending(unit.repair, block.label):
            running = min(1, block.k * life / sum(lives)) if math.isfinite(life) else 1
            yield repair, running / life + (1 - running) / _mttf(unit.dormant)


def _mttf(law: Law | str | None) -> float:
    return mean_of(law) if isinstance(law, Law) and changes_with_time(law) else math.inf
