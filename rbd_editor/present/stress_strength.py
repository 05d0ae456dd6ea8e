"""Presents a stress against a strength: their densities, and the margin between them."""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.design.subjects import diagram_of, maintained_block
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Constant
from rbd_editor.lifedata.stress_strength import Interference, interference_of, law_of, parts_of
from rbd_editor.model.project import Project, blank_project
from rbd_editor.model.studies.interference import StressStrengthStudy
from rbd_editor.present.findings import Findings
from rbd_editor.present.law_text import law_text
from rbd_editor.present.new_life import offering
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Band, Figure, Figures, Line, Note, Plot, Section, Table

_POINTS = 200


def stress_strength_findings(
    project: Project, study: StressStrengthStudy, budget: Budget
) -> Findings:
    sections = stress_strength_sections(law_of(project, study))
    if study.life is not None:
        return offering(sections, project, study, study.life, tr("this stress and strength"))
    block = maintained_block(project, diagram_of(project, study), study.block or "")
    title = tr('Stress and strength of "{name}"', name=block.label)
    return Findings((Section(title, sections[0].items), *sections[1:]))


def stress_strength_sections(law: Law) -> tuple[Section, ...]:
    result = interference_of(law)
    rows = tuple(
        (name, law_text(part, blank_project(), ""), quantity(spread.mean), quantity(spread.sd))
        for name, part, spread in zip(
            (tr("Stress"), tr("Strength")),
            parts_of(law),
            (result.stress, result.strength),
            strict=True,
        )
    )
    table = Table((tr("Quantity"), tr("Law"), tr("Mean μ"), tr("Standard deviation σ")), rows, 2)
    note = tr(
        "Failures come from the overlap, but its area is not their chance. R is for one "
        "application of the stress, which is independent of the strength."
    )
    return (
        Section(tr("Stress and strength"), (Figures(_figures(result)), table)),
        Section(tr("Densities"), (densities_plot(law), Note(note))),
    )


def _figures(result: Interference) -> tuple[Figure, ...]:
    def figure(label: str, value: float | None, meaning: str, headline: bool = False) -> Figure:
        note = meaning if value is not None else tr("not defined for these laws")
        return Figure(label, quantity(value), note, headline)

    r = format_reliability(result.reliability, result.unreliability)
    return (
        Figure(tr("Reliability"), r, tr("the chance that the strength exceeds the stress"), True),
        Figure(tr("Unreliability"), quantity(result.unreliability)),
        figure(
            tr("Safety margin"),
            result.safety_margin,
            tr("the gap between the means, over √(σ₁² + σ₂²)"),
            True,
        ),
        figure(tr("Safety factor"), result.safety_factor, tr("mean strength over mean stress")),
        figure(
            tr("Loading roughness"),
            result.loading_roughness,
            tr("σ of the stress, over √(σ₁² + σ₂²)"),
        ),
        figure(
            tr("Reliability index"),
            result.reliability_index,
            tr("the margin of normal laws with the same R"),
        ),
    )


def margin_text(law: Law) -> str:
    """For the inspector."""
    try:
        result = interference_of(law)
    except RbdError as error:
        return str(error)
    return tr(
        "Stress solid, strength dashed. "
        "Safety margin {margin}, safety factor {factor}, loading roughness {roughness}.",
        margin=quantity(result.safety_margin, digits=3),
        factor=quantity(result.safety_factor, digits=3),
        roughness=quantity(result.loading_roughness, digits=3),
    )


def densities_plot(law: Law, small: bool = False) -> Plot:
    parts = parts_of(law)
    with np.errstate(all="ignore"):
        x = _grid(parts)
        heights = np.array([part.density(x) for part in parts])
    heights[~np.isfinite(heights)] = np.nan
    top = np.nanmax(heights, initial=0) or 1
    for row, part in zip(heights, parts, strict=True):
        if isinstance(part, Constant):
            row[x == part.value] = top
    lines = Line(tr("Stress"), x, heights[0]), Line(tr("Strength"), x, heights[1])
    band = Band(tr("Overlap"), x, np.zeros_like(x), heights.min(axis=0))
    labels = ("", "") if small else (tr("Stress and strength"), tr("Density"))
    return Plot(*labels, lines, band=band)


def _grid(parts: tuple[Law, Law]) -> Array:
    """Fine across each law, however narrow. A fixed value gets a spike."""
    spans = []
    for part in parts:
        low, first, third, high = np.clip(
            part.quantile([2e-4, 0.25, 0.75, 1 - 2e-4]), -1e200, 1e200
        )
        spans.append(
            (max(low, first - 6 * (third - first)), min(high, third + 6 * (third - first)))
        )
    start, end = np.min(spans), np.max(spans)
    margin = 0.04 * ((end - start) or abs(end) or 1)
    start = start - margin if start < 0 else max(start - margin, 0)
    grids = [np.linspace(start, end + margin, _POINTS)[1:]]
    for low, high in spans:
        spike = low + margin * np.array([-1e-3, 0, 1e-3])
        grids.append(np.linspace(low, high, _POINTS)[1:] if low < high else spike)
    return np.unique(np.concatenate(grids))
