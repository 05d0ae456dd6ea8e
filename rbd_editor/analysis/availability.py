"""Availability: over time, over a mission and in the long run."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_time, checked_times
from rbd_editor.analysis.coherence import why_not_coherent
from rbd_editor.analysis.evaluation import estimate_warning
from rbd_editor.analysis.long_run import LongRun, Uptime, inherent_of, long_runs_of
from rbd_editor.analysis.needs_simulation import NeedsSimulationError, NoChainError
from rbd_editor.analysis.repair_model import RepairModel
from rbd_editor.analysis.simulation_result import Simulation
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.model.project import Project

__all__ = [
    "Availability",
    "LongRun",
    "NeedsSimulationError",
    "availability",
    "availability_of",
    "steady_of",
]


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
    achieved: Uptime | None
    operational: Uptime | None
    # By block id, the largest first. They add up to 1.
    downtime_shares: Mapping[str, float]
    # None where no repair can have to wait.
    crews: int | None
    exact: bool
    reasons: Mapping[str, str]
    warnings: tuple[str, ...]
    # Where a Petri net has no Markov chain: one for each time, with the intervals.
    simulations: tuple[Simulation, ...] = ()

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

    Raises NeedsSimulationError if none of them has an exact method, but simulates a Petri net.
    """
    system = System(project, diagram, failed=failed, working=working)
    return availability_of(system, times, since, crews)


def steady_of(system: System, crews: int | None = None) -> LongRun:
    """The inherent figures alone, which is quick."""
    return inherent_of(RepairModel(system, crews))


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
    inherent, achieved, operational, reasons = long_runs_of(model)
    try:
        points = model.method.chances(t)
        means = points.copy()
        if (later := t > since).any():
            means[:, later] = _adding_up(model.method.means(since, t[later]))
    except NoChainError as error:
        return _simulated(system, t, since, model.crews, error.reason)
    except TooComplexError as error:
        if not inherent:
            raise
        points = means = np.full((2, len(t)), math.nan)
        reasons["points"] = str(error)
    warnings = [problem.text for problem in system.problems]
    if not model.coherent:
        warnings.append(why_not_coherent(system.nest))
        reasons["failure_frequency"] = tr(
            "With NOT or XOR a repair can begin an outage, so no failure frequency, MTBF or share "
            "of the downtime is given here. The Markov chain and the simulation count outages."
        )
    return Availability(
        t,
        since,
        points[0],
        points[1],
        means[0],
        means[1],
        inherent,
        achieved,
        operational,
        _shares(model) if inherent and inherent.unavailability and model.coherent else {},
        model.crews,
        model.exact,
        reasons,
        (*warnings, *[estimate_warning()] * (not model.exact)),
    )


def _simulated(
    system: System, times: Array, since: float, crews: int | None, reason: str
) -> Availability:
    from rbd_editor.analysis.nets.unasked import unasked_simulation

    if since:
        raise InputError(f"{reason} {tr('Its simulation gives the mean from time 0 only.')}")
    runs = tuple(unasked_simulation(system, time, crews) for time in times.tolist())
    up = np.array([run.availability_curve.value[-1] for run in runs])
    why = f"{reason} {tr('So it is simulated, which gives no figures for the long run.')}"
    return Availability(
        *(times, since, up, 1 - up),
        mission_availability=np.array([run.mission_availability.value for run in runs]),
        mission_unavailability=np.array([run.mission_unavailability.value for run in runs]),
        inherent=None,
        achieved=None,
        operational=None,
        downtime_shares={},
        crews=crews,
        exact=False,
        reasons=dict.fromkeys(("inherent", "achieved", "operational"), why),
        warnings=(*(problem.text for problem in system.problems), why),
        simulations=runs,
    )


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
