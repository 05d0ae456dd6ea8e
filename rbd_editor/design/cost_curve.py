"""The long-run cost of replacing a unit at an age T, or at its failure if that comes first.

C(T) = (cp·R(T) + cf·Q(T))/∫₀ᵀ R. It rises where h·∫R − Q > cp/(cf − cp). A bathtub hazard may cross
that line several times, so every crossing is found and the cheapest kept.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss

from rbd_editor.common import limits
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.laws.base import Law

_NODES, _WEIGHTS = leggauss(12)
# Cumulative hazards, from where nothing has failed to where nothing is left.
_LEVELS = np.concatenate([np.geomspace(1e-20, 1, 240), np.linspace(1.25, 40, 156)])
_CAUSES_IN_FULL = 6
_ROUNDING = 1e-14


class CostCurve:
    """Ages are in the law's own time."""

    def __init__(self, law: Law, preventive_cost: float, failure_cost: float) -> None:
        self.law, self.preventive_cost, self.failure_cost = law, preventive_cost, failure_cost
        self._edges = edges = _edges_of(law)
        self._lived = np.concatenate([[0], np.cumsum(self._between(edges[:-1], edges[1:]))])

    def lived(self, ages: Array) -> Array:
        """∫ R from 0: the mean time from one replacement to the next."""
        panel = np.searchsorted(self._edges, ages, "right") - 1
        return self._lived[panel] + self._between(self._edges[panel], ages)

    def cost(self, ages: Array) -> Array:
        r, q = self.law.chances(ages)
        with np.errstate(all="ignore"):
            return (self.preventive_cost * r + self.failure_cost * q) / self.lived(ages)

    def cheapest_age(self) -> float | None:
        """The lowest of the curve's dips, which may still cost more than running to failure."""
        if self.failure_cost <= self.preventive_cost:
            return None
        rising = self._is_rising(self._edges)
        if not (turns := np.flatnonzero(~rising[:-1] & rising[1:])).size:
            return None
        low, high = self._edges[turns, None], self._edges[turns + 1, None]

        def past_the_dip(ages: Array) -> Mask:
            return (ages >= high) | ((ages > low) & self._is_rising(np.clip(ages, low, high)))

        ages = first_true(past_the_dip, len(turns), float(high.max()), 7)
        # Where every unit left fails at one age, the dip is just before it.
        before = np.nextafter(ages, 0)
        ages = np.where(self.cost(before) < self.cost(ages) * (1 - _ROUNDING), before, ages)
        return float(ages[self.cost(ages).argmin()])

    def _is_rising(self, ages: Array) -> Mask:
        r, q = self.law.chances(ages)
        line = self.preventive_cost / (self.failure_cost - self.preventive_cost)
        with np.errstate(all="ignore"):
            wear = self.law.hazard(ages) * self.lived(ages)
        return (r == 0) | (wear > q * (1 + _ROUNDING) + line)

    def _between(self, low: Array, high: Array) -> Array:
        half = (high - low) / 2
        # A rounded node must not land on a jump at the panel's end.
        last = np.maximum(np.nextafter(high, 0), low)
        nodes = np.minimum(low[..., None] + half[..., None] * (_NODES + 1), last[..., None])
        return self.law.chances(nodes)[0] @ _WEIGHTS * half


def _edges_of(law: Law) -> Array:
    """Panels on each of which R is smooth: they follow the quantiles of every cause."""
    causes = list(dict.fromkeys(law.causes()))
    levels = _LEVELS[:: 1 + len(causes) // _CAUSES_IN_FULL]
    ages = [cause.time_reaching(cause.cumulative_hazard(0.0) + levels) for cause in causes]
    ages.append(law.time_reaching(law.cumulative_hazard(0.0) + _LEVELS))
    end = min(float(ages[-1][-1]), limits.TIME)
    edges = np.append(np.concatenate(ages), end)
    edges = edges[(edges > 1e-300) & (edges <= end)]
    first = edges.min(initial=end) / 1e3
    doublings = np.geomspace(first, end, int(np.log2(end) - np.log2(first)) + 2)
    return np.unique(np.concatenate([[0], edges, doublings]))
