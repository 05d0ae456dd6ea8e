"""Presents the test that demonstrates a target, and the chance of passing it."""

import contextlib

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.rounding import rounded
from rbd_editor.lifedata.demonstration import (
    Demonstration,
    chances,
    demonstration_for,
    target_hazard,
)
from rbd_editor.model.project import Project
from rbd_editor.model.studies.demonstrating import DemonstrationStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.quantities import percent, quantity, with_unit
from rbd_editor.present.sections import Figure, Figures, Line, Note, Plot, Section, Table

_ROWS = 7


def demonstration_findings(project: Project, study: DemonstrationStudy, budget: Budget) -> Findings:
    if study.reliability and study.time is None and project.mission_time:
        study = study.replaced(time=project.mission_time)
    return Findings(demonstration_sections(study, demonstration_for(study), project.time_unit))


def demonstration_sections(
    study: DemonstrationStudy, result: Demonstration, unit: str = ""
) -> tuple[Section, ...]:
    figures = Figures(_figures(study, result, unit))
    return (
        Section(tr("Demonstration test"), (figures, Note(_method(study)))),
        Section(
            tr("Chance of passing, and other plans"),
            (_plot(study, result, unit), _other_plans(study, result, unit)),
        ),
    )


def at_least(time: float | None, unit: str = "") -> str:
    """A time that must be reached, so rounded up."""
    return quantity(time and rounded(float(f"{time:.12g}"), up=True, digits=6), unit)


def _figures(study: DemonstrationStudy, result: Demonstration, unit: str) -> tuple[Figure, ...]:
    figures = []
    if result.units:
        figures.append(Figure(tr("Units"), str(result.units), headline=study.units is None))
    if result.test_time:
        each = at_least(result.test_time, unit)
        figures.append(Figure(tr("Test time"), each, tr("each"), study.units is not None))
    if result.total_time:
        figures.append(
            Figure(tr("Total time"), at_least(result.total_time, unit), "", bool(study.mtbf))
        )
    if study.mtbf:
        target = f"{tr('MTBF')} ≥ {quantity(study.mtbf, unit, 9)}"
    else:
        symbol = f"R({quantity(study.time, unit)})" if study.time else "R"
        target = f"{symbol} ≥ {quantity(study.reliability, digits=15)}"
    digits = max(5, len(percent(study.confidence)) - 2)
    level = tr("with {level} confidence", level=percent(result.confidence, digits))
    return (
        *figures,
        Figure(tr("Failures allowed"), str(result.failures)),
        Figure(tr("A pass shows"), target, level),
        Figure(
            tr("Chance of passing"),
            percent(chances(study, result, 0.5)[0], 4),
            tr("for a product that fails half as often as the target allows"),
        ),
    )


def _method(study: DemonstrationStudy) -> str:
    if study.mtbf:
        return tr(
            "Total time = MTBF · χ²(C; 2c + 2) / 2, for c failures allowed. The failure rate is "
            "taken to be constant, and failed units are replaced."
        )
    rule = tr("At the target, the binomial chance of so few failures is at most 1 − C.")
    if study.shape is None:
        return rule
    weibull = tr(
        "A unit survives the test with R^((test time / target's time)^β). "
        "The result holds only if the shape is truly β = {shape}.",
        shape=quantity(study.shape),
    )
    return f"{rule} {weibull}"


def _plot(study: DemonstrationStudy, result: Demonstration, unit: str) -> Plot:
    spread = 4 / np.sqrt(result.failures + 1)
    if study.mtbf:
        x = np.linspace(0, 1 + spread + spread**2 / 3, 241)[1:] * study.mtbf
        factors, target = study.mtbf / x, study.mtbf
        label = with_unit(tr("True MTBF"), unit)
    else:
        hazard = target_hazard(study)
        factors = np.linspace(0, 1 + spread / 4, 241)
        x, target = -np.expm1(-hazard * factors), -np.expm1(-hazard)
        label = tr("True unreliability, 1 − R")
    passing, failing = np.transpose([chances(study, result, float(f)) for f in factors])
    line = Line(tr("Chance of passing"), x, passing, failing)
    return Plot(label, tr("Chance of passing"), (line,), x_mark=(target, tr("target")))


def _other_plans(study: DemonstrationStudy, result: Demonstration, unit: str) -> Table:
    sought = "test_time" if study.units else "units" if result.units else "total_time"
    heading = {
        "units": tr("Units"),
        "test_time": with_unit(tr("Test time"), unit),
        "total_time": with_unit(tr("Total time"), unit),
    }[sought]
    rows, first = [], max(0, study.failures - _ROWS // 2)
    for failures in range(first, first + _ROWS):
        with contextlib.suppress(InputError):
            plan = demonstration_for(study.replaced(failures=failures))
            size = str(plan.units) if sought == "units" else at_least(getattr(plan, sought))
            rows.append((str(failures), size, percent(chances(study, plan, 0.5)[0], 3)))
    return Table((tr("Failures"), heading, tr("Passes if twice as good")), tuple(rows), 3)
