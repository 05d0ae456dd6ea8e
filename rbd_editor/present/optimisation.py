"""Presents the best redundancy, with the curve of reliability against cost."""

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_reliability
from rbd_editor.design.optimisation.applying import with_design
from rbd_editor.design.optimisation.blocks import own_law
from rbd_editor.design.optimisation.optimum import optimum_for
from rbd_editor.design.optimisation.result import Curve, Design, Filling, Optimum
from rbd_editor.design.rounding import rounded
from rbd_editor.model.project import Project
from rbd_editor.model.studies.optimisation import OptimisationStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Line, Note, Plot, Section, Table, Tone

_MOST_NAMED, _MOST_STEPS, _TINY_Q = 8, 12, 1e-4


def optimisation_findings(project: Project, study: OptimisationStudy, budget: Budget) -> Findings:
    result = optimum_for(project, study, curve=True, budget=budget)
    text = tr("Draw the design as a diagram")
    if study.diagram:
        text = tr('Put the design into "{name}"', name=study.diagram)
    proposal = Proposal(text, lambda project: with_design(project, study, result))
    sections = optimisation_sections(project, study, result, budget)
    offered = Section(tr("Options considered"), (_options(study, result),))
    return Findings((*sections, offered), proposal)


def optimisation_sections(
    project: Project, study: OptimisationStudy, result: Optimum, budget: Budget | None = None
) -> tuple[Section, ...]:
    title = tr("The cheapest design") if study.target else tr("The most reliable design")
    if not result.proven:
        title = tr("The best design found")
    figures = Figures(_figures(project, study, result, budget))
    notes = [Note(text, Tone.WARNING) for text in (*_warnings(study, result), *result.warnings)]
    sections = [Section(title, (figures, _verdict(study, result), *notes, _table(study, result)))]
    if curve := result.curve:
        items = _curve_note(curve), _plot(study, result, curve), _steps(result, curve)
        sections.append(Section(tr("Reliability against cost"), items))
    return tuple(sections)


def _r(design: Design | Filling) -> str:
    return format_reliability(design.reliability, design.unreliability, 6)


def _figures(
    project: Project, study: OptimisationStudy, result: Optimum, budget: Budget | None
) -> tuple[Figure, ...]:
    about = []
    if study.target:
        about.append(tr("target {r}", r=quantity(study.target, digits=15)))
    if study.diagram:
        r, q = System(project, study.diagram, budget=budget).chances(
            np.array([project.mission_time])
        )
        time = quantity(project.mission_time, project.time_unit)
        about.append(tr("at {time}; now {r}", time=time, r=format_reliability(r[0], q[0], 6)))
    reliability = format_reliability(result.reliability, result.unreliability)
    figures = [
        Figure(tr("Reliability R"), reliability, "; ".join(about), headline=True),
        Figure(tr("Unreliability Q"), quantity(result.unreliability)),
    ]
    for resource in study.resources:
        limit = quantity(resource.limit, resource.unit, 12)
        note = tr("no limit") if resource.limit is None else tr("limit {limit}", limit=limit)
        used = quantity(result.used[resource.name], resource.unit, 12)
        figures.append(Figure(resource.name, used, note))
    return tuple(figures)


def _verdict(study: OptimisationStudy, result: Optimum) -> Note:
    rules = (
        tr("with mixing and at most {n} units in a subsystem", n=result.max_units)
        if study.mix
        else tr("with one option and at most {n} units in a subsystem", n=result.max_units)
    )
    if result.proven:
        return Note(tr("Proven optimal, {rules}.", rules=rules), Tone.GOOD)
    text = tr("NOT PROVEN optimal: the search was cut short, {rules}.", rules=rules)
    if (least := result.least_unreliability or 0) > result.unreliability / 100:
        text += " " + tr("No design has Q below {q}.", q=quantity(rounded(least, up=False)))
    return Note(text, Tone.WARNING)


def _warnings(study: OptimisationStudy, result: Optimum) -> list[str]:
    warnings = []
    if result.capped and result.max_units > 1:
        names = ", ".join(result.capped[:_MOST_NAMED]) + "…" * (len(result.capped) > _MOST_NAMED)
        warnings.append(
            tr("At the most units allowed: {names}. More may give a better design.", names=names)
        )
    if study.target is None and all(resource.limit is None for resource in study.resources):
        warnings.append(tr("Nothing limits the design. Give a limit or a target."))
    if result.reliability == 0:
        warnings.append(tr("No design within the limits can work."))
    if study.diagram and any(
        count and own_law(option)
        for filling in result.fillings
        for option, count in zip(filling.subsystem.options, filling.counts, strict=True)
    ):
        warnings.append(
            tr("An option's own reliability goes into the diagram as a fixed probability.")
        )
    return warnings


def _units(filling: Filling) -> str:
    text = " + ".join(f"{count} × {name}" for name, count in filling.units.items())
    needed = filling.subsystem.needed
    return text if needed == 1 else tr("{units} ({k} needed)", units=text, k=needed)


def _table(study: OptimisationStudy, result: Optimum) -> Table:
    names = [resource.name for resource in study.resources]
    rows = (
        (f.subsystem.name, _units(f), _r(f), *(quantity(float(f.use_of(n)), "", 12) for n in names))
        for f in result.fillings
    )
    first = tr("Block") if study.diagram else tr("Subsystem")
    return Table((first, tr("Units"), "R", *names), tuple(rows), 1 + len(names))


def _options(study: OptimisationStudy, result: Optimum) -> Table:
    names = [resource.name for resource in study.resources]
    rows = (
        (
            *(part.name, option.option, format_reliability(*chances)),
            *(quantity(option.uses.get(name, 0), "", 12) for name in names),
        )
        for part in (filling.subsystem for filling in result.fillings)
        for option, chances in zip(part.options, part.chances, strict=True)
    )
    first = tr("Block") if study.diagram else tr("Subsystem")
    return Table((first, tr("Option"), tr("R of one unit"), *names), tuple(rows), 1 + len(names))


def _curve_note(curve: Curve) -> Note:
    texts = [tr("The best design for each budget, within any other limits.")]
    if not curve.complete:
        texts.append(tr("Only some budgets are shown."))
    elif len(curve.designs) > _MOST_STEPS:
        texts.append(tr("The table lists some of them."))
    if not curve.proven:
        texts.append(tr("These designs are not all proven optimal."))
    return Note(" ".join(texts))


def _plot(study: OptimisationStudy, result: Optimum, curve: Curve) -> Plot:
    """Steps, since money between two designs buys nothing. Q shows where R is too close to 1."""
    points = [(d.used[result.cost], d.reliability, d.unreliability) for d in curve.designs]
    costs, r, q = np.repeat(points, 2, axis=0).T
    resource, target = study.resources[study.cost_place()], study.target
    if in_q := 0 < result.unreliability < _TINY_Q:
        line = Line(tr("Unreliability Q"), costs[1:], np.where(q > 0, q, np.nan)[:-1])
        chosen, target = result.unreliability, target and complement(target)
    else:
        line, chosen = Line(tr("Reliability R"), costs[1:], r[:-1], q[:-1]), result.reliability
    limit = resource.limit
    return Plot(
        f"{resource.name} ({resource.unit})" if resource.unit else resource.name,
        line.label,
        (line,),
        log_y=in_q,
        fit_y=True,
        x_mark=(limit, tr("limit")) if limit and limit <= 2 * costs[-1] else None,
        y_mark=(target, tr("target")) if target else None,
        dots=((result.used[result.cost], chosen, tr("chosen")),),
    )


def _steps(result: Optimum, curve: Curve) -> Table:
    """Of a long curve, steps spread along it, and the chosen one with its neighbours."""
    costs = np.array([design.used[result.cost] for design in curve.designs])
    spread = np.linspace(0, len(costs) - 1, _MOST_STEPS).round()
    near = np.searchsorted(costs, result.used[result.cost]) + np.arange(-2, 3)
    rows = (
        (quantity(costs[place], "", 12), _r(design), quantity(design.unreliability, "", 4))
        for place, design in enumerate(curve.designs)
        if place in spread or place in near
    )
    return Table((result.cost, "R", "Q"), tuple(rows), 3)
