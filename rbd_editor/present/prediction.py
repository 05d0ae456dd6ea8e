"""Presents a parts-count prediction: the total, the Pareto chart, the assemblies and the parts."""

from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.analysis.prediction.result import Contribution, Prediction, prediction_for
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.design.parts_list.applying import applied
from rbd_editor.model.project import Project
from rbd_editor.model.studies.prediction import CONDITIONS, PredictionStudy
from rbd_editor.present.findings import Findings, Proposal
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import percent, quantity, with_unit
from rbd_editor.present.sections import (
    Bars,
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

_MOST_BARS = 15
_MOST_LISTED = 200


def prediction_findings(project: Project, study: PredictionStudy, budget: Budget) -> Findings:
    result = prediction_for(project, study)
    text = tr_n(
        "Give {n} block its predicted rate",
        "Give {n} blocks their predicted rates",
        result.differing,
    )
    proposal = Proposal(text, lambda project: applied(project, study)) if result.differing else None
    return Findings(prediction_sections(result, study), proposal)


def prediction_sections(
    result: Prediction, study: PredictionStudy, most: int = _MOST_LISTED
) -> tuple[Section, ...]:
    notes = [Note(text, Tone.WARNING) for text in result.warnings]
    if not result.in_series:
        text = tr(
            "The diagram is no plain series. These figures count every failure of a part; "
            "the system's own are in the diagram's results."
        )
        notes.append(Note(text, Tone.WARNING))
    sections = [Section(tr("Parts-count prediction"), (_figures(result), *notes, *_basis(study)))]
    if result.rate:
        sections.append(Section(tr("Pareto chart"), (_pareto(result),)))
    if result.assemblies:
        sections.append(Section(tr("Assemblies"), _assemblies(result, most_rows(most))))
    if result.parts:
        sections.append(Section(tr("Parts"), _parts(result, most_rows(most))))
    return tuple(sections)


def _figures(result: Prediction) -> Figures:
    unit, count = result.time_unit, sum(part.quantity for part in result.parts)
    rows = [Figure(tr("Total rate"), quantity(result.rate, f"/{unit}"), headline=True)]
    if result.fit is not None:
        per_million = quantity(result.fit / 1000, "FPMH")
        rows.append(Figure(tr("In 10⁹ hours"), quantity(result.fit, "FIT"), per_million))
    meaning = tr("between failures of any part") if result.rate else tr("No part ever fails.")
    rows.append(Figure(tr("MTBF"), quantity(result.mtbf, unit), meaning))
    in_rows = tr_n("in {n} row", "in {n} rows", len(result.parts))
    return Figures((*rows, Figure(tr("Parts"), str(count), in_rows)))


def _basis(study: PredictionStudy) -> list[Note]:
    texts = (
        *(mark("πQ {value}"), mark("πE {value}"), mark("at {value} °C")),
        *(mark("base rates at {value} °C"), mark("Ea {value} eV")),
    )
    given = [
        tr(text, value=quantity(getattr(study, key)))
        for key, text in zip(CONDITIONS, texts, strict=True)
        if getattr(study, key) is not None
    ]
    text = tr("For parts with none of their own: {conditions}.", conditions=", ".join(given))
    return [Note(text)] if given else []


def _pareto(result: Prediction) -> Plot:
    named = _MOST_BARS - (len(result.parts) > _MOST_BARS)
    parts = [part for part in result.parts[:named] if part.rate]
    names, rates = [part.name for part in parts], [part.rate for part in parts]
    if others := [part.rate for part in result.parts[named:] if part.rate]:
        names.append(tr_n("{n} other", "{n} others", len(others)))
        rates.append(sum(others))
    shares, ranks = 100 * np.array(rates) / result.rate, np.arange(1.0, len(rates) + 1)
    return Plot(
        "",
        tr("Share of the total rate (%)"),
        (Line(tr("Cumulative"), ranks, shares.cumsum()),),
        whole_x=True,
        bars=Bars(tr("Share"), np.append(ranks, ranks[-1] + 1) - 0.5, shares),
        x_names=tuple(names),
        tall=True,
    )


def _rates(result: Prediction) -> tuple[str, Callable[[float], str]]:
    """The unit of the tables, and what writes a rate in it."""
    if not result.fit:
        return f"/{result.time_unit}", quantity
    size = result.fit / result.rate
    return "FIT", lambda rate: quantity(rate * size)


def _share(rate: float, result: Prediction) -> str:
    return percent(rate / result.rate, 3) if result.rate else quantity(None)


def _assemblies(result: Prediction, most: int) -> tuple[Item, ...]:
    unit, written = _rates(result)
    ranked = sorted(result.assemblies, key=lambda assembly: -assembly.rate)
    shown = result.assemblies if len(ranked) <= most else ranked[:most]
    headings = (tr("Assembly"), tr("Copies"), tr("Parts"), with_unit(tr("Rate"), unit), tr("Share"))
    rows = tuple(
        (
            *(a.name, str(a.copies), str(a.quantity), written(a.rate), _share(a.rate, result)),
            quantity(a.copies / a.rate if a.rate else None),
        )
        for a in shown
    )
    table = Table((*headings, with_unit(tr("MTBF of one"), result.time_unit)), rows, 5)
    return table, *_cut_short(len(shown), len(ranked))


def _parts(result: Prediction, most: int) -> tuple[Item, ...]:
    unit, written = _rates(result)
    shown = result.parts[:most]
    factors: Sequence[tuple[str, Callable[[Contribution], float]]] = (
        ("πQ", lambda part: part.factors.quality),
        ("πE", lambda part: part.factors.environment),
        ("πT", lambda part: part.factors.temperature),
        (tr("Duty"), lambda part: part.duty),
    )
    factors = [(name, of) for name, of in factors if any(of(part) != 1 for part in shown)]
    headings = (
        *(tr("Part"), tr("Qty"), with_unit(tr("Base"), unit), *(name for name, _ in factors)),
        *(with_unit(tr("Rate"), unit), tr("Share")),
    )
    rows = tuple(
        (
            f"{part.assembly} / {part.name}" if part.assembly else part.name,
            *(str(part.quantity), written(part.base_rate)),
            *(quantity(of(part), digits=4) for _, of in factors),
            *(written(part.rate), _share(part.rate, result)),
        )
        for part in shown
    )
    return Table(headings, rows, len(headings) - 1), *_cut_short(len(shown), len(result.parts))


def _cut_short(shown: int, count: int) -> list[Note]:
    text = tr("These are the largest {n} of {count}. The total counts all.", n=shown, count=count)
    return [Note(text)] if shown < count else []
