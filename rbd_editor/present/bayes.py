"""Presents a prior and its posterior."""

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.design.rounding import rounded
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.lifedata.bayes import Bayes, bayes_for
from rbd_editor.lifedata.beliefs import Belief, ChanceBelief, RateBelief
from rbd_editor.model.project import Project
from rbd_editor.model.studies.bayes import BayesStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.limits_table import Row, limits_row, limits_table, reliability_row
from rbd_editor.present.new_life import offering
from rbd_editor.present.quantities import percent, quantity, with_unit
from rbd_editor.present.sections import (
    Band,
    Figure,
    Figures,
    Line,
    Note,
    Plot,
    Section,
    Table,
    Tone,
)

# Nearer to 1 than this, an axis of reliability could not be read.
_LEAST_SHOWN_AS_R = 1e-3


def bayes_findings(project: Project, study: BayesStudy, budget: Budget) -> Findings:
    result, unit = bayes_for(study), project.time_unit
    found = result.rate or result.unreliability
    assert found and found.estimate
    value = rounded(found.limit if study.use == "limit" else found.estimate, up=True, digits=6)
    law: Law
    if result.rate:
        law = Exponential(rate=max(value, 1e-300))
        what = tr("the constant failure rate {rate}", rate=quantity(value, f"/{unit}"))
    else:
        law = Fixed(unreliability=value)
        what = tr("the fixed reliability {r}", r=format_reliability(*law.fixed_chances()))
    return offering(bayes_sections(result, unit), project, study, law, what)


def bayes_sections(result: Bayes, unit: str = "") -> tuple[Section, ...]:
    level = percent(result.confidence)
    beliefs = {tr("Posterior"): result.posterior}
    if not (isinstance(result.prior, RateBelief) and result.prior.time == 0):
        beliefs[tr("Prior")] = result.prior
    rows = [_row(name, belief, result.confidence, unit) for name, belief in beliefs.items()]
    notes = [Note(text, Tone.WARNING) for text in result.warnings]
    return (
        Section(tr("Bayesian update"), (Figures(_figures(result, unit)), *notes)),
        Section(
            tr("Limits with {level} credibility", level=level),
            (limits_table(rows, tr("Mean")), _plot(result, beliefs, unit)),
        ),
        Section(tr("Working"), _working(result, unit)),
    )


def _figures(result: Bayes, unit: str) -> tuple[Figure, ...]:
    mean = tr("the posterior's mean")
    level = tr("with {level} credibility", level=percent(result.confidence))
    if (rate := result.rate) and rate.estimate:
        per = unit and f"/{unit}"
        return (
            Figure(tr("Failure rate"), quantity(rate.estimate, per), mean, headline=True),
            Figure(tr("At most"), quantity(rate.limit, per), level, headline=True),
            Figure(tr("MTBF"), quantity(1 / rate.estimate, unit), tr("1 / the mean rate")),
        )
    r, q = result.reliability, result.unreliability
    assert r and q and r.estimate and q.estimate
    return (
        Figure(tr("Reliability"), format_reliability(r.estimate, q.estimate, 6), mean, True),
        Figure(tr("At least"), format_reliability(r.limit, q.limit, 6), level, True),
        Figure(tr("Unreliability"), quantity(q.estimate)),
    )


def _row(name: str, belief: Belief, confidence: float, unit: str) -> Row:
    if isinstance(belief, RateBelief):
        return limits_row(
            with_unit(f"{name} λ", unit and f"/{unit}"), "≤", belief.limits(confidence)
        )
    return reliability_row(f"{name} R", belief.reliability(confidence), belief.limits(confidence))


def _plot(result: Bayes, beliefs: dict[str, Belief], unit: str) -> Plot:
    found = result.rate or result.unreliability
    assert found
    spans = [(b.quantile((0.002, 0.998)), b.quantile((0.99, 0.01))) for b in beliefs.values()]
    low, high = spans[0]
    # A vague prior must not squeeze the posterior into a line.
    reach = 3 * (high - low)
    start, end = max(np.min(spans), low - reach), min(np.max(spans), high + reach)
    end = max(end, found.interval[1])
    start = min(start if start > end / 20 else 0, found.interval[0])
    x = np.union1d(np.linspace(start, end, 400), found.interval)
    with np.errstate(all="ignore"):
        heights = np.array([belief.density(x) for belief in beliefs.values()])
    # Nor may a density that is infinite at an end flatten the rest.
    inner = heights[:, 4:-4]
    heights[~(heights <= 1.2 * inner[np.isfinite(inner)].max(initial=0))] = np.nan
    inside = (x >= found.interval[0]) & (x <= found.interval[1])
    label = (
        with_unit(tr("Failure rate"), unit and f"/{unit}") if result.rate else tr("Unreliability")
    )
    if not result.rate and end > _LEAST_SHOWN_AS_R:
        label, x, heights, inside = tr("Reliability"), 1 - x[::-1], heights[:, ::-1], inside[::-1]
    lines = tuple(Line(name, x, y) for name, y in zip(beliefs, heights, strict=True))
    band = Band(tr("Two-sided interval"), x[inside], 0 * x[inside], heights[0, inside])
    return Plot(label, tr("Density"), lines, band=band)


def _working(result: Bayes, unit: str) -> tuple[Table, Note]:
    def weights(belief: Belief) -> tuple[float, float]:
        return belief.failures, belief.successes if isinstance(
            belief, ChanceBelief
        ) else belief.time

    parts = {
        tr("Prior"): weights(result.prior),
        tr("Test"): result.test,
        tr("Posterior"): weights(result.posterior),
    }
    rows = tuple((name, *(quantity(w, digits=9) for w in both)) for name, both in parts.items())
    if result.rate:
        heading = with_unit(tr("Time"), unit)
        text = tr(
            "The gamma law of the constant rate has the failures as shape, and the time as rate."
        )
    else:
        heading = tr("Successes")
        text = tr("The beta law of R has the successes and the failures as its parameters.")
    return Table((tr("Source"), tr("Failures"), heading), rows, 2), Note(text)
