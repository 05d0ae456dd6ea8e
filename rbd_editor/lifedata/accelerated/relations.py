"""How life depends on stress: ln life = intercept + slope · term(stress)."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.units import BOLTZMANN

# In eV/K.
CELSIUS, KELVIN, FAHRENHEIT = "°C", "K", "°F"
RELATIONS = {"arrhenius": mark("Arrhenius"), "inverse_power": mark("Inverse power")}
# Absolute zero, and the size of a degree in kelvin.
_SCALES = {CELSIUS: (-273.15, 1.0), KELVIN: (0.0, 1.0), FAHRENHEIT: (-459.67, 5 / 9)}
_SPELLINGS = {
    CELSIUS: "c|celsius|centigrade|摄氏|攝氏|",
    KELVIN: "k|kelvin|kelvins|开尔文|開爾文|克耳文|开|開",
    FAHRENHEIT: "f|fahrenheit|华氏|華氏",
}
_EXTREME = 1e100


def temperature_scale(unit: str) -> str | None:
    """°C, K or °F for a way of writing it, and °C for none. None for any other unit."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).casefold()
    text = re.sub(r"degrees?|deg|grad|^o|[°度\s._]", "", text)
    return next((scale for scale, ways in _SPELLINGS.items() if text in ways.split("|")), None)


@dataclass(frozen=True)
class Relation:
    """Stresses are in `unit`. The term falls as the stress rises, so the slope is positive."""

    name: str
    unit: str

    @property
    def is_thermal(self) -> bool:
        return self.name == "arrhenius"

    @property
    def slope_name(self) -> str:
        return "activation_energy" if self.is_thermal else "exponent"

    @property
    def slope_title(self) -> str:
        return tr("Activation energy") if self.is_thermal else tr("Exponent")

    @property
    def slope_unit(self) -> str:
        return "eV" if self.is_thermal else ""

    def kelvin(self, stress: ArrayLike) -> Array:
        zero, degree = _SCALES[self.unit]
        return (np.asarray(stress, dtype=float) - zero) * degree

    def from_kelvin(self, kelvin: ArrayLike) -> Array:
        zero, degree = _SCALES[self.unit]
        return np.asarray(kelvin, dtype=float) / degree + zero

    def from_scale(self, temperature: float, scale: str) -> float:
        """Rounded, so that 298.15 K is 25 °C."""
        if scale == self.unit:
            return temperature
        return round(float(self.from_kelvin(Relation(self.name, scale).kelvin(temperature))), 10)

    def term(self, stress: ArrayLike) -> Array:
        if self.is_thermal:
            return 1 / (BOLTZMANN * self.kelvin(stress))
        return -np.log(np.asarray(stress, dtype=float))

    def stress(self, term: ArrayLike) -> Array:
        x = np.asarray(term, dtype=float)
        return self.from_kelvin(1 / (BOLTZMANN * x)) if self.is_thermal else np.exp(-x)

    def text(self, stress: float, digits: int = 6) -> str:
        return f"{format_number(stress, digits)} {self.unit}".rstrip()

    def allows(self, stress: Array) -> Mask:
        size = self.kelvin(stress) if self.is_thermal else stress
        return (size >= 1 / _EXTREME) & (size <= _EXTREME)

    def objection(self, stress: float, what: str) -> str:
        """To a stress that it does not allow. `what` names that, such as "the use stress"."""
        least = _SCALES[self.unit][0] if self.is_thermal else 0
        if not np.isfinite(stress):
            return tr("{what} must be a number.", what=what)
        if stress > least:
            text = mark("{what} is too large or too small: {value}.")
        elif self.is_thermal:
            text = mark("{what} must be above absolute zero, {least}, not {value}.")
        else:
            text = mark("{what} must be above 0 for the inverse power relation, not {value}.")
        return tr(text, what=what, least=self.text(least), value=self.text(stress, 12))

    def check(self, stress: ArrayLike, what: str) -> None:
        try:
            values = np.asarray(stress, dtype=float).ravel()
        except (TypeError, ValueError, OverflowError):
            values = np.array([np.nan])
        for value in values[~self.allows(values)][:1]:
            raise InputError(self.objection(value, what))


def relation_named(name: str, unit: str = "") -> Relation:
    key = re.sub(r"[\s-]", "_", str(name).casefold())
    if key not in RELATIONS:
        message = tr('the relation is arrhenius or inverse_power, not "{name}".', name=key[:60])
        raise InputError(with_suggestion(message, key, RELATIONS))
    if key != "arrhenius":
        return Relation(key, unit)
    if scale := temperature_scale(unit):
        return Relation(key, scale)
    raise InputError(
        tr(
            "the Arrhenius relation needs a temperature in °C, K or °F, but the stress is in "
            '"{unit}". Choose the inverse power relation, or change the unit.',
            unit=unit[:40],
        )
    )
