"""Rounds an answer to a figure that a person would write, on the side that is safe."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context


def rounded(value: float, *, up: bool, digits: int = 4) -> float:
    context = Context(digits, ROUND_CEILING if up else ROUND_FLOOR)
    return float(context.create_decimal(repr(float(value))))
