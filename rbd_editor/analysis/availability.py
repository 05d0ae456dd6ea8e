"""Availability: over time, over a mission and in the long run."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_probabilities, checked_time, checked_times
from rbd_editor.analysis.evaluation import estimate_warning
from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.analysis.repair_model import RepairModel
from rbd_editor.analysis.system import System
from rbd_editor.analysis.upkeep import Counting
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number
from rbd_editor.common.units import conversion
from rbd_editor.model.blocks import Standby, Subdiagram
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.project import Project

__all__ = [
    "Availability",
    "LongRun",
    "NeedsSimulationError",
    "availability",
    "availability_of",
    "has_repair",
    "steady_of",
]

_ROUNDING = 1e-13


@dataclass(frozen=True)
class LongRun:
    """The steady figures. The mean times are None where the system fails no more."""

    availability: float
    unavailability: float
    failure_frequency: float
    # For an estimate: the least and the most that the unavailability can be.
    unavailability_bounds: tuple[float, float] | None = None

    @property
    def mtbf(self) -> float | None:
        """From one failure to the next: the mean up time plus the mean down time."""
        return self._per_failure(1)

    @property
    def mean_up_time(self) -> float | None:
        return self._per_failure(self.availability)

    @property
    def mean_down_time(self) -> float | None:
        return self._per_failure(self.unavailability)

    def downtime_a_year(self, time_unit: str) -> float | None:
        """In hours; None if the unit is not one of time."""
        return 8760 * self.unavailability if conversion(time_unit, "h") else None

    def meets(self, required: float) -> bool:
        """Whether A is at least that; for an estimate, surely so."""
        (required,) = checked_probabilities(required, tr("The requirement"), True)
        if not self.unavailability_bounds and required <= 0.5:
            return bool(self.availability >= required * (1 - _ROUNDING))
        down = max(self.unavailability_bounds or [self.unavailability])
        return down <= complement(required) * (1 + _ROUNDING)

    def _per_failure(self, share: float) -> float | None:
        return share / self.failure_frequency if self.failure_frequency > 0 else None


@dataclass(frozen=True, eq=False)
class Availability:
    """The arrays have an entry for each of `times`, and count corrective repair only.

    So does `inherent`; `achieved` adds preventive replacement, and `operational` delays too. What
    has no exact method is None or NaN, and `reasons` says why, under its name or under "points".
    """

    times: Array
    since: float
    availability: Array
    unavailability: Array
    mission_availability: Array
    mission_unavailability: Array
    inherent: LongRun | None
    achieved: LongRun | None
    operational: LongRun | None
    # By block id, the largest first. They add up to 1.
    downtime_shares: Mapping[str, float]
    # None where no repair can have to wait.
    crews: int | None
    exact: bool
    reasons: Mapping[str, str]
    warnings: tuple[str, ...]

    @property
    def steady(self) -> float | None:
        """The inherent availability in the long run."""
        return self.inherent.availability if self.inherent else None


def availability(
    project: Project,
    times: ArrayLike | None = None,
    *,
    since: float = 0,
    crews: int | None = None,
    diagram: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
) -> Availability:
    """A at `times` (default: the mission time), its mean from `since`, and the steady figures.

    Raises NeedsSimulationError if none of them has an exact method.
    """
    system = System(project, diagram, failed=failed, working=working)
    return availability_of(system, times, since, crews)


def has_repair(system: System) -> bool:
    """Whether anything in it has a repair law, or is a Markov diagram."""
    project = system.project
    for copy in system.nest.top.family():
        for block in map(project.seen, copy.blocks):
            if isinstance(block, Subdiagram):
                found = isinstance(project.diagram(block.diagram), MarkovDiagram)
            else:
                units = block.units if isinstance(block, Standby) else [block]
                found = any(getattr(unit, "repair", None) for unit in units)
            if found:
                return True
    return False


def steady_of(system: System, crews: int | None = None) -> LongRun:
    """The inherent figures alone, which is quick."""
    return _long_run(RepairModel(system, crews), Counting.INHERENT)


def availability_of(
    system: System, times: ArrayLike | None = None, since: float = 0, crews: int | None = None
) -> Availability:
    return availability_by(RepairModel(system, crews), system, times, since)


def availability_by(
    model: RepairModel, system: System, times: ArrayLike | None, since: float
) -> Availability:
    t = checked_times(system.project.mission_time if times is None else times, tr("The time"))
    since = checked_time(since, tr("The start of the window"))
    if (t < since).any():
        message = tr(
            "The window starts at {since}, which is after the time {time}.",
            since=format_number(since),
            time=format_number(t.min()),
        )
        raise InputError(message)
    long_runs, reasons = _long_runs(model)
    try:
        points = model.method.chances(t)
        means = points.copy()
        if (later := t > since).any():
            means[:, later] = _adding_up(model.method.means(since, t[later]))
    except TooComplexError as error:
        if not long_runs[0]:
            raise
        points = means = np.full((2, len(t)), math.nan)
        reasons["points"] = str(error)
    warnings = [problem.text for problem in system.problems]
    return Availability(
        t,
        since,
        points[0],
        points[1],
        means[0],
        means[1],
        long_runs[0],
        long_runs[1],
        long_runs[2],
        _shares(model) if long_runs[0] and long_runs[0].unavailability else {},
        model.crews,
        model.exact,
        reasons,
        (*warnings, *[estimate_warning()] * (not model.exact)),
    )


def _long_run(model: RepairModel, counting: Counting) -> LongRun:
    return LongRun(*model.steady(counting), model.method.bounds(counting))


def _long_runs(model: RepairModel) -> tuple[list[LongRun | None], dict[str, str]]:
    found: list[LongRun | None] = []
    reasons: dict[str, str] = {}
    latest, reason = None, ""
    for counting in Counting:
        if not counting or model.adds_downtime(counting):
            try:
                latest, reason = _long_run(model, counting), ""
            except TooComplexError as error:
                latest, reason = None, str(error)
        found.append(latest)
        if reason:
            reasons[counting.name.lower()] = reason
    return found, reasons


def _adding_up(chances: Array) -> Array:
    """The larger of two integrals has the larger error, so it is taken from the smaller."""
    return np.where(chances > 0.5, 1 - chances.min(axis=0), chances)


def _shares(model: RepairModel) -> dict[str, float]:
    downtime = model.method.downtime_of_parts()
    if not (total := downtime.sum()) > 0:
        return {}
    # Like blocks keep their order, whichever way their last digits were rounded.
    rows = np.argsort([-float(f"{part:.9g}") for part in downtime], kind="stable")
    return {model.layout.parts[row].block.id: float(downtime[row] / total) for row in rows}
