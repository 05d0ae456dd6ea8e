"""The time until a large chain is first down, as a life that a diagram can use.

A few times are solved for directly. Curves and integrals ask for thousands, and read a table.
"""

import functools
import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.instants import Instants
from rbd_editor.dynamic.markov.chain import Chain, unsolved
from rbd_editor.dynamic.markov.process import ChainProcess
from rbd_editor.dynamic.table import Table
from rbd_editor.dynamic.tabulated import TabulatedLife

_FEW_TIMES = 4
_NUMBERS_AT_ONCE = 20_000_000
# The chance of being still on the way, below which nothing changes any more.
_SETTLED = 1e-20
_CONSTANT = 1e-9
_UNSEEN = 1e-15
_LEAST_TABULATED = 1e-11
_FAR = 1e250


class LargeFirstFailure:
    """`budget` may be replaced, by whoever uses what has been worked out so far."""

    def __init__(self, chain: Chain, budget: Budget) -> None:
        self.budget = budget
        process = ChainProcess(chain.until_down())
        self._chain, self._pace = process.chain, process.pace
        up, passing = self._chain.up, self._chain.closed_classes() < 0
        self._readings = np.array([up, ~up, self._chain.rates_into(~up) * up, passing], float)
        self._directly = functools.lru_cache(16)(self._solved)

    def cumulative_hazard(self, times: Array) -> Array:
        if _needs_the_table(times):
            return self._table.cumulative_hazard(times)
        r, q = self._directly(tuple(times))[:2]
        with np.errstate(divide="ignore"):
            return np.asarray(np.log1p(q / r))

    def hazard(self, times: Array) -> Array:
        if _needs_the_table(times):
            return self._table.hazard(times)
        r, _, density, _ = self._directly(tuple(times))
        return np.divide(density, r, out=np.zeros(len(times)), where=r > 0)

    def _solved(self, times: tuple[float, ...]) -> Array:
        """R, Q, the density, and the chance of being in a state that will be left."""
        process = ChainProcess(self._chain, self.budget)
        parts = np.array_split(times, len(times) * len(self._chain) // _NUMBERS_AT_ONCE + 1)
        return np.hstack([np.maximum(self._readings @ process.occupancy(t), 0) for t in parts])

    @functools.cached_property
    def _table(self) -> TabulatedLife:
        middle, end, (r, q, rate) = self._course()

        def functions(instants: Instants, span: Array) -> Array:
            times = instants.base + instants.offset
            lost = rate * np.maximum(times - end, 0)
            left = r * np.exp(-lost)
            values = np.array([left, q - r * np.expm1(-lost), rate * left])
            if (early := np.flatnonzero(times < end)).size:
                early = early[np.argsort(times[early])]
                values[:, early] = self._solved(tuple(times[early]))[:3]
            values[2] *= span
            return values

        def negligible(times: Array) -> Array:
            density = np.where(times > middle, _UNSEEN * (1 if rate else q), 1e-280)
            return np.array([np.full(len(times), _UNSEEN), np.full(len(times), 1e-280), density])

        scales = np.array([1 / self._pace, middle])
        with np.errstate(all="ignore"):
            table = Table(functions, np.zeros(1), scales, negligible=negligible)
        return TabulatedLife(table, _LEAST_TABULATED)

    def _course(self) -> tuple[float, float, tuple[float, float, float]]:
        """When about half has settled; a time from which the hazard is constant; and R, Q and the
        hazard at that time."""
        middle, times = math.inf, 2.0 ** np.arange(4) / self._pace
        may_last = (self._readings[0] > self._readings[3]).any()
        while times[0] < _FAR:
            r, q, density, passing = self._solved(tuple(times))
            middle = min([middle, *times[passing < 0.5]])
            if (settled := np.flatnonzero(passing < _SETTLED)).size:
                first = settled[0]
                return middle, times[first], (r[first] * may_last, q[first], 0)
            hazard = density / r
            if not may_last and self._is_constant_from(times[-1], *hazard[-2:]):
                return min(middle, 1 / hazard[-1]), times[-1], (r[-1], q[-1], hazard[-1])
            times = times * 2.0**4
        raise unsolved()

    def _is_constant_from(self, time: float, earlier: float, hazard: float) -> bool:
        """Quick repairs soon make it so. A mere plateau would show in the mean life left."""
        if not abs(earlier - hazard) < _CONSTANT * hazard:
            return False
        chain = self._chain
        alive = ChainProcess(chain, self.budget).occupancy([time])[:, 0] * chain.up
        rest = ChainProcess(Chain(chain.rates, chain.up, alive / alive.sum()), self.budget)
        return abs(rest.mttf * hazard - 1) < _CONSTANT


def _needs_the_table(times: Array) -> bool:
    return not 0 < len(times) <= _FEW_TIMES or bool(times.max() > _FAR)
