"""The reliability, rate or mean times that a file gives a node or link, as laws."""

import contextlib
import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from pydantic import ValidationError

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.listing import listed
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.tables.layout import Field, Layout, folded, name_and_unit
from rbd_editor.formats.tables.numbers import NumberReader
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential

_CHANCE, _RATE, _TIME = Dimension.PROBABILITY, Dimension.RATE, Dimension.TIME
# A bare "rate" or "weight" is not among them: in a network it is more often a capacity.
FIGURES = Layout(
    (
        Field(
            "failure_rate",
            mark("Failure rate"),
            "lambda|λ|fit|fpmh|ausfallrate|失效率|故障率",
            _RATE,
        ),
        Field("mtbf", mark("MTBF"), "mttf|平均故障间隔时间|平均失效間隔時間", _TIME),
        Field(
            "unreliability",
            mark("Unreliability"),
            "failure probability|ausfallwahrscheinlichkeit|不可靠度|失效概率|失效機率",
            _CHANCE,
        ),
        Field(
            "reliability",
            mark("Reliability"),
            "link reliability|node reliability|zuverlässigkeit|可靠度|可靠性",
            _CHANCE,
        ),
        Field("availability", mark("Availability"), "verfügbarkeit|可用度", _CHANCE),
        Field("mttr", mark("MTTR"), "平均修复时间|平均修復時間", _TIME),
    )
)
# Of several that one node or link has, the first counts.
_LIVES: dict[str, tuple[type[Law], str]] = {
    "failure_rate": (Exponential, "rate"),
    "mtbf": (Exponential, "mean"),
    "unreliability": (Fixed, "unreliability"),
    "reliability": (Fixed, "reliability"),
    "availability": (Fixed, "reliability"),
}
_READ_ELSEWHERE = {"label", "name", "id", "key", "hyperedge", "x", "y", "pos"}
_READ_ELSEWHERE |= {"longitude", "latitude", "lon", "lat", "long", "lng"}
_NO_VALUE = ("", "nan", "none", "n/a", "-")


class FigureReader:
    """Reads one node or link after another, and remembers what is to be remarked on."""

    def __init__(self) -> None:
        self._keys: dict[str, str | None] = {}
        self._left_out: dict[str, None] = {}
        self._outranked: dict[str, None] = {}
        self._without_unit: dict[str, None] = {}
        self._availability = False

    def laws(self, attributes: Mapping[str, Any]) -> dict[str, Law]:
        """Its `life` and `repair`, as far as given. Times and rates are in hours."""
        names: dict[str, str] = {}
        for name, value in attributes.items():
            key = self._key(name)
            is_given = key and str(value).strip().casefold() not in _NO_VALUE
            if key and is_given and names.setdefault(key, name) != name:
                self._outranked[name] = None
        life = next((key for key in _LIVES if key in names), None)
        laws = {}
        if life:
            laws["life"] = self._law(life, names.pop(life), attributes)
            self._availability |= life == "availability"
        if "mttr" in names and isinstance(laws.get("life"), Exponential):
            laws["repair"] = self._law("mttr", names.pop("mttr"), attributes)
        self._outranked |= dict.fromkeys(names.values())
        return laws

    def notes(self) -> list[str]:
        texts = (
            (self._without_unit, mark("No unit is given for {names}, so hours were assumed.")),
            (
                self._outranked,
                mark("Left out where another figure counts, or no rate goes with it: {names}."),
            ),
            (self._left_out, mark("Attributes left out: {names}.")),
        )
        notes = [tr(text, names=listed(names)) for names, text in texts if names]
        chance = tr("Availabilities stand for reliabilities, so the result is an availability too.")
        return [chance] * self._availability + notes

    def _key(self, name: str) -> str | None:
        if name not in self._keys:
            self._keys[name] = FIGURES.key_of(name)
            if not self._keys[name] and folded(name) not in _READ_ELSEWHERE:
                self._left_out[name] = None
        return self._keys[name]

    def _law(self, key: str, name: str, attributes: Mapping[str, Any]) -> Law:
        dimension, value = FIGURES.by_key[key].dimension, attributes[name]
        kind, parameter = _LIVES.get(key, (Exponential, "mean"))
        unit = name_and_unit(name)[1]
        assert dimension
        if dimension is not _CHANCE and not unit and number_in(value) is not None:
            self._without_unit[name] = None
        try:
            is_number = isinstance(value, Real) and number_in(value) is not None
            cell = float(value) if is_number else str(value).strip()
            read = NumberReader(dimension, unit, "h", None if "," in str(cell) else ".")
            return kind.model_validate({parameter: read(cell)})
        except ValidationError as error:
            raise InputError(f"{name}: {why_refused(error)}") from None
        except InputError as error:
            raise InputError(f"{name}: {error}") from None


def number_in(value: Any) -> float | None:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return number if math.isfinite(number := float(value)) else None
    return None
