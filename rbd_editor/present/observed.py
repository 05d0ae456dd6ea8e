"""Presents what life data say without a law: Kaplan–Meier, the life table and the ranks."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.lifedata.kaplan_meier import KaplanMeier
from rbd_editor.lifedata.life_table import LifeTable
from rbd_editor.lifedata.positions import Positions
from rbd_editor.present.band import bounds_label
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Item, Note, Section, Table

Row = tuple[str, ...]


def with_unit(label: str, unit: str, per: bool = False) -> str:
    return f"{label} ({'/' * per}{unit})" if unit else label


def estimate_name(steps: KaplanMeier) -> str:
    return tr("Kaplan–Meier") if steps.method == "kaplan_meier" else tr("Turnbull")


def _table(
    headings: Sequence[str], count: int, row: Callable[[int], Row], most: int | None
) -> list[Item]:
    """Of a long table, rows that are evenly spread."""
    shown = count if most is None else min(count, most)
    places = np.linspace(0, count - 1, shown).round().astype(int)
    table = Table(tuple(headings), tuple(map(row, places)), len(headings))
    text = tr("{shown} of the {count} rows are shown, evenly spread.", shown=shown, count=count)
    return [table, *[Note(text)] * (shown < count)]


def _count(value: float) -> str:
    return quantity(value, digits=15)


def _chance(r: float, q: float) -> str:
    return ABSENT if math.isnan(r) else format_reliability(r, q, 4)


def kaplan_meier_section(steps: KaplanMeier, unit: str, most: int | None = None) -> Section:
    if not len(steps.time):
        text = tr("No unit has failed, up to {time}.", time=quantity(steps.last_seen, unit))
        return Section(estimate_name(steps), (Note(text),))

    def row(i: int) -> Row:
        time, r = quantity(steps.time[i], digits=8), steps.reliability[i]
        chance = _chance(r, steps.unreliability[i])
        if steps.method == "turnbull":
            return quantity(steps.start[i], digits=8), time, chance
        ends = (_chance(end[i], 1 - end[i]) for end in (steps.low, steps.high))
        counts = _count(steps.at_risk[i]), _count(steps.failures[i])
        return time, *counts, chance, *ends, quantity(steps.cumulative_hazard[i], digits=4)

    if steps.method == "turnbull":
        headings = [with_unit(tr("From"), unit), with_unit(tr("To"), unit), "R"]
        text = tr("With intervals, R is known only to fall somewhere between these times.")
    else:
        headings = [with_unit(tr("Time"), unit), tr("At risk"), tr("Failed"), "R"]
        headings += [tr("Lower"), tr("Upper"), "H"]
        text = tr(
            "{bounds}, two-sided, by Greenwood's formula. H is the sum of failed/at risk.",
            bounds=bounds_label(steps.confidence),
        )
    if steps.median is not None:
        text += " " + tr("Half have failed by {time}.", time=quantity(steps.median, unit))
    items = _table(headings, len(steps.time), row, most)
    return Section(estimate_name(steps), (*items, Note(text)))


def life_table_section(table: LifeTable, unit: str, most: int | None = None) -> Section:
    def row(i: int) -> Row:
        return (
            *(quantity(edge[i], digits=8) for edge in (table.start, table.end)),
            *(_count(n[i]) for n in (table.entering, table.failures, table.suspensions)),
            _chance(table.reliability[i], table.unreliability[i]),
            *(quantity(rate[i], digits=4) for rate in (table.density, table.hazard)),
        )

    headings = [with_unit(tr("From"), unit), with_unit(tr("To"), unit)]
    headings += [tr("At start"), tr("Failed"), tr("Suspended"), tr("R at end")]
    headings += [with_unit(symbol, unit, per=True) for symbol in "fh"]
    text = tr("h = failed/(at start · width).")
    if (table.at_risk < table.entering).any():
        text += " " + tr("A unit that is suspended inside an interval counts as half at its start.")
    return Section(tr("Life table"), (*_table(headings, len(table.start), row, most), Note(text)))


def ranks_section(positions: Positions, units: int, unit: str, most: int | None = None) -> Section:
    def row(i: int) -> Row:
        return (
            quantity(positions.time[i], digits=8),
            _count(round(positions.reverse_rank[i])),
            quantity(positions.rank[i]),
            quantity(100 * positions.unreliability[i], digits=5),
        )

    headings = with_unit(tr("Time"), unit), tr("Reverse rank"), tr("Rank"), tr("Median rank (%)")
    text = tr(
        "Each failure adds (n + 1 − the last rank)/(1 + its reverse rank) to the rank, which "
        "allows for suspensions. The median rank is (rank − 0.3)/(n + 0.4), with n = {n}.",
        n=units,
    )
    items = _table(headings, len(positions.time), row, most)
    return Section(tr("Working: ranks"), (Note(text), *items))
