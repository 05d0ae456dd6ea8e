"""Reads numbers as engineers type them: 2e-6, 0,95, 99.9%, 500 FIT, 5 y, 1/5000."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.units import conversion

# Before normalising, which would turn 10⁶ into 106.
_SUPERSCRIPT = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_MARKS = str.maketrans({"−": "-", "–": "-", "。": ".", "’": "'", "\u2044": "/"})
_NUMBER = re.compile(
    r"(?:10\^(?P<power>[+-]?\d{1,3})"
    r"|(?P<sign>[+-]?)\s*(?P<digits>[\d.,](?:[\d.,]|[ '](?=\d{3}(?!\d)))*)"
    r"(?:(?:e|\s*[x×*·]\s*10\^)(?P<exponent>[+-]?\d{1,3}))?)\s*"
)
_THOUSANDS = r"[1-9]\d{0,2}(?:%s\d{3})+"
_SHARES = {"%": Fraction(1, 100), "‰": Fraction(1, 1000), "ppm": Fraction(1, 10**6)}
_HOURLY_RATES = {"fit": 10**9, "fits": 10**9, "fpmh": 10**6}


@dataclass(frozen=True)
class Reading:
    value: float
    # False if the text was converted or could be read another way, so that the user should see how.
    plain: bool


def read_number(text: str, dimension: Dimension = Dimension.PLAIN, time_unit: str = "h") -> Reading:
    """Raises InputError, worded to stand under a field."""
    text = _SUPERSCRIPT.sub(lambda found: f"^{found[0]}", text[:200])
    text = unicodedata.normalize("NFKC", text).translate(_MARKS).strip().casefold()
    value, suffix = _leading_number(text, dimension)
    if value is None:
        raise InputError(tr("Type a number, such as 0.5 or 2e-6."))
    value *= _factor(suffix, dimension, time_unit)
    if abs(value) > 1e300 or 0 < abs(value) < 1e-300:
        raise InputError(tr("This number is too large or too small."))
    return Reading(float(value), plain=bool(re.fullmatch(r"[+-]?\d*\.?\d*(e[+-]?\d+)?", text)))


def is_ambiguous(text: str) -> bool:
    """Whether a comma in the text could part either the thousands or the decimals."""
    return bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text.strip()))


def _leading_number(text: str, dimension: Dimension) -> tuple[Fraction | None, str]:
    if not (found := _NUMBER.match(text)):
        return None, text
    digits = _with_point(re.sub("[ ']", "", found["digits"] or "1"), dimension)
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", digits):
        return None, text
    exponent = int(found["exponent"] or found["power"] or 0)
    value = Fraction(f"{found['sign'] or ''}{digits}") * Fraction(10) ** exponent
    return value, text[found.end() :]


def _with_point(digits: str, dimension: Dimension) -> str:
    # 1,000 is a thousand, except as a probability, where it can only be 1.
    if dimension is not Dimension.PROBABILITY:
        if re.fullmatch(_THOUSANDS % "," + r"(?:\.\d*)?", digits):
            return digits.replace(",", "")
        if re.fullmatch(_THOUSANDS % r"\." + r"(?:\.\d{3}|,\d*|\.\d{3},\d*)", digits):
            return digits.replace(".", "").replace(",", ".")
    return digits.replace(",", ".")


def _factor(suffix: str, dimension: Dimension, time_unit: str) -> Fraction:
    if not suffix:
        return Fraction(1)
    if dimension is Dimension.PROBABILITY and suffix in _SHARES:
        return _SHARES[suffix]
    if dimension is Dimension.TIME and (size := conversion(suffix, time_unit)):
        return size
    hours = conversion("h", time_unit)
    if dimension is Dimension.RATE and suffix in _HOURLY_RATES and hours:
        return 1 / (_HOURLY_RATES[suffix] * hours)
    if per := re.fullmatch(r"(%?)\s*(?:/|per\s|每)\s*(.+)", suffix):
        count, unit = _leading_number(per[2], Dimension.PLAIN)
        size = conversion(unit, time_unit) if dimension is Dimension.RATE else None
        size = size if unit else Fraction(1)
        if size and count != 0:
            return _SHARES.get(per[1], Fraction(1)) / ((count or 1) * size)
    raise InputError(_wrong_unit(suffix, dimension, time_unit))


def _wrong_unit(suffix: str, dimension: Dimension, time_unit: str) -> str:
    if dimension is Dimension.TIME:
        return tr('"{text}" cannot be converted to {unit}.', text=suffix, unit=time_unit)
    if dimension is Dimension.RATE:
        return tr('"{text}" cannot be converted to a rate per {unit}.', text=suffix, unit=time_unit)
    return tr('"{text}" is not understood here.', text=suffix)
