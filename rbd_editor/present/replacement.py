"""Presents the best age of replacement, with its cost curve."""

import math

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.design.replacement import Replacement, replacement_for
from rbd_editor.design.rounding import rounded
from rbd_editor.design.subjects import diagram_of, maintained_block, with_maintenance
from rbd_editor.model.project import Project
from rbd_editor.model.studies.planning import ReplacementStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.law_text import law_text
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Line, Note, Plot, Section, Tone

_SLIGHT_SAVING = 0.01


def replacement_findings(project: Project, study: ReplacementStudy, budget: Budget) -> Findings:
    result, unit = replacement_for(project, study), project.time_unit
    if study.block is None:
        assert study.life
        law = Note(tr("Life law: {law}", law=law_text(study.life, project)))
        first, *rest = replacement_sections(result, unit)
        return Findings((Section(first.title, (*first.items, law)), *rest))
    diagram = diagram_of(project, study)
    block = maintained_block(project, diagram, study.block)
    sections = replacement_sections(result, unit, block.label)
    if result.age:
        every = rounded(result.age, up=False)
        text = tr(
            'Replace "{name}" at the age of {age}', name=block.label, age=quantity(every, unit)
        )
    elif block.maintenance and block.maintenance.every:
        every, text = None, tr('Stop the planned replacement of "{name}"', name=block.label)
    else:
        return Findings(sections)

    def apply(project: Project) -> Project:
        return with_maintenance(project, diagram.name, block.id, every=every, policy="age")

    return Findings(sections, Proposal(text, apply))


def replacement_sections(
    result: Replacement, unit: str = "", block: str = ""
) -> tuple[Section, ...]:
    title = tr('Replacing "{name}"', name=block) if block else tr("Age of replacement")
    notes = [Note(text, Tone.WARNING) for text in (*_verdict(result), *result.warnings)]
    return (
        Section(title, (Figures(_figures(result, unit)), *notes)),
        Section(tr("Cost curve"), (_plot(result, unit),)),
    )


def _figures(result: Replacement, unit: str) -> tuple[Figure, ...]:
    per = unit and f"/{unit}"
    costs = tr(
        "for one unit; a planned replacement costs {planned}, a failure {failure}",
        planned=quantity(result.preventive_cost, digits=9),
        failure=quantity(result.failure_cost, digits=9),
    )
    age = quantity(result.age, unit) if result.age else tr("none: run to failure")
    figures = [
        Figure(tr("Best age"), age, headline=True),
        Figure(tr("Cost"), quantity(result.cost, per), costs),
    ]
    if result.age:
        cycle = quantity(result.mean_time_between_replacements, unit)
        figures += [
            Figure(tr("Cost if run to failure"), quantity(result.run_to_failure_cost, per)),
            Figure(tr("Saving"), _percent(result.saving)),
            Figure(tr("Units that fail first"), _percent(result.failed_first)),
            Figure(tr("Mean time in service"), cycle),
        ]
    figures.append(Figure(tr("MTTF"), quantity(result.mttf, unit)))
    if result.present_age:
        plan = tr("replaced at {age}", age=quantity(result.present_age, unit))
        figures.append(Figure(tr("Cost at present"), quantity(result.present_cost, per), plan))
    return tuple(figures)


def _percent(share: float) -> str:
    return quantity(100 * share, "%", 4)


def _verdict(result: Replacement) -> list[str]:
    if result.age:
        slight = tr("The saving is slight: running to failure costs nearly the same.")
        return [slight] if result.saving < _SLIGHT_SAVING else []
    if result.failure_cost <= result.preventive_cost:
        return [tr("Replacing early never pays: a failure costs no more than a replacement.")]
    if math.isinf(result.mttf):
        return [tr("Replacing early never pays: the mean life is endless.")]
    return [tr("Replacing early never pays: at these costs, the unit does not wear out enough.")]


def _plot(result: Replacement, unit: str) -> Plot:
    # The curve starts at infinity, which would flatten the part that matters.
    ceiling = max(1.6 * result.run_to_failure_cost, 2.5 * result.costs.min())
    costs = np.where(result.costs <= ceiling, result.costs, np.nan)
    dots = [(result.age, result.cost, tr("best"))] if result.age else []
    age, cost = result.present_age, result.present_cost
    crowded = age and result.age and abs(age - result.age) < 0.05 * result.ages[-1]
    if age and cost and cost <= ceiling and age <= result.ages[-1] and not crowded:
        dots.append((age, cost, tr("present")))
    return Plot(
        tr("Age of replacement ({unit})", unit=unit) if unit else tr("Age of replacement"),
        tr("Cost per {unit}", unit=unit) if unit else tr("Cost"),
        (Line(tr("Cost"), np.append(0, result.ages), np.append(np.nan, costs)),),
        fit_y=bool(result.age),
        y_mark=(result.run_to_failure_cost, tr("run to failure")),
        dots=tuple(dots),
    )
