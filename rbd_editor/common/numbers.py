"""Writes numbers so that they keep their information."""

import math
from decimal import Decimal

_MARKS = ("", "≈", "≥", "≤")


class Shown(str):
    """A number as it is shown, which still has all its digits for an export."""

    value: float = math.nan
    unit = ""
    # Of a reliability, whose own digits may not tell it from 1.
    complement: float | None = None
    # The ends of its interval, as they are shown. An interval by itself has no value.
    ends: tuple[str, str] | None = None
    mark = ""

    def __radd__(self, before: str) -> str:
        """It is still that number after a mark such as ≈, and after nothing else."""
        if not isinstance(before, str):
            return NotImplemented
        if before.strip() not in _MARKS:
            return f"{before}{self}"
        return self.reworded(f"{before}{self}", mark=before.strip() or self.mark)

    def reworded(self, text: str, **changes: object) -> "Shown":
        number = Shown(text)
        vars(number).update(vars(self), **changes)
        return number


def shown(text: str, value: float, unit: str = "", complement: float | None = None) -> Shown:
    number = Shown(text)
    number.value, number.unit, number.complement = value, unit, complement
    return number


def complement(probability: float) -> float:
    """1 − p of the decimal that was typed: 0.999999999 gives 1e-9, not 9.99999972e-10."""
    return float(1 - Decimal(repr(float(probability))))


def format_number(value: float, digits: int = 6) -> str:
    return shown(_number_text(value, digits), value)


def _number_text(value: float, digits: int) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    rounded = Decimal(f"{value:.{digits}g}").normalize()
    if not rounded:
        return "0"
    if -3 <= rounded.adjusted() < 7:
        return f"{rounded:f}"
    return f"{rounded:e}".replace("e+", "e")


def format_exactly(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return format_number(value, len(Decimal(repr(float(value))).as_tuple().digits))


def format_reliability(r: float, q: float, digits: int = 9, longest: int = 15) -> str:
    """R with enough decimals to show Q, or as 1 − Q where that takes more than `longest`."""
    return shown(_reliability_text(r, q, digits, longest), r, complement=q)


def _reliability_text(r: float, q: float, digits: int, longest: int) -> str:
    if q == 0:
        return "1"
    if r < 0.5:
        return format_number(r, digits)
    decimals = max(digits, math.ceil(-math.log10(q)) + 1)
    if decimals > longest:
        return f"1 − {format_number(q, min(digits, 6) - 1)}"
    return f"{1 - Decimal(q):.{decimals}f}".rstrip("0")
