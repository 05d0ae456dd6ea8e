"""Monte Carlo simulation of a system with its repairs, crews, stocks and replacements."""

from collections.abc import Iterable
from concurrent.futures import Executor

import numpy as np

from rbd_editor.analysis.arguments import checked_count, checked_time
from rbd_editor.analysis.simulation_figures import result_of
from rbd_editor.analysis.simulation_model import simulated, too_many_events
from rbd_editor.analysis.simulation_result import Estimate, Simulation
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.simulation.batch import Job
from rbd_editor.dynamic.simulation.dispatch import run_job
from rbd_editor.dynamic.simulation.processes import MOST_JOBS
from rbd_editor.dynamic.simulation.workload import EndlessError
from rbd_editor.model.project import Project

__all__ = ["Estimate", "Simulation", "simulate", "simulate_system"]

RUNS = 10_000
MOST_RUNS = 10**9
_MOST_SEED = 2**64 - 1
_MOST_WORKERS = 100_000


def simulate(
    project: Project,
    time: float | None = None,
    *,
    runs: int = RUNS,
    seed: int = 0,
    crews: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    diagram: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
) -> Simulation:
    """Simulates `runs` missions of length `time` (default: the mission time), each from new.

    Batches of runs go to `jobs` local processes (default: all cores, if the work is worth it), or
    to an `executor` that has that many workers. Neither changes the result of a `seed`.
    """
    system = System(project, diagram, failed=failed, working=working)
    return simulate_system(system, time, runs, seed, crews, jobs, executor)


def simulate_system(
    system: System,
    time: float | None = None,
    runs: int = RUNS,
    seed: int = 0,
    crews: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> Simulation:
    """The system's budget is told of the progress, and can cancel."""
    project = system.project
    time = checked_time(project.mission_time if time is None else time, tr("The time"))
    if time < 1 / limits.TIME:
        raise InputError(tr("The time of a simulation must be greater than 0."))
    runs = checked_count(runs, tr("The number of runs"), 1, MOST_RUNS)
    seed = checked_count(seed, tr("The seed"), 0, _MOST_SEED)
    if crews is not None:
        crews = checked_count(crews, tr("The number of crews"), 1, limits.GROUP_UNITS)
    if jobs is not None:
        most = _MOST_WORKERS if executor else MOST_JOBS
        jobs = checked_count(jobs, tr("The number of jobs"), 1, most)
    found = simulated(system, time, crews or project.crews)
    # The squares of costs near the largest float overflow, and then their intervals are NaN.
    with np.errstate(over="ignore", invalid="ignore"):
        try:
            job = Job(found.model, found.workload, runs, seed)
            tally = run_job(job, jobs, executor, system.budget)
        except EndlessError:
            raise TooComplexError(f"{tr('A run does not end.')} {too_many_events()}") from None
        return result_of(found, tally, time, project.time_unit, seed)
