"""The chances of many independent units over time."""

import math
from collections.abc import Sequence

import numpy as np

from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.analysis.repair_units import Unit
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr

MOST_RENEWALS = 500
_MOST_CYCLES = 10_000
_MOST_BREAKS = 2_000


class UnitCurves:
    def __init__(self, units: Sequence[Unit], budget: Budget) -> None:
        self._units, self._budget = units, budget
        self._constant = [row for row, unit in enumerate(units) if unit.rates]
        self._others = [row for row, unit in enumerate(units) if not unit.rates]
        rates = np.array([units[row].rates for row in self._constant], dtype=float)
        self._failure, self._repair = rates.reshape(-1, 2).T[..., None]

    def chances(self, times: Array) -> Array:
        """Up and down, by unit, by time."""
        self._reach(float(times.max(initial=0)))
        chances = np.empty((2, len(self._units), len(times)))
        pace = np.maximum(self._failure + self._repair, 1e-308)
        with np.errstate(over="ignore"):
            exponent = -pace * times
        down = self._failure / pace
        chances[0, self._constant] = self._repair / pace + down * np.exp(exponent)
        chances[1, self._constant] = -down * np.expm1(exponent)
        for row in self._others:
            chances[:, row] = self._units[row].chances(times, self._budget)
        return chances

    def edges(self, end: float, shortest: float) -> Array:
        """Times between which no peak can hide. `shortest` is the time scale of other parts."""
        meshes = [unit.alternation.mesh.edges for unit in self._reach(end)]
        found = [_thinned(meshes, end)]
        breaks = [unit.alternation.breaks for unit in self._reach(end)]
        found += breaks if sum(map(len, breaks)) < _MOST_BREAKS else []
        shortest = min(shortest, 1 / (self._failure + self._repair).max(initial=1e-300))
        if shortest < end:
            found.append(np.geomspace(shortest, end, int(math.log(end / shortest, 4)) + 2))
        for unit in (self._units[row] for row in self._others):
            if unit.is_clockwork and unit.mttr:
                if end > _MOST_CYCLES * (cycle := unit.mttf + unit.mttr):
                    reason = tr("Its cycles are too regular to be followed for so long.")
                    raise NeedsSimulationError.because(reason, unit.block)
                starts = cycle * np.arange(end // cycle + 1)
                found += [starts, starts + unit.mttf]
        return np.unique(np.concatenate(found))

    def _reach(self, end: float) -> list[Unit]:
        """Solves the renewal equations that far, and gives the units that have one."""
        renewing = [unit for row in self._others if (unit := self._units[row]).needs_renewal]
        if len(renewing) > MOST_RENEWALS:
            reason = tr(
                "More than {most} pairs of life and repair laws need the renewal equation.",
                most=MOST_RENEWALS,
            )
            raise NeedsSimulationError.because(reason)
        for done, unit in enumerate(renewing):
            with unit.named():
                if unit.alternation.mesh.end <= end:
                    self._budget.check(done / len(renewing))
                    unit.alternation.reach(end, self._budget)
        return renewing


def _thinned(meshes: list[Array], end: float) -> Array:
    """Few edges, with no more than about two panels of any mesh between one and the next."""
    if len(meshes) < 2:
        return np.concatenate([[0.0], *meshes])
    lows = np.concatenate([edges[:-1] for edges in meshes])
    order = np.argsort(lows)
    highs = np.concatenate([edges[1:] for edges in meshes])[order]
    lows, soonest = lows[order], np.minimum.accumulate(highs[::-1])[::-1]
    kept = [0.0]
    while kept[-1] < end and (ahead := np.searchsorted(lows, kept[-1])) < len(lows):
        kept.append(float(soonest[ahead]))
    return np.array(kept)
