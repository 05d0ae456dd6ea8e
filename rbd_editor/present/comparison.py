"""Presents several designs side by side, with their curves and where those cross."""

import math
from collections.abc import Mapping

import numpy as np

from rbd_editor.analysis.curves import changes_with_time, natural_end
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.design.candidates import candidates_in, whole_designs
from rbd_editor.design.comparison import Comparison, Design, Span, comparison_of
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import ComparisonStudy
from rbd_editor.model.subdiagrams import move_diagram
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import (
    Figure,
    Figures,
    Item,
    Line,
    Note,
    Plot,
    Section,
    Table,
    Tone,
)

_POINTS = 201
_MOST_WARNINGS = 12


def comparison_findings(project: Project, study: ComparisonStudy, budget: Budget) -> Findings:
    names = whole_designs(project) if study.designs is None else study.designs
    chosen = candidates_in(project, names, study.with_baseline, budget)
    systems = {name: system for name, system in chosen.items() if not system.faults}
    notes = [
        Note(tr('"{name}" is left out. {why}', name=name, why=system.faults[0].text), Tone.WARNING)
        for name, system in chosen.items()
        if system.faults
    ]
    if len(systems) < 2:
        return Findings((Section(tr("Nothing to compare yet"), (*notes, _advice(project))),))
    result = comparison_of(systems)
    first, *rest = comparison_sections(result, _plots(result, systems))
    sections = Section(first.title, (*first.items, *notes)), *rest
    drawn = [diagram.name for diagram in project.diagrams if diagram.name in result.best]
    if not drawn:
        return Findings(sections)
    text = tr('Make "{name}" the system', name=drawn[0])
    return Findings(sections, Proposal(text, lambda project: move_diagram(project, drawn[0], 0)))


def _advice(project: Project) -> Note:
    if len(project.diagrams) + bool(project.baseline) > 1:
        return Note(tr("Tick two or more designs that have a result."))
    return Note(
        tr(
            "The project has only one diagram. To get a second, go to the diagram's tab, choose "
            "Diagram > Duplicate Diagram and change the copy. Or choose Analyse > Pin as Baseline "
            "there, and change the diagram itself."
        )
    )


def comparison_sections(result: Comparison, plots: tuple[Plot, ...] = ()) -> tuple[Section, ...]:
    when = quantity(result.time, result.time_unit)
    best: Item = Figures((Figure(tr("Best at {time}", time=when), result.best[0], headline=True),))
    if len(result.best) > 1:
        names = ", ".join(result.best)
        best = Note(tr("The best at {time} cannot be told apart: {names}.", time=when, names=names))
    notes = [Note(text, Tone.WARNING) for text in result.warnings[:_MOST_WARNINGS]]
    if len(result.warnings) > _MOST_WARNINGS:
        notes.append(Note(tr("Each diagram's own results list more warnings."), Tone.WARNING))
    return (
        Section(tr("Compare designs"), (best, _table(result), *notes)),
        *([Section(tr("Curves"), plots)] if plots else []),
        Section(tr("Which is best when"), _spans(result)),
    )


def _table(result: Comparison) -> Table:
    repaired = any(design.availability is not None for design in result.designs.values())

    def row(name: str, design: Design) -> tuple[str, ...]:
        up, down = design.availability, design.unavailability
        cells = [
            format_reliability(design.reliability, design.unreliability),
            *map(quantity, (design.unreliability, design.mttf, design.b10)),
            *[ABSENT if up is None or down is None else format_reliability(up, down)] * repaired,
        ]
        if design.exact:
            return name, *cells
        marked = (cell if cell == ABSENT else f"≈ {cell}" for cell in cells)
        return tr("{name} (estimate)", name=name), *marked

    unit = result.time_unit
    headings = ["R", "Q", f"{tr('MTTF')} ({unit})", f"B10 ({unit})"]
    headings += [tr("Steady availability")] * repaired
    rows = tuple(row(name, design) for name, design in result.designs.items())
    return Table((tr("Design"), *headings), rows, numeric_columns=len(headings))


def _spans(result: Comparison) -> tuple[Item, ...]:
    unit = result.time_unit
    if not result.crossings:
        best = result.spans[0].best
        if len(best) == len(result.designs):
            return (Note(tr("The curves cannot be told apart at any time.")),)
        names = " = ".join(best)
        if not all(design.exact for design in result.designs.values()):
            return (Note(tr("No crossing was found. Never surely beaten: {names}.", names=names)),)
        return (Note(tr("The curves never cross. Best at all times: {names}.", names=names)),)
    levels = {
        (c.time, c.after): format_reliability(c.reliability, c.unreliability, 6)
        for c in result.crossings
    }

    def row(span: Span) -> tuple[str, ...]:
        # A late span may hold only where nothing works any more.
        near = (
            text
            for (t, name), text in levels.items()
            if name in span.best and math.isclose(t, span.start)
        )
        times = (quantity(time, digits=9) for time in (span.start, span.end))
        return " = ".join(span.best), *times, next(near, ABSENT)

    times = tr("From ({unit})", unit=unit), tr("To ({unit})", unit=unit)
    spans = Table((tr("Best"), *times, tr("R at the start")), tuple(map(row, result.spans)), 3)
    crossings = Table(
        (tr("Better before"), tr("Better after"), tr("Time ({unit})", unit=unit), "R"),
        tuple(
            (
                crossing.before,
                crossing.after,
                quantity(crossing.time, digits=9)
                if crossing.exact
                else f"≈ {quantity(crossing.time)}",
                levels[crossing.time, crossing.after],
            )
            for crossing in result.crossings
        ),
        numeric_columns=2,
    )
    return spans, Note(tr("Where two curves cross:")), crossings


def _plots(result: Comparison, systems: Mapping[str, System]) -> tuple[Plot, ...]:
    """R on plain axes, and Q on logarithmic ones, which part the curves where all R are near 1."""
    if not any(map(changes_with_time, systems.values())):
        return ()
    ends = sorted(natural_end(s) for s in systems.values() if changes_with_time(s))
    # One long-lived design must not squeeze the others into the first pixels.
    end = min(ends[-1], 10 * ends[0])
    early = [c.time for c in result.crossings if c.unreliability > 1e-15 and c.reliability > 0.01]
    end = max(end, *(1.15 * time for time in early), 0)
    start = min(end / 1e3, result.time / 10 or math.inf, *(time / 3 for time in early if time))

    def plot(times: Array, log: bool) -> Plot:
        marked = [c for c in result.crossings if times[0] < c.time < times[-1]]
        times = np.union1d(times, [c.time for c in marked])
        curves = {name: system.chances(times) for name, system in systems.items()}
        return Plot(
            tr("Time ({unit})", unit=result.time_unit),
            tr("Unreliability Q") if log else tr("Reliability R"),
            tuple(
                Line(name, times, q) if log else Line(name, times, r, q)
                for name, (r, q) in curves.items()
            ),
            log_x=log,
            log_y=log,
            y_limit=1,
            fit_y=not log,
            x_mark=(result.time, tr("mission")),
            dots=tuple((c.time, c.unreliability if log else c.reliability, "") for c in marked),
        )

    return plot(np.linspace(0, end, _POINTS), False), plot(np.geomspace(start, end, _POINTS), True)
