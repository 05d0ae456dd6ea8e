"""Writes numbers with their units."""

import math
from decimal import Decimal

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import Shown, format_number, shown
from rbd_editor.common.records import Dimension

ABSENT = "—"


def unit_text(dimension: Dimension, time_unit: str) -> str:
    units = {
        Dimension.TIME: time_unit,
        Dimension.RATE: f"/{time_unit}",
        Dimension.LOG_TIME: f"ln {time_unit}",
    }
    return units.get(dimension, "")


def quantity(value: float | None, unit: str = "", digits: int = 6) -> str:
    if value is None or math.isnan(value):
        return ABSENT
    gap = "" if unit == "%" else " "
    return shown(f"{format_number(value, digits)}{gap}{unit}".rstrip(), value, unit)


def why_absent(value: float) -> str:
    return tr("Not defined at this time.") if math.isnan(value) else ""


def percent(share: float, digits: int = 15) -> str:
    """With all its digits, a confidence shows as it was typed."""
    return quantity(float(100 * Decimal(repr(float(share)))), "%", digits)


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def interval(low: str, high: str) -> str:
    """Of two numbers that are already written."""
    return Shown().reworded(tr("{low} to {high}", low=low, high=high), ends=(low, high))


def reworded(number: str, text: str, **changes: object) -> str:
    """Other words for a number, which an export still writes as the number."""
    return number.reworded(text, **changes) if isinstance(number, Shown) else text
