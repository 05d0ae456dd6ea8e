"""Checks each row of a parts list, and brings its figures to one form."""

import math
import unicodedata
from dataclasses import dataclass
from typing import Any

from rbd_editor.analysis.prediction.inventory import Path
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import ABSOLUTE_ZERO
from rbd_editor.formats.tables.layout import AmbiguousTableError
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.parsing import parse
from rbd_editor.model.studies.prediction import CONDITIONS, PartRow

_NAMING = ("name", "reference", "part_number", "description")
_FIGURES = ("rate", "mtbf", "total_rate")
_LONGEST_NAME = 200


@dataclass(slots=True)
class Line:
    """A part, an assembly or a total. `quantity` and `rate` are None where the cell is empty."""

    entry: Entry
    name: str
    quantity: float | None
    rate: float | None
    assembly: Path = ()

    @property
    def total(self) -> float:
        return (self.rate or 0) * (1 if self.quantity is None else self.quantity)


def check_columns(rows: Rows) -> None:
    if not rows.units.keys() & _FIGURES:
        raise AmbiguousTableError(tr('as a parts list, it lacks a column "rate" or "mtbf".'))
    if not rows.units.keys() & _NAMING:
        raise AmbiguousTableError(tr('as a parts list, it lacks a column "name".'))


def line_of(entry: Entry) -> Line:
    values = entry.values
    for key in ("quantity", "mttr", *_FIGURES):
        if values.get(key, 0) < 0:
            raise entry.fault(tr('"{field}" must not be negative.', field=key))
    name = " ".join(filter(None, map(values.get, _NAMING[:2])))
    name = name or values.get("part_number") or values.get("description", "")
    return Line(entry, " ".join(name.split())[:_LONGEST_NAME], values.get("quantity"), _rate(entry))


def _rate(entry: Entry) -> float | None:
    rate, mtbf, total = map(entry.values.get, _FIGURES)
    quantity = entry.values.get("quantity") or 1
    if rate is None and total is not None:
        rate = total / quantity
    if rate is None and mtbf is not None:
        if mtbf < 1 / limits.RATE:
            raise entry.fault(tr("an MTBF must be above 0. Leave it empty if it is not known."))
        return 1 / mtbf
    # The MTBF may be that of the whole row.
    if (
        rate
        and mtbf
        and not any(math.isclose(rate * mtbf * n, 1, rel_tol=0.05) for n in (1, quantity))
    ):
        raise AmbiguousTableError(
            str(entry.fault(tr("its rate is not 1/MTBF. Leave one of the two columns out.")))
        )
    if rate and rate > limits.RATE:
        raise entry.fault(tr("This number is too large or too small."))
    return rate


def count_of(line: Line, most: int = limits.GROUP_UNITS) -> int:
    """An empty cell is 1, as is a length or a weight of something that has no rate."""
    quantity = line.quantity
    if quantity is None or (not line.rate and not quantity.is_integer()):
        return 1
    if not quantity.is_integer() or quantity > most:
        raise line.entry.fault(tr("the quantity must be a whole number up to {n}.", n=most))
    return int(quantity)


def conditions_of(entry: Entry, units: dict[str, str]) -> dict[str, float | None]:
    values: dict[str, Any] = {key: entry.values.get(key) for key in CONDITIONS if key in units}
    if not values:
        return values
    try:
        for key in ("temperature", "reference_temperature"):
            if values.get(key) is not None and units[key]:
                values[key] = _celsius(values[key], units[key])
        parse(PartRow, {"block": "-", **values})
    except InputError as error:
        raise entry.fault(str(error)) from None
    return values


def _celsius(value: float, unit: str) -> float:
    text = unicodedata.normalize("NFKC", unit).casefold().removeprefix("deg").strip("°o ")
    if text in ("c", "celsius", "摄氏度", "攝氏"):
        return value
    if text in ("k", "kelvin"):
        return round(value + ABSOLUTE_ZERO, 9)
    if text in ("f", "fahrenheit"):
        return round((value - 32) / 1.8, 9)
    raise InputError(tr('"{text}" is no unit of temperature: use °C, K or °F.', text=unit))
