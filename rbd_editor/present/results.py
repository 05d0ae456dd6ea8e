"""The results that a project asks for, as the Results dock and the report show them."""

import math
from collections.abc import Sequence

from rbd_editor.analysis.coherence import coherence_warning
from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.life import life_of, mean_residual_life
from rbd_editor.analysis.problems import Problem
from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.model.state_model import StateModel
from rbd_editor.present.band import band_notes
from rbd_editor.present.baseline import baseline_section
from rbd_editor.present.life import life_figure, life_section
from rbd_editor.present.mission import bounds_notes, figures_at, mission_section, verdict
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Figure, Figures, Note, Section, Tone
from rbd_editor.present.what_if import what_if_notes


def summary_section(system: System) -> Section:
    project, result, life = system.project, evaluate_system(system), life_of(system)
    unit, required = project.time_unit, system.required
    figures = [
        Figure(tr("Mission time"), quantity(project.mission_time, unit, 8)),
        *figures_at(result, 0, unit)[:2],
        life_figure(life, "mttf", unit),
    ]
    if has_repair(system):
        figures.append(_steady_figure(system))
    if required is None:
        figures.append(Figure(tr("Verdict"), ABSENT, tr("No requirement is set.")))
    count = len(system.problems)
    figures.append(Figure(tr("Warnings"), str(count), tr("Listed at the end.") * bool(count)))
    return Section(
        tr("Summary"),
        (
            *headlines(system, result),
            Figures(tuple(figures)),
            *band_notes(system),
            *repair_reminder(system),
        ),
    )


def _steady_figure(system: System) -> Figure:
    from rbd_editor.analysis.availability import steady_of

    label = tr("Steady availability")
    try:
        run = steady_of(system)
    except RbdError:
        return Figure(label, ABSENT, tr("It has no exact method."))
    about = "≈ " * bool(run.unavailability_bounds)
    value = about + format_reliability(run.availability, run.unavailability)
    return Figure(label, value, tr("inherent: repair only"))


def repair_reminder(system: System) -> list[Note]:
    """For one who has given a repair law, and sees no figure move."""
    if isinstance(system.diagram, StateModel) or not has_repair(system):
        return []
    if not system.coherent:
        return [Note(tr("Q leaves out repair: see Availability."))]
    if system.is_tree:
        return [Note(tr("Q and the life figures leave out repair: see Availability."))]
    return [Note(tr("R and the life figures leave out the repair of blocks: see Availability."))]


def headlines(system: System, result: Evaluation) -> list[Note]:
    """The verdicts, and what must be known before the figures are trusted."""
    project = system.project
    notes = bounds_notes(result, project.time_unit)
    if not system.coherent:
        notes.append(Note(coherence_warning(system.nest), Tone.WARNING))
    if system.is_part:
        text = tr('These figures are of the subdiagram "{name}" alone.', name=system.diagram.name)
        notes.append(Note(text))
    if (required := system.required) is not None:
        notes.append(verdict(result, required, project.time_unit))
        if project.age is not None:
            try:
                notes.append(
                    verdict(evaluate_system(system, age=project.age), required, project.time_unit)
                )
            except InputError as error:
                notes.append(Note(str(error), Tone.BAD))
    notes += what_if_notes(system)
    if problems := [problem for problem in system.problems if not problem.what_if]:
        text = tr_n(
            "Warning: {first}",
            "{n} warnings. The first: {first}",
            len(problems),
            first=problems[0].text,
        )
        notes.append(Note(text, Tone.WARNING))
    return notes


def life_sections(system: System) -> list[Section]:
    project = system.project
    asked = [] if project.life_reliability is None else [project.life_reliability]
    life = life_of(system, asked)
    optional = baseline_section(system, life), age_section(system)
    return [life_section(life, project.time_unit), *filter(None, optional)]


def age_section(system: System) -> Section | None:
    unit, age = system.project.time_unit, system.project.age
    if age is None:
        return None
    try:
        result = evaluate_system(system, age=age)
    except InputError as error:
        return Section(tr("Age"), (Note(str(error), Tone.WARNING),))
    if system.horizon < math.inf:
        residual, reason = None, tr("The simulation ends too soon.")
    else:
        residual = mean_residual_life(system, age)
        reason = tr("The integral diverges.") if residual is None else ""
    extra = (Figure(tr("Mean residual life"), quantity(residual, unit), reason),)
    section = mission_section(result, unit, system.required, extra)
    return Section(section.title, (*bounds_notes(result, unit), *section.items))


def warnings_section(problems: Sequence[Problem], most: int = 200) -> Section:
    notes = [Note(problem.text, Tone.WARNING) for problem in problems[:most]]
    if more := len(problems[most:]):
        notes.append(Note(tr_n("There is {n} more warning.", "There are {n} more warnings.", more)))
    return Section(tr("Warnings"), tuple(notes))
