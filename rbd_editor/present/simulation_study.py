"""Runs the simulation of a study, and keeps the last few for the report and for undo."""

from collections import deque

from rbd_editor.analysis.simulation import Simulation, simulate_system
from rbd_editor.analysis.simulation_model import simulated
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.design.subjects import diagram_of
from rbd_editor.model.comparison import same_results
from rbd_editor.model.project import Project
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.sections import Note, Section, Tone
from rbd_editor.present.simulation import simulation_sections

_LONGEST_LIVE_SECONDS = 1.5
_MOST_WARNINGS = 5
_recent: deque[tuple[Project, SimulationStudy, Simulation]] = deque(maxlen=8)


def simulation_findings(project: Project, study: SimulationStudy, budget: Budget) -> Findings:
    system = System(project, diagram_of(project, study).name, budget=budget)
    if not (result := _remembered(project, study)):
        result = simulate_system(system, study.time, study.runs, study.seed, jobs=study.jobs)
        _recent.appendleft((project, study, result))
    first, *rest = simulation_sections(result, of_tree=system.is_tree)
    problems = [p.text for p in system.problems if p.text not in result.warnings][:_MOST_WARNINGS]
    first = Section(first.title, (*first.items, *(Note(text, Tone.WARNING) for text in problems)))
    return Findings((first, *rest))


def is_long(project: Project, study: SimulationStudy, budget: Budget) -> bool:
    """By the events that are expected, not by the clock."""
    time = study.time or project.mission_time
    if not time or _remembered(project, study):
        return False
    system = System(project, diagram_of(project, study).name, budget=budget)
    workload = simulated(system, time, project.crews).workload
    return study.runs * workload.seconds_a_run > _LONGEST_LIVE_SECONDS


def _remembered(project: Project, study: SimulationStudy) -> Simulation | None:
    for old_project, old, result in list(_recent):
        same_inputs = old.replaced(name=study.name, jobs=study.jobs) == study
        if same_inputs and same_results(old_project, project):
            return result
    return None
