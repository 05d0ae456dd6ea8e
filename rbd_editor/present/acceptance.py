"""Presents an acceptance test, with its true risks and its operating characteristic."""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.design.rounding import rounded
from rbd_editor.lifedata.acceptance import Acceptance, acceptance_for, qualities
from rbd_editor.lifedata.sequential import SequentialPlan
from rbd_editor.lifedata.single_plans import FixedPlan, SamplingPlan, fixed_plan
from rbd_editor.model.project import Project
from rbd_editor.model.studies.demonstrating import AcceptanceStudy
from rbd_editor.present.demonstration import at_least
from rbd_editor.present.findings import Findings
from rbd_editor.present.quantities import percent, quantity, with_unit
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
from rbd_editor.present.sequential import (
    chart,
    course_notes,
    decision_table,
    lines_note,
    verdict_note,
)

_POINTS = 81


def acceptance_findings(project: Project, study: AcceptanceStudy, budget: Budget) -> Findings:
    return Findings(acceptance_sections(study, acceptance_for(study, budget), project.time_unit))


def acceptance_sections(
    study: AcceptanceStudy, result: Acceptance, unit: str = ""
) -> tuple[Section, ...]:
    plan, figures = (
        result.plan,
        Figures((*_plan(study, result, unit), *_risks(study, result, unit))),
    )
    notes = [verdict_note(result.verdict, unit)] if result.verdict else []
    if not result.keeps_risks:
        notes.append(Note(tr("A true risk is greater than the one asked for."), Tone.WARNING))
    curve = Section(tr("Operating characteristic"), _characteristic(study, result, unit))
    if isinstance(plan, SamplingPlan):
        method = Note(tr("The chances are binomial, as for a lot far larger than the sample."))
        return Section(tr("Sampling plan"), (figures, *notes, method)), curve
    if isinstance(plan, FixedPlan):
        method = Note(tr("The failure rate is taken to be constant. Times add up over all units."))
        return Section(tr("Fixed-time test"), (figures, *notes, method)), curve
    assert result.lines
    return (
        Section(tr("Sequential test"), (figures, *notes)),
        Section(tr("Decision chart"), (chart(study, plan, unit), *course_notes(study, unit))),
        curve,
        Section(
            tr("Decision table"),
            (lines_note(study, result.lines, unit), decision_table(plan, unit)),
        ),
    )


def _plan(study: AcceptanceStudy, result: Acceptance, unit: str) -> list[Figure]:
    if isinstance(plan := result.plan, SequentialPlan):
        good, bad = qualities(study)
        fixed = fixed_plan(good, bad, (study.producer_risk, study.consumer_risk)).total_time
        longest = tr("or until failure number {n}", n=len(plan.accept))
        mean = quantity(plan.outcomes([good]).mean_time[0], unit, 4)
        against = tr("at the good MTBF; a fixed-time test takes {time}", time=at_least(fixed, unit))
        return [
            Figure(
                tr("Shortest pass"), at_least(plan.accept[0], unit), tr("with no failure"), True
            ),
            Figure(tr("Longest test"), at_least(plan.accept[-1], unit), longest, True),
            Figure(tr("Mean total time"), mean, against),
        ]
    size = (
        Figure(tr("Sample size n"), str(plan.units), headline=True)
        if isinstance(plan, SamplingPlan)
        else Figure(tr("Total time"), at_least(plan.total_time, unit), headline=True)
    )
    reject = tr("reject at {n}", n=plan.failures + 1)
    return [size, Figure(tr("Failures allowed c"), str(plan.failures), reject, headline=True)]


def _risks(study: AcceptanceStudy, result: Acceptance, unit: str) -> list[Figure]:
    good, bad = (
        tr("a lot of which {share} fail", share=percent(quality))
        if study.plan == "attributes"
        else tr("an MTBF of {mtbf}", mtbf=quantity(quality, unit, 9))
        for quality in qualities(study)
    )
    producer = tr("of rejecting {it}; {risk} asked for", it=good, risk=percent(study.producer_risk))
    consumer = tr("of accepting {it}; {risk} asked for", it=bad, risk=percent(study.consumer_risk))
    return [
        Figure(tr("True producer's risk"), percent(result.producer_risk, 4), producer),
        Figure(tr("True consumer's risk"), percent(result.consumer_risk, 4), consumer),
    ]


def qualities_to_show(study: AcceptanceStudy) -> Array:
    """From beyond the good one to beyond the bad one, both included."""
    low, high = sorted(qualities(study))
    if study.plan == "attributes":
        grid = np.linspace(max(0, 2 * low - high), min(1, 1.5 * high - 0.5 * low), _POINTS)
    else:
        reach = min(math.sqrt(high / low) ** 1.5, 3)
        grid = np.geomspace(low / reach, high * reach, _POINTS)
    apart = np.isclose(grid[:, None], [low, high], rtol=1e-9, atol=0).any(axis=1)
    return np.union1d(grid[~apart], [low, high])


def characteristic(result: Acceptance, x: Array) -> tuple[Array, ...]:
    """The chances of acceptance and of rejection; for a sequential test, its mean time too."""
    if isinstance(result.plan, SequentialPlan):
        return result.plan.outcomes(x)
    return tuple(np.transpose([result.plan.chances(quality) for quality in x.tolist()]))


def _characteristic(study: AcceptanceStudy, result: Acceptance, unit: str) -> tuple[Item, ...]:
    x, (good, bad) = qualities_to_show(study), qualities(study)
    accepted, rejected, *mean_time = characteristic(result, x)
    by_share, chance = study.plan == "attributes", tr("Chance of acceptance")
    label = tr("Share that fails") if by_share else with_unit(tr("True MTBF"), unit)
    wide = not by_share and good > 20 * bad
    dots = (good, 1 - result.producer_risk, tr("good")), (bad, result.consumer_risk, tr("bad"))
    plot = Plot(label, chance, (Line(chance, x, accepted, rejected),), log_x=wide, dots=dots)
    if mean_time:
        name = with_unit(tr("Mean total time"), unit)
        return plot, Plot(label, name, (Line(name, x, mean_time[0]),), log_x=wide)
    between = np.linspace(min(good, bad), max(good, bad), 5)
    shown = np.unique(
        [rounded(x[0], up=False, digits=2), *between, rounded(x[-1], up=True, digits=2)]
    )
    line = Line(chance, shown, *characteristic(result, shown))
    rows = tuple((quantity(quality), line.text_at(i)) for i, quality in enumerate(shown))
    return plot, Table((label, chance), rows, 2)
