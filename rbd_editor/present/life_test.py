"""Presents the MTBF that a life test shows, with its working."""

import math
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.design.rounding import rounded
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.lifedata.life_test import LifeTest, Limits, life_test_for
from rbd_editor.lifedata.tails import lower_tail
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_tests import FailureTime, LifeTestStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.limits_table import limits_row, limits_table, reliability_row
from rbd_editor.present.new_life import offering
from rbd_editor.present.quantities import ABSENT, percent, quantity, with_unit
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

_MOST_TIMES_LISTED = 100


def life_test_findings(project: Project, study: LifeTestStudy, budget: Budget) -> Findings:
    result, unit = life_test_for(study), project.time_unit
    sections = life_test_sections(study, result, study.time or project.mission_time, unit)
    if study.use == "estimate" and result.mtbf:
        mean = rounded(result.mtbf, up=False, digits=6)
        what = tr("the estimated MTBF, {mtbf}", mtbf=quantity(mean, unit))
    else:
        mean = rounded(result.lower, up=False, digits=6)
        what = tr("the lower limit of the MTBF, {mtbf}", mtbf=quantity(mean, unit))
    return offering(sections, project, study, Exponential(mean=mean), what)


def life_test_sections(
    study: LifeTestStudy, result: LifeTest, time: float | None, unit: str = ""
) -> tuple[Section, ...]:
    level = percent(result.confidence)
    figures = (
        Figure(tr("MTBF"), quantity(result.mtbf, unit), headline=True)
        if result.mtbf
        else Figure(tr("MTBF"), ABSENT, tr("with no failure there is only a lower limit")),
        Figure(
            tr("At least"),
            quantity(result.lower, unit),
            tr("with {level} confidence", level=level),
            headline=True,
        ),
        Figure(tr("Total time"), quantity(result.total_time, unit, 9), _plan(study, result)),
        Figure(tr("Failures"), str(result.failures)),
    )
    notes = [Note(text, Tone.WARNING) for text in result.warnings]
    return (
        Section(tr("Life test"), (Figures(figures), *notes)),
        Section(
            tr("Limits with {level} confidence", level=level),
            (_limits(result, time, unit), _plot(result, time, unit)),
        ),
        Section(tr("Working"), (_working(study, result, unit), *_remarks(study))),
    )


def _plan(study: LifeTestStudy, result: LifeTest) -> str:
    end = tr("ended by time") if result.terminated == "time" else tr("ended at a failure")
    if study.units is None:
        return end
    return f"{end}, {tr('with replacement') if study.replace else tr('without replacement')}"


def _limits(result: LifeTest, time: float | None, unit: str) -> Table:
    mean = Limits(result.mtbf, result.lower, result.interval)
    rows = [
        limits_row(with_unit(tr("MTBF"), unit), "≥", mean),
        limits_row(with_unit(tr("Failure rate"), unit and f"/{unit}"), "≤", result.rate),
    ]
    if time:
        chances = result.reliability(time), result.unreliability(time)
        rows.append(reliability_row(f"R({quantity(time, unit)})", *chances))
    return limits_table(rows, tr("Estimate"))


def _plot(result: LifeTest, time: float | None, unit: str) -> Plot:
    reach = 2 * (result.mtbf or result.lower)
    times = np.linspace(0, min(max(reach, 1.1 * (time or 0)), 3 * reach), 161)

    def line(label: str, mean: float) -> Line:
        return Line(label, times, np.exp(-times / mean), -np.expm1(-times / mean))

    lines = [line(tr("Estimate"), result.mtbf)] if result.mtbf else []
    low, high = (np.exp(-times / mean) for mean in result.interval)
    return Plot(
        with_unit(tr("Time"), unit),
        tr("Reliability"),
        (*lines, line(tr("One-sided limit"), result.lower)),
        x_mark=(time, quantity(time, unit)) if time else None,
        band=Band(tr("Two-sided interval"), times, low, high),
    )


def _working(study: LifeTestStudy, result: LifeTest, unit: str) -> Table:
    twice, r = 2 * result.total_time, result.failures
    rows = [(tr("Total time T"), *_sum(study), quantity(result.total_time, unit, 9))]
    if result.mtbf:
        numbers = f"{quantity(result.total_time, digits=9)} / {r}"
        rows.append((tr("MTBF"), "T / r", numbers, quantity(result.mtbf, unit)))
    freedom = ("2r + 2", 2 * r + 2) if result.terminated == "time" else ("2r", 2 * r)
    below, above = lower_tail(result.confidence)
    for label, symbol, level, (formula, degrees), value in (
        (tr("One-sided limit"), "C", result.confidence, freedom, result.lower),
        (tr("Two-sided, from"), "(1 + C)/2", above, freedom, result.interval[0]),
        (tr("Two-sided, to"), "(1 − C)/2", below, ("2r", 2 * r), result.interval[1]),
    ):
        if math.isfinite(value):
            chi = f"χ²({quantity(level, digits=15)}; {degrees}) = {quantity(twice / value)}"
            rows.append((label, f"2T / χ²({symbol}; {formula})", chi, quantity(value, unit)))
    return Table((tr("Figure"), tr("Formula"), tr("With"), tr("Value")), tuple(rows), 1)


def _sum(study: LifeTestStudy) -> tuple[str, str]:
    if study.units is None:
        return tr("as given"), ""
    times = [row.time for row in study.failure_times]
    end = quantity(study.duration or max(times), digits=9)
    if study.replace:
        return tr("n · end"), f"{study.units} · {end}"
    failed = quantity(math.fsum(times), digits=9)
    return tr("Σ t + (n − r) · end"), f"{failed} + ({study.units} − {len(times)}) · {end}"


def _remarks(study: LifeTestStudy) -> list[Note]:
    texts = [tr("The failure rate is taken to be constant. χ²(p; ν) has the chance p below it.")]
    if study.duration and not study.replace:
        texts.append(tr("For a test ended by time without replacement the limits are approximate."))
    return [Note(" ".join(texts + listed(study.failure_times)))]


def listed(failures: Sequence[FailureTime]) -> list[str]:
    """So that a report holds the inputs."""
    if not 0 < len(failures) <= _MOST_TIMES_LISTED:
        return []
    times = (quantity(time, digits=9) for time in sorted(row.time for row in failures))
    return [tr("Times of failure: {times}.", times=", ".join(times))]
