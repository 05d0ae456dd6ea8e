"""Sums and products to about 32 digits, with each number held as two floats, after Dekker."""

from rbd_editor.common.arrays import Array

# A float, and what rounding took from it.
Long = tuple[Array, Array]

_SPLITTER = 2.0**27 + 1


def scaled(number: Long, factor: Array) -> Long:
    product = number[0] * factor
    (a, b), (c, d) = _halves(number[0]), _halves(factor)
    return product, a * c - product + a * d + b * c + b * d + number[1] * factor


def added(first: Long, second: Long) -> Long:
    total = first[0] + second[0]
    share = total - first[0]
    lost = (first[0] - (total - share)) + (second[0] - share)
    return total, lost + first[1] + second[1]


def difference(first: Long, second: Long) -> Array:
    return (first[0] - second[0]) + (first[1] - second[1])


def _halves(number: Array) -> Long:
    """Of 26 bits each, so that their products are exact."""
    spread = number * _SPLITTER
    high = spread - (spread - number)
    return high, number - high
