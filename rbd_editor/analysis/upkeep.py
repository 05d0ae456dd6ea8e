"""What preventive maintenance and delays do to a unit in the long run."""

import math
from enum import IntEnum

import numpy as np

from rbd_editor.analysis.durations import duration_of, mean_of
from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.analysis.needs_simulation import NeedsSimulationError
from rbd_editor.analysis.repair_units import Steady, Unit, ending, is_fixed, steady_of_cycle
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.maintenance import Maintenance


class Counting(IntEnum):
    """Which downtime counts. Each takes in the one before."""

    INHERENT = 0
    ACHIEVED = 1
    OPERATIONAL = 2


def counted(upkeep: Maintenance | None, counting: Counting, block: str) -> Maintenance | None:
    """As much of it as counts, or None if that is nothing."""
    if not upkeep or counting is Counting.INHERENT:
        return None
    if counting is Counting.ACHIEVED:
        upkeep = upkeep.replaced(delay=None, stock=None)
    if upkeep.stock:
        raise NeedsSimulationError.because(tr("Waiting for spares has no exact method."), block)
    return upkeep if upkeep.every or upkeep.delay else None


def mean_wait(law: Law | str | None, block: str) -> float:
    """Of a delay or a replacement, which takes no time if it has no law."""
    if law is None:
        return 0.0
    return mean_of(ends) if (ends := ending(law, block)) else math.inf


def steady_of_unit(unit: Unit, counting: Counting) -> tuple[Steady, bool]:
    """With it, whether every cycle takes the same time. Any replacement is taken to be by age."""
    if not (upkeep := counted(unit.maintenance, counting, unit.block)):
        return unit.steady, unit.is_clockwork
    outage = unit.mttr + mean_wait(upkeep.delay, unit.block)
    fixed_outage = _takes_fixed_time(unit.repair) and _takes_fixed_time(upkeep.delay)
    if not upkeep.every:
        steady = steady_of_cycle(unit.mttf, outage) if unit.repair else unit.steady
        return steady, fixed_outage and unit.is_clockwork
    life = unit.lifetime
    r, q = (float(chance[0]) for chance in life.chances(np.array([upkeep.every])))
    up = Lifetime(lambda times: np.array(life.chances(times))).mean_until(upkeep.every)
    planned = mean_wait(upkeep.duration, unit.block)
    down = (q and q * outage) + (r and r * planned)
    regular = _takes_fixed_time(upkeep.duration) if not q else fixed_outage and is_fixed(life)
    return steady_of_cycle(up, down), regular and 0 < down < math.inf


def _takes_fixed_time(law: Law | str | None) -> bool:
    return not isinstance(law, Law) or is_fixed(duration_of(law))
