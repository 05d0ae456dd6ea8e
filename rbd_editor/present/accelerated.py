"""Presents an accelerated test: its answer, then the levels and the working."""

import math
from collections.abc import Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.model import shape_name
from rbd_editor.lifedata.accelerated.relations import RELATIONS
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.fitting.api import BOUNDS
from rbd_editor.present.accelerated_plots import life_stress_plot, probability_plot
from rbd_editor.present.accelerated_tables import (
    checks,
    factors,
    life_title,
    staged_items,
)
from rbd_editor.present.quantities import ABSENT, interval, percent, quantity, unit_text
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Tone


def accelerated_sections(
    result: Acceleration, times: Sequence[float], unit: str = "", plots: bool = False
) -> tuple[Section, ...]:
    figures = Figures((*_answer(result, unit), *_at_use(result, times, unit)))
    warnings = [Note(text, Tone.WARNING) for text in result.warnings]
    parts: list[tuple[str, list[Item]]] = [
        (tr("Accelerated test"), [figures, *warnings, Note(_method(result))])
    ]
    if plots:
        parts.append((tr("Life against stress"), [life_stress_plot(result, unit)]))
        if isinstance(result, AcceleratedFit) and result.levels:
            parts.append((tr("Probability plot"), [probability_plot(result, unit)]))
    parts.append((tr("By stress"), factors(result, unit)))
    if isinstance(result, AcceleratedFit) and result.levels:
        parts.append((tr("Joint and staged fit"), staged_items(result, unit)))
        parts.append((tr("Checks"), checks(result)))
    return tuple(Section(title, tuple(items)) for title, items in parts)


def _between(low: float, high: float) -> str:
    if math.isnan(low):
        return ""
    return interval(quantity(low, digits=4), quantity(high, digits=4))


def _answer(result: Acceleration, unit: str) -> list[Figure]:
    relation, life = result.relation, result.life(result.use)
    level = tr("{level} bounds", level=percent(result.confidence))
    return [
        Figure(
            relation.slope_title,
            quantity(result.slope, relation.slope_unit),
            f"{span} ({level})" if (span := _between(*result.slope_bounds)) else "",
            headline=True,
        ),
        Figure(
            tr("{life} at {use}", life=life_title(result.family), use=relation.text(result.use)),
            quantity(life.value[0], unit),
            _between(life.low[0], life.high[0]),
            headline=True,
        ),
    ]


def _at_use(result: Acceleration, times: Sequence[float], unit: str) -> list[Figure]:
    use = result.relation.text(result.use)
    label = tr("Law at {use}", use=use)
    if (law := result.law) is None:
        return [Figure(label, ABSENT, tr("lives alone give no shape: fix it to get a law"))]
    figures = [Figure(label, tr(law.title))]
    fit = result if isinstance(result, AcceleratedFit) else None
    for name in result.family.parameters:
        about = law.described_fields()[name]
        is_given = name == shape_name(result.family) and not (fit and fit.fits_shape)
        note = tr("fixed") if is_given else _between(*fit.bounds[name]) if fit else ""
        value = quantity(law.value_of(name), unit and unit_text(about.dimension, unit))
        figures.append(Figure(f"{tr(about.label)} {about.symbol}", value, note))
    if fit:
        b10 = fit.at_use.b_life(10)
        note = _between(b10.low[0], b10.high[0])
        figures.append(Figure(tr("B10 life"), quantity(b10.value[0], unit), note))
    for time in times:
        hazard = result.cumulative_hazard(time)
        value, low, high = (
            "" if math.isnan(h) else format_reliability(math.exp(-h), -math.expm1(-h), digits)
            for (h,), digits in ((hazard.value, 6), (hazard.high, 4), (hazard.low, 4))
        )
        note = low and interval(low, high)
        figures.append(Figure(f"R({quantity(time, unit)})", value, note))
    return figures


def _method(result: Acceleration) -> str:
    relation, level = result.relation, percent(result.confidence)
    size = quantity(abs(result.slope))
    sign = "+" if (result.slope >= 0) == relation.is_thermal else "−"
    term = f"{size} eV/(k·T)" if relation.is_thermal else f"{size} · ln {tr('stress')}"
    texts = [
        tr(
            "{relation}: ln life = {formula}.",
            relation=tr(RELATIONS[relation.name]),
            formula=f"{quantity(result.intercept)} {sign} {term}",
        )
    ]
    if isinstance(result, AcceleratedFit):
        texts.append(
            tr(
                "Fitted jointly to {failures} failures among {units} units; log-likelihood "
                "{height}. Two-sided {level} bounds: {method}.",
                failures=result.data.failures,
                units=result.data.units,
                height=quantity(result.log_likelihood, digits=7),
                level=level,
                method=tr(BOUNDS[result.bounds_method]),
            )
        )
    elif math.isnan(result.slope_bounds[0]):
        texts.append(tr("A line through two lives has no bounds."))
    else:
        texts.append(
            tr(
                "Fitted by least squares. The two-sided {level} bounds count only the scatter of "
                "the lives about the line.",
                level=level,
            )
        )
    if result.sigma and not result.family.logarithmic:
        texts.append(tr("Stress changes the law's location and spread in proportion."))
    return " ".join(texts)
