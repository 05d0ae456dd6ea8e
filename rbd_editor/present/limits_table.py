"""A table of estimates with their one-sided and two-sided limits."""

from collections.abc import Iterable

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.lifedata.life_test import Limits
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Table

Row = tuple[str, ...]


def limits_table(rows: Iterable[Row], estimate: str) -> Table:
    headings = tr("Figure"), estimate, tr("One-sided"), tr("Two-sided, from"), tr("to")
    return Table(headings, tuple(rows), numeric_columns=4)


def limits_row(label: str, side: str, limits: Limits) -> Row:
    one_sided = f"{side} " + quantity(limits.limit)
    return label, quantity(limits.estimate), one_sided, *map(quantity, limits.interval)


def reliability_row(label: str, r: Limits, q: Limits) -> Row:
    estimate = ABSENT if r.estimate is None else format_reliability(r.estimate, q.estimate or 0, 6)
    ends = (format_reliability(*end, 6) for end in zip(r.interval, q.interval[::-1], strict=True))
    return label, estimate, "≥ " + format_reliability(r.limit, q.limit, 6), *ends
