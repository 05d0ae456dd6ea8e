"""Presents a fitted law with its bounds, a ranking of laws, and fits by failure mode."""

import math
from collections.abc import Sequence

from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import FAMILIES, LOCATION
from rbd_editor.lifedata.fitting.api import BOUNDS, METHODS
from rbd_editor.lifedata.fitting.modes import ModeFits, mode_name
from rbd_editor.lifedata.fitting.ranking import Ranking
from rbd_editor.lifedata.fitting.result import B_LIVES, Fit
from rbd_editor.present.quantities import ABSENT, quantity, unit_text
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone


def fit_sections(
    fit: Fit, unit: str = "", times: Sequence[float] = (), b_lives: Sequence[float] = B_LIVES
) -> tuple[Section, Section]:
    """The law, and what follows from it. `b_lives` are percentages."""
    return law_section(fit, unit), lives_section(fit, unit, times, b_lives)


def law_section(fit: Fit, unit: str = "", title: str = "") -> Section:
    figures = [
        Figure(tr("Law"), tr(fit.family.title), tr(fit.law.formula), headline=True),
        Figure(tr("Data"), tr_n("{n} unit", "{n} units", fit.data.units), _kinds(fit.data)),
    ]
    if fit.bounds_method == "weibayes":
        figures.append(Figure(tr("Method"), tr("Weibayes"), tr("a lower bound on the life")))
    else:
        too_few = tr("too few units") if fit.aicc is None else ""
        figures += [
            Figure(tr("Method"), tr(METHODS[fit.method])),
            Figure(tr("Log-likelihood"), quantity(fit.log_likelihood, digits=7)),
            Figure(tr("AICc"), quantity(fit.aicc), too_few),
            Figure(tr("Anderson–Darling"), quantity(fit.anderson_darling, digits=4)),
        ]
        if fit.method != "mle":
            figures.append(Figure(tr("Correlation"), quantity(fit.correlation, digits=5)))
    notes = [Note(text, Tone.WARNING) for text in fit.warnings]
    items: tuple[Item, ...] = (
        Figures(tuple(figures)),
        _parameters(fit, unit),
        Note(bounds_text(fit)),
        *notes,
    )
    return Section(title or tr("Fitted law"), items)


def lives_section(
    fit: Fit, unit: str = "", times: Sequence[float] = (), b_lives: Sequence[float] = B_LIVES
) -> Section:
    lives, hazards = fit.b_life(b_lives), fit.cumulative_hazard(times)
    rows = [
        (f"R({quantity(time, unit)})", *(_reliability(h) for h in ends))
        for time, *ends in zip(times, hazards.value, hazards.high, hazards.low, strict=True)
    ]
    rows += [
        (_named(f"B{quantity(percent)}", unit), *(quantity(life) for life in ends))
        for percent, *ends in zip(b_lives, lives.value, lives.low, lives.high, strict=True)
    ]
    rows.append((_named(tr("MTTF"), unit), *(quantity(value) for value in fit.mean_life)))
    return Section(tr("Reliability and life"), (_bounded_table(fit, tr("Figure"), rows),))


def ranking_section(ranking: Ranking, unit: str = "") -> Section:
    least = ranking.best.aicc
    gaps = [math.nan if f.aicc is None or least is None else f.aicc - least for f in ranking.fits]
    rows = tuple(
        (
            tr(fit.family.title),
            parameters_text(fit, unit),
            *(_decimals(x, 2) for x in (fit.aicc, gap)),
            quantity(fit.anderson_darling, digits=3),
        )
        for fit, gap in zip(ranking.fits, gaps, strict=True)
    )
    headings = (tr("Law"), tr("Parameters"), tr("AICc"), "ΔAICc", "A²")
    items: list[Item] = [
        Table(headings, rows, numeric_columns=3),
        Note(tr("Smaller is better. A² is the Anderson–Darling distance from the data.")),
    ]
    items += [Note(text, Tone.WARNING) for text in ranking.warnings]
    by_reason: dict[str, list[str]] = {}
    for name, reason in ranking.refused.items():
        by_reason.setdefault(reason, []).append(tr(FAMILIES[name].title))
    items += [
        Note(tr("No fit for {laws}: {reason}", laws="; ".join(titles), reason=reason))
        for reason, titles in by_reason.items()
    ]
    return Section(tr("Ranking"), tuple(items))


def modes_section(
    modes: ModeFits, unit: str = "", times: Sequence[float] = (), b_lives: Sequence[float] = B_LIVES
) -> Section:
    """The modes joined as competing causes. `law_section` shows each of them."""
    rows = tuple(
        (mode_name(mode), tr(fit.family.title), parameters_text(fit, unit), str(fit.data.failures))
        for mode, fit in modes.fits.items()
    )
    figures = [
        Figure(f"R({quantity(time, unit)})", _reliability(hazard))
        for time, hazard in zip(times, modes.cumulative_hazard(times), strict=True)
    ]
    figures += [
        Figure(f"B{quantity(percent)}", quantity(life, unit))
        for percent, life in zip(b_lives, modes.b_life(b_lives), strict=True)
    ]
    table = Table((tr("Mode"), tr("Law"), tr("Parameters"), tr("Failures")), rows, 1)
    note = Note(tr("The modes are taken to be independent, so R is the product of theirs."))
    return Section(tr("All modes, as competing causes"), (table, Figures(tuple(figures)), note))


def parameters_text(fit: Fit, unit: str = "") -> str:
    about = fit.law.described_fields()
    return ", ".join(
        f"{about[name].symbol} = {quantity(value, _unit(fit, name, unit), 4)}".replace(
            " ", "\u00a0"
        )
        for name, value in fit.parameters.items()
    )


def bounds_text(fit: Fit) -> str:
    percent = quantity(100 * fit.confidence)
    if fit.bounds_method == "weibayes":
        return tr("Bounds: {percent}%, one-sided.", percent=percent)
    text = tr(
        "Bounds: {percent}%, two-sided ({method}). Each alone is a {single}% bound.",
        percent=percent,
        method=tr(BOUNDS[fit.bounds_method]),
        single=quantity(50 + 50 * fit.confidence, digits=8),
    )
    if fit.family.fits_threshold and LOCATION in fit.free:
        return f"{text} {tr('The Fisher matrix does not hold for a fitted location.')}"
    return text


def _parameters(fit: Fit, unit: str) -> Table:
    about, rows = fit.law.described_fields(), []
    for name, value in fit.parameters.items():
        label = _named(f"{tr(about[name].label)} {about[name].symbol}", _unit(fit, name, unit))
        ends = map(quantity, fit.bounds[name]) if name in fit.free else [tr("fixed")] * 2
        rows.append((label, quantity(value), *ends))
    return _bounded_table(fit, tr("Parameter"), rows)


def _bounded_table(fit: Fit, heading: str, rows: Sequence[tuple[str, ...]]) -> Table:
    value = tr("Bound") if fit.bounds_method == "weibayes" else tr("Estimate")
    return Table((heading, value, tr("Lower"), tr("Upper")), tuple(rows), numeric_columns=3)


def _kinds(data: LifeData) -> str:
    left = data.is_interval & (data.lower == 0)
    counts = (
        (mark("{n} failed"), data.is_exact),
        (mark("{n} failed in intervals"), data.is_interval & ~left),
        (mark("{n} left censored"), left),
        (mark("{n} suspended"), data.is_suspended),
    )
    return ", ".join(tr(text, n=int(data.count[rows].sum())) for text, rows in counts if rows.any())


def _unit(fit: Fit, name: str, unit: str) -> str:
    return unit and unit_text(fit.law.described_fields()[name].dimension, unit)


def _named(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _reliability(cumulative_hazard: float) -> str:
    return format_reliability(math.exp(-cumulative_hazard), -math.expm1(-cumulative_hazard), 6)


def _decimals(value: float | None, places: int) -> str:
    if value is None or math.isnan(value):
        return ABSENT
    return f"{value:.{places}f}" if abs(value) < 1e9 else quantity(value)
