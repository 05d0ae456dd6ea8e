"""Chances as cumulative hazards, H = −ln R, which keep both R and Q in full precision."""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.numbers import complement, format_reliability

# Figures that differ by less than this share differ by rounding alone.
NOISE = 1e-12


def hazard_of(reliability: float) -> float:
    """Of the decimal that was typed."""
    if reliability > 0.5:
        return -math.log1p(-complement(reliability))
    return -math.log(reliability) if reliability else math.inf


def hazards_of(r: Array, q: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.where(q < 0.5, -np.log1p(-np.minimum(q, 0.5)), -np.log(r)) + 0.0


def hazards_of_q(q: Array) -> Array:
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(q, 1)) + 0.0


def in_series(shares: Array, hazard: float, linear: bool) -> Array:
    """The hazards that have these shares of a whole's −ln R or, if `linear`, of its Q."""
    if not linear:
        return shares * hazard
    r = np.maximum(1 - shares + shares * math.exp(-hazard), 0)
    return hazards_of(r, shares * -math.expm1(-hazard))


def reliability_text(hazard: float, digits: int = 6, longest: int = 12) -> str:
    """Where R is near 1, it has three digits of Q."""
    q = -math.expm1(-hazard)
    if 0 < q < 0.5 and (needed := math.ceil(-math.log10(q)) + 2) <= longest:
        return format_reliability(math.exp(-hazard), q, max(digits, needed), longest)
    return format_reliability(math.exp(-hazard), q, digits, 0)
