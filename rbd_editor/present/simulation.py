"""Presents a simulation."""

import itertools
import math

import numpy as np

from rbd_editor.analysis.simulation_result import Curve, Estimate, Simulation
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_number, format_reliability, shown
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import interval, quantity, reworded
from rbd_editor.present.sections import (
    Band,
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
from rbd_editor.present.timeline import timeline_section

_MOST_RANKED = 100
_FEW_FAILURES = 10


def simulation_sections(
    result: Simulation, plots: bool = True, of_tree: bool = False
) -> list[Section]:
    curves = [_curves(result)] if plots else []
    sections = [
        _summary(result),
        *curves,
        _ranking(result, of_tree),
        _upkeep(result),
        _costs(result),
    ]
    sections += [timeline_section(result)] if plots else []
    return [section for section in sections if section.items]


def simulated_availability(result: Simulation, why: Note) -> Section:
    """In place of the exact figures."""
    curve, time = result.availability_curve, quantity(result.time, result.time_unit, 8)
    up = Estimate(*(float(values[-1]) for values in (curve.value, curve.low, curve.high)))
    end = _chance(tr("A at the end"), up, Estimate(1 - up.value, 1 - up.high, 1 - up.low))
    figures, *notes = _summary(result).items
    assert isinstance(figures, Figures)
    # Results has R, from runs of its own.
    rows = (row for row in figures.rows if row.label != tr("Reliability, with repair"))
    title = tr("Availability up to {time} (simulated)", time=time)
    return Section(title, (Figures((end, *rows)), *notes, why))


def _digits(estimate: Estimate) -> int:
    """Enough to show two digits of the interval's width."""
    width = estimate.high - estimate.low
    if not 0 < width < math.inf:
        return 6
    return min(max(math.floor(math.log10(estimate.high)) - math.floor(math.log10(width)) + 2, 2), 9)


def _texts(estimate: Estimate) -> tuple[str, str]:
    digits = _digits(estimate)
    value, low, high = (
        quantity(x, digits=digits) for x in (estimate.value, estimate.low, estimate.high)
    )
    return value, interval(low, high)


def _figure(label: str, estimate: Estimate, unit: str = "") -> Figure:
    value, span = _texts(estimate)
    return Figure(label, reworded(value, f"{value} {unit}".rstrip(), unit=unit), span)


def _cell(estimate: Estimate) -> str:
    value, span = _texts(estimate)
    return reworded(value, f"{value} ({span})", ends=getattr(span, "ends", None))


def _share(share: float) -> str:
    text = "< 0.1%" if 0 < share < 5e-4 else f"{format_number(round(100 * share, 1))}%"
    return shown(text, 100 * share, "%")


def _chance(label: str, good: Estimate, bad: Estimate) -> Figure:
    digits = _digits(good)
    pairs = (good.value, bad.value), (good.low, bad.high), (good.high, bad.low)
    value, low, high = (format_reliability(r, q, digits) for r, q in pairs)
    return Figure(label, value, interval(low, high), headline=True)


def _summary(result: Simulation) -> Section:
    unit, time = result.time_unit, quantity(result.time, result.time_unit, 8)
    figures = (
        _chance(
            tr("Mission availability"), result.mission_availability, result.mission_unavailability
        ),
        _figure(tr("Mission unavailability"), result.mission_unavailability),
        _chance(tr("Reliability, with repair"), result.reliability, result.unreliability),
        _figure(tr("System failures"), result.failures),
        _figure(tr("System downtime"), result.downtime, unit),
    )
    about = tr_n(
        "Means of {n} run of {time}, with 95% intervals. Seed {seed}.",
        "Means of {n} runs of {time}, with 95% intervals. Seed {seed}.",
        result.runs,
        time=time,
        seed=result.seed,
    )
    if result.crews:
        about += " " + tr_n("With {n} repair crew.", "With {n} repair crews.", result.crews)
    items: list[Item] = [Figures(figures), Note(about)]
    if not (failed := round(result.unreliability.value * result.runs)):
        text = tr(
            "The system failed in no run. That does not show that it cannot: go by the limits "
            "of the intervals, or make more runs."
        )
        items.append(Note(text, Tone.WARNING))
    elif failed < min(_FEW_FAILURES, result.runs):
        text = tr_n(
            "The system failed in only {n} run, so the intervals are wide. More runs narrow them.",
            "The system failed in only {n} runs, so the intervals are wide. More runs narrow them.",
            failed,
        )
        items.append(Note(text, Tone.WARNING))
    items += [Note(text, Tone.WARNING) for text in result.warnings]
    return Section(tr("Simulation"), tuple(items))


def _curves(result: Simulation) -> Section:
    def plot(label: str, curve: Curve) -> Plot:
        return Plot(
            tr("Time ({unit})", unit=result.time_unit),
            label,
            (Line(tr("Simulated"), result.times, curve.value),),
            y_limit=1,
            fit_y=True,
            band=Band(tr("95% interval"), result.times, curve.low, curve.high),
        )

    plots = (
        plot(tr("Availability A(t)"), result.availability_curve),
        plot(tr("Reliability R(t)"), result.reliability_curve),
    )
    return Section(tr("Simulated curves"), plots)


def _ranking(result: Simulation, of_tree: bool) -> Section:
    blocks, unit = (
        list(itertools.islice(result.blocks.values(), most_rows(_MOST_RANKED))),
        result.time_unit,
    )
    if not blocks:
        return Section("", ())
    shares = np.array([block.system_downtime.value for block in blocks])
    shares /= result.downtime.value or 1
    table = Table(
        (
            tr("Event") if of_tree else tr("Block"),
            tr("Share"),
            tr("System downtime ({unit})", unit=unit),
            tr("Own downtime ({unit})", unit=unit),
            tr("Failures of units"),
        ),
        tuple(
            (
                block.name,
                _share(share),
                *map(_cell, (block.system_downtime, block.downtime, block.failures)),
            )
            for block, share in zip(blocks, shares.tolist(), strict=True)
        ),
        numeric_columns=4,
        bars=tuple(np.minimum(shares, 1).tolist()),
        blocks=tuple(block.drawn for block in blocks),
    )
    text = tr("Each outage of the system is put down to the block that went down last.")
    if of_tree:
        text = tr("Each outage of the system is put down to the event that occurred last.")
    if more := len(result.blocks) - len(blocks):
        text += " " + tr_n("{n} more is not listed.", "{n} more are not listed.", more)
    return Section(
        tr("Events by downtime") if of_tree else tr("Blocks by downtime"), (table, Note(text))
    )


def _upkeep(result: Simulation) -> Section:
    unit = result.time_unit
    figures = [_figure(tr("Failures of units"), result.unit_failures)]
    if result.replacements:
        figures.append(_figure(tr("Preventive replacements"), result.replacements))
    if result.crew_wait:
        figures.append(_figure(tr("Waiting for a crew, in all"), result.crew_wait, unit))
    items: list[Item] = [Figures(tuple(figures))]
    if result.stocks:
        headings = (
            tr("Stock"),
            tr("Spares used"),
            tr("Found empty"),
            tr("Waiting ({unit})", unit=unit),
        )
        rows = tuple(
            (name, *map(_cell, (stock.used, stock.shortages, stock.wait)))
            for name, stock in result.stocks.items()
        )
        items.append(Table(headings, rows, numeric_columns=3))
    return Section(tr("Maintenance in a run"), tuple(items))


def _costs(result: Simulation) -> Section:
    costs = (
        (tr("Repairs"), result.repair_cost),
        (tr("Preventive replacements"), result.preventive_cost),
        (tr("System downtime"), result.downtime_cost),
        (tr("Total"), result.cost),
    )
    figures = tuple(_figure(label, cost) for label, cost in costs if cost)
    return Section(tr("Cost of a run"), (Figures(figures),) if figures else ())
