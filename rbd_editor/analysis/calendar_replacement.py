"""The long run of a system in which some units are replaced by the calendar.

Such units go down together, so their steady chances cannot be multiplied. The system's chances
are averaged over the time after which all the calendars repeat.
"""

import functools
import math
from collections.abc import Callable, Mapping
from fractions import Fraction

import numpy as np

from rbd_editor.analysis.durations import duration_of
from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.analysis.repair_units import Unit, is_fixed
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.renewal.averaging import means_since
from rbd_editor.dynamic.renewal.periodic import PeriodicReplacement
from rbd_editor.laws.base import Law
from rbd_editor.model.maintenance import Maintenance

Planned = Mapping[int, tuple[Unit, Maintenance]]
_MOST_REPLACEMENTS = 2_000
_MOST_UNITS = 100
_CELLS = (2**11, 2**13, 2**15, 2**17)
_AGREEMENT = 3e-5


def calendar_mean(
    planned: Planned,
    chances: Callable[[Mapping[int, PeriodicReplacement], Array], Array],
    budget: Budget,
) -> Array:
    """The mean of the rows that `chances` gives for the units, by their rows, and some times."""
    block = next(iter(planned.values()))[0].block
    periods = {Fraction(f"{upkeep.every:.12g}") for _, upkeep in planned.values()}
    span = Fraction(
        math.lcm(*(p.numerator for p in periods)), math.gcd(*(p.denominator for p in periods))
    )
    if sum(span / period for period in periods) > _MOST_REPLACEMENTS:
        reason = tr("The replacement intervals take too long to fall together again.")
        raise NeedsSimulationError.because(reason, block)
    if len(planned) > _MOST_UNITS:
        reason = tr("More than {most} unlike units are replaced by the calendar.", most=_MOST_UNITS)
        raise NeedsSimulationError.because(reason)
    end, before = np.array([float(span)]), None
    for cells in _CELLS:
        units = {}
        for row, (unit, upkeep) in planned.items():
            budget.check()
            with unit.named():
                units[row] = _solved(unit, upkeep, cells)
        edges = _edges(list(units.values()), end[0])
        means = means_since(functools.partial(chances, units), 0, end, edges, 1e-7)[:, 0]
        if before is not None and (np.abs(means - before) <= _AGREEMENT * means).all():
            return means
        before = means
    reason = tr("Its outages are too short beside its replacement interval to be resolved.")
    raise NeedsSimulationError.because(reason, block)


def _edges(units: list[PeriodicReplacement], end: float) -> Array:
    found = [
        np.add.outer(unit.period * np.arange(round(end / unit.period)), unit.edges).ravel()
        for unit in units
    ]
    return np.unique(np.concatenate(found))


@functools.lru_cache(maxsize=64)
def _solved(unit: Unit, upkeep: Maintenance, cells: int) -> PeriodicReplacement:
    assert upkeep.every
    fails = unit.lifetime.chances(np.array([upkeep.every]))[1][0] > 0
    if fails and is_fixed(unit.lifetime):
        raise TooComplexError(tr("A fixed life has no exact method beside a fixed calendar."))
    outages = [duration_of(law) for law in (upkeep.delay, unit.repair) if isinstance(law, Law)]
    replacement = duration_of(upkeep.duration) if isinstance(upkeep.duration, Law) else None
    return PeriodicReplacement(
        upkeep.every, unit.lifetime, outages * bool(fails), replacement, cells
    )
