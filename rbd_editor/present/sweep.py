"""Presents a parameter sweep, and its solution."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.sweeping import Solution, Sweeper, Swept
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.model.parameters import sweep_in
from rbd_editor.present.quantities import quantity, unit_text
from rbd_editor.present.sections import Line, Note, Plot, Section, Table, Tone

SWEPT_FIGURES = {
    "reliability": mark("Reliability R"),
    "unreliability": mark("Unreliability Q"),
    "mttf": mark("MTTF"),
}


@dataclass(frozen=True)
class SweepView:
    plot: Plot
    solution: Solution | None
    answer: Note | None


def parameter_title(sweeper: Sweeper) -> str:
    sweep, label = sweeper.sweep, sweeper.parameter.label
    if sweep.block:
        block = sweeper.system.diagram.by_id().get(sweep.block)
        return f"{block.label if block else sweep.block}: {label}"
    return f"{tr('Law {name}', name=sweep.law)}: {label}" if sweep.law else label


def _unit(sweeper: Sweeper) -> str:
    return unit_text(sweeper.parameter.dimension, sweeper.system.project.time_unit)


def _axis_title(sweeper: Sweeper) -> str:
    return parameter_title(sweeper) + (f" ({_unit(sweeper)})" if _unit(sweeper) else "")


def _target(sweeper: Sweeper) -> tuple[float, str] | None:
    """The target on the plot's scale, and in words."""
    if (goal := sweeper.goal()) is None:
        return None
    if sweeper.sweep.figure == "mttf":
        return goal, f"{tr('MTTF')} = {quantity(goal, sweeper.system.project.time_unit)}"
    q = 1 / (1 + goal)
    r = 1 - q if goal > 1 else goal * q
    if sweeper.sweep.figure == "reliability":
        return r, f"R = {format_reliability(r, q)}"
    return q, f"Q = {quantity(q)}"


def solution_note(sweeper: Sweeper, solution: Solution) -> Note:
    target = _target(sweeper)
    if solution.value is None or not target:
        return Note(solution.reason, Tone.WARNING)
    value = quantity(solution.value, _unit(sweeper), 9)
    text = tr(
        "{parameter} = {value} meets {target}.",
        parameter=parameter_title(sweeper),
        value=value,
        target=target[1],
    )
    return Note(text if sweeper.system.exact else f"{text} {tr('This rests on an estimate.')}")


def sweep_view(sweeper: Sweeper) -> SweepView:
    swept, figure, target = sweeper.run(), sweeper.sweep.figure, _target(sweeper)
    y, label = getattr(swept, figure), tr(SWEPT_FIGURES[figure])
    label = label if sweeper.system.exact else tr("{figure} (estimated)", figure=label)
    x, unit = swept.values, sweeper.system.project.time_unit
    plot = Plot(
        _axis_title(sweeper),
        f"{label} ({unit})" if figure == "mttf" else label,
        (Line(label, x, y, swept.unreliability if figure == "reliability" else None),),
        log_x=len(x) > 2 and not sweeper.parameter.counts and x[-1] - x[-2] > 2 * (x[1] - x[0]),
        log_y=figure == "unreliability" and bool(np.any(y > 0)),
        y_limit=None if figure == "mttf" else 1,
        fit_y=True,
        whole_x=bool(sweeper.parameter.counts),
        x_mark=(sweeper.present, tr("now")),
        y_mark=(target[0], tr("target")) if target else None,
    )
    solution = sweeper.solve() if target else None
    return SweepView(plot, solution, solution_note(sweeper, solution) if solution else None)


def sweep_table(sweeper: Sweeper, swept: Swept) -> Section:
    headings = [_axis_title(sweeper), "R", "Q"]
    columns = [
        [quantity(value, digits=9) for value in swept.values],
        list(map(format_reliability, swept.reliability, swept.unreliability)),
        list(map(quantity, swept.unreliability)),
    ]
    if swept.mttf is not None:
        headings.append(f"{tr('MTTF')} ({sweeper.system.project.time_unit})")
        columns.append(list(map(quantity, swept.mttf)))
    table = Table(tuple(headings), tuple(zip(*columns, strict=True)), len(headings) - 1)
    return Section(tr("Sweep"), (table,))


def sweep_section(system: System) -> Section | None:
    """The sweep that the project holds, if any."""
    if not (sweep := sweep_in(system.project, system.diagram)):
        return None
    try:
        view = sweep_view(Sweeper(system, sweep))
    except InputError as error:
        return Section(tr("Sweep"), (Note(str(error), Tone.WARNING),))
    return Section(tr("Sweep"), (view.plot, view.answer) if view.answer else (view.plot,))
