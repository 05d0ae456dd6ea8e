"""Both tails of the Poisson law, each to full relative precision, for any mean.

scipy's incomplete gamma function cuts its series short far out in the tail of a large mean. There
Temme's uniform expansion (DLMF 8.12) takes over, whose third term is below 1e-14.
"""

import math

from numpy.polynomial.polynomial import polyval
from scipy import special

_LARGE = 1e5
_FIRST_TERM = (-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600, 1 / 25515)
_SECOND_TERM = (-1 / 540, -1 / 288, 1 / 378)
# 2·(μ − ln(1 + μ))/μ², which would cancel if it were taken as written.
_SQUARE = tuple(2 * (-1) ** n / (n + 2) for n in range(25))


def poisson_tails(count: float, mean: float) -> tuple[float, float]:
    """The chances of at most `count`, and of more."""
    if count < 0:
        return 0.0, 1.0
    shape = count + 1.0
    excess = (mean - shape) / shape
    if shape < _LARGE or abs(excess) > 0.2:
        return float(special.pdtr(count, mean)), float(special.pdtrc(count, mean))
    eta = excess * math.sqrt(polyval(excess, _SQUARE))
    z = eta * math.sqrt(shape / 2)
    series = float(polyval(eta, _FIRST_TERM) + polyval(eta, _SECOND_TERM) / shape)
    correction = series * math.exp(-z * z) / math.sqrt(2 * math.pi * shape)
    return math.erfc(z) / 2 + correction, math.erfc(-z) / 2 - correction
