"""Physical units as data sheets write them: SI prefixes, and the three scales of temperature."""

import re
import unicodedata
from decimal import Decimal

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

_PREFIXES = {"p": -12, "n": -9, "u": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6, "G": 9}
_BASES = {
    base.casefold(): base
    for base in ("V", "VAC", "A", "W", "VA", "Hz", "Ω", "J", "N", "Nm", "Pa", "bar", "g")
} | {"vdc": "V", "adc": "A", "ohm": "Ω", "伏": "V", "安": "A", "瓦": "W"}
_TEMPERATURES = {
    **dict.fromkeys(("°c", "oc", "c", "degc", "celsius", "°", "度", "摄氏度", "攝氏度"), "°C"),
    **dict.fromkeys(("°f", "of", "degf", "fahrenheit"), "°F"),
    **dict.fromkeys(("k", "kelvin"), "K"),
}
# Each scale's reading at 0 °C, and its degrees in one kelvin.
_SCALES = {
    "°C": (Decimal(0), Decimal(1)),
    "°F": (Decimal(32), Decimal("1.8")),
    "K": (Decimal("273.15"), Decimal(1)),
}
_MEASURE = re.compile(
    r"±?([+\-−–]?\s*[\d.,](?:[\d.,]|[ '](?=\d{3}))*(?:[eE][+-]?\d+)?)(?:\s*/\s*([1-9]\d*))?\s*(\D*)"
)
# As printed on parts: 6V3 is 6.3 V.
_UNIT_AS_POINT = re.compile(r"^(\d+)([VAW])(\d{1,2})$", re.IGNORECASE)


def split_measure(text: str) -> tuple[str, int, str]:
    """The number as written, what it is divided by, and the unit: "1/4 W" gives "1", 4, "W"."""
    plain = unicodedata.normalize("NFKC", text[:200].replace("º", "°")).replace("\u2044", "/")
    plain = _UNIT_AS_POINT.sub(r"\1.\3 \2", plain.strip())
    # "1½" would have become "11/2".
    if not (found := _MEASURE.fullmatch(plain)) or re.search(r"\d[¼½¾⅛]", text):
        raise InputError(tr('"{text}" is not a number with a unit, such as 50 V.', text=text[:40]))
    return found[1], int(found[2] or 1), found[3].strip()


def unit_named(text: str) -> str:
    """In its usual spelling. One that is not known stays as it is."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip()
    if scale := _TEMPERATURES.get(text.casefold().replace(" ", "")):
        return scale
    prefix, base = _parts(text)
    return {"K": "k", "u": "µ", "μ": "µ"}.get(prefix, prefix) + base


def is_temperature(unit: str) -> bool:
    return unit_named(unit) in _SCALES


def is_level(unit: str) -> bool:
    """Whether it is in decibels, of which a ratio means nothing."""
    return unit.casefold().startswith("db")


def degrees_per_kelvin(unit: str) -> float:
    return float(_SCALES[unit_named(unit)][1])


def converted(value: float, source: str, target: str) -> float:
    """A value with no unit is in the other's. Raises InputError if the two do not convert."""
    source, target, number = unit_named(source), unit_named(target), Decimal(repr(float(value)))
    if source == target or not (source and target):
        return value
    if source in _SCALES and target in _SCALES:
        (zero, size), (new_zero, new_size) = _SCALES[source], _SCALES[target]
        return float((number - zero) / size * new_size + new_zero)
    (prefix, base), (new_prefix, new_base) = _parts(source), _parts(target)
    if base.casefold() != new_base.casefold():
        raise InputError(tr("{a} cannot be compared with {b}.", a=source, b=target))
    powers = _PREFIXES.get(prefix, 0), _PREFIXES.get(new_prefix, 0)
    # In a list in capitals, a rating of 250MW would pass any stress.
    if base in ("V", "A", "W") and max(powers) == 6 and min(powers) <= 0:
        message = tr("M{unit} is mega. Write m{unit} for milli, or use k{unit}.", unit=base)
        raise InputError(message)
    return float(number.scaleb(powers[0] - powers[1]))


def _parts(unit: str) -> tuple[str, str]:
    plain = re.sub(r"[\s·]", "", unit).replace("µ", "μ")
    if base := _BASES.get(plain.casefold()):
        return "", base
    if plain[:1] in _PREFIXES and (base := _BASES.get(plain[1:].casefold())):
        return plain[0], base
    return "", unit
