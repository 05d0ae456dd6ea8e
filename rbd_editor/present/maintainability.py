"""Presents maintainability: the figures, each block's share of the repairs, and the curves."""

from collections.abc import Sequence

import numpy as np

from rbd_editor.analysis.arguments import checked_times
from rbd_editor.analysis.maintainability import Maintainability, RepairTime, nothing_is_repaired
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.present.listing import most_rows
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figure, Figures, Item, Line, Note, Plot, Section, Table

MAINTAINABILITY_PLOTS = {
    "maintainability": mark("Maintainability M"),
    "repair_rate": mark("Repair rate"),
}
_MOST_BLOCKS = 10
_POINTS = 301


def maintainability_sections(system: System, times: Sequence[float] = ()) -> list[Section]:
    if not (repair_time := RepairTime(system)):
        return [Section(tr("Maintainability"), (Note(nothing_is_repaired()),))]
    result, unit = repair_time.at(checked_times(times, tr("The time"))), system.project.time_unit
    diverges = tr("The integral diverges.") if result.mttr is None else ""
    figures = (
        Figure(tr("MTTR"), quantity(result.mttr, unit), diverges or tr("of one unit's repair")),
        Figure(tr("Median repair time"), quantity(result.median, unit)),
        Figure(tr("95% repair time"), quantity(result.max_95, unit)),
    )
    items: list[Item] = [Figures(figures)]
    if len(result.times):
        items.append(_points(result, unit))
    if len(result.blocks) > 1:
        items += _blocks(repair_time, result, unit, system.is_tree)
    if any(part.chain for part in repair_time.layout.parts):
        items.append(Note(tr("Repairs inside a Markov diagram or a Petri net are left out.")))
    return [Section(tr("Maintainability"), tuple(items))]


def _points(result: Maintainability, unit: str) -> Table:
    columns = result.times, result.maintainability, result.unfinished, result.repair_rate
    return Table(
        (f"t ({unit})", "M(t)", f"{tr('Repair rate')} (/{unit})"),
        tuple(
            (quantity(time, digits=8), format_reliability(done, left), quantity(rate))
            for time, done, left, rate in zip(*columns, strict=True)
        ),
        numeric_columns=3,
    )


def _blocks(
    repair_time: RepairTime, result: Maintainability, unit: str, of_tree: bool
) -> list[Item]:
    labels = {part.block.id: part.block.label for part in repair_time.layout.parts}
    listed = list(result.blocks.items())[: most_rows(_MOST_BLOCKS)]
    table = Table(
        (tr("Event") if of_tree else tr("Block"), tr("Repairs"), f"{tr('MTTR')} ({unit})"),
        tuple(
            (labels[block], quantity(100 * share, "%", 3), quantity(mttr, digits=4))
            for block, (share, mttr) in listed
        ),
        numeric_columns=2,
        bars=tuple(share / listed[0][1][0] for _, (share, _) in listed),
        blocks=tuple(repair_time.expansion.drawn_as([block]) for block, _ in listed),
    )
    if more := len(result.blocks) - len(listed):
        text = tr_n("{n} lesser one is not listed.", "{n} lesser ones are not listed.", more)
        return [table, Note(text)]
    return [table]


def maintainability_plot(
    system: System, kind: str, end: float | None = None, log_x: bool = False, log_y: bool = False
) -> Plot:
    """`kind` is one of MAINTAINABILITY_PLOTS. Raises InputError if nothing is repaired."""
    if not (repair_time := RepairTime(system)):
        raise InputError(nothing_is_repaired())
    unit = system.project.time_unit
    max_95, most = repair_time.times_leaving([0.05, 0.01])
    # A heavy tail would squeeze all the rest into the first pixels.
    end = end or float(f"{min(1.15 * most, 2 * max_95, 1e100):.2g}") or 1
    times = np.geomspace(end / 1e4, end, _POINTS) if log_x else np.linspace(0, end, _POINTS)
    label, is_rate = tr(MAINTAINABILITY_PLOTS[kind]), kind == "repair_rate"
    left, done = repair_time.chances(times)
    return Plot(
        tr("Repair time ({unit})", unit=unit),
        f"{label} (/{unit})" if is_rate else label,
        (
            Line(tr("System"), times, repair_time.rate(times))
            if is_rate
            else Line(tr("System"), times, done, left),
        ),
        log_x,
        log_y,
        y_limit=None if is_rate else 1,
        x_mark=(max_95, tr("95% done")),
    )
