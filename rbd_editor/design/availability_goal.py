"""An availability target with limits on MTBF and MTTR, and the search for a design that meets it.

As in A = MTBF/(MTBF + MTTR), MTBF is the mean up time here, and MTTR the mean down time.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal

from rbd_editor.analysis.availability import LongRun
from rbd_editor.common.numbers import complement

Demand = Literal["availability", "mtbf", "mttr"]
# A design right on a limit meets it, whichever way its last digits fell.
ROUNDING = 1e-12
# Natural logarithms of the factors to try: up to about 1e9, either way.
MOST_EFFORT = 21
_STEPS = (0.5, 1.5, 3, 6, 12, MOST_EFFORT)


@dataclass(frozen=True)
class Goal:
    target: float
    least_mtbf: float | None = None
    greatest_mttr: float | None = None

    @property
    def ratio(self) -> float:
        """The greatest MTTR/MTBF that reaches the target."""
        return complement(self.target) / self.target

    def allowed_mttr(self, mtbf: float) -> float:
        return min(self.ratio * mtbf, self.greatest_mttr or math.inf)

    def needed_mtbf(self, mttr: float) -> float:
        return max(mttr / self.ratio, self.least_mtbf or 0)

    def margins(self, design: LongRun) -> dict[Demand, float]:
        """The logarithm of the factor by which each demand is passed; negative if it is missed."""
        up, down = design.availability, design.unavailability
        if design.unavailability_bounds:
            down = design.unavailability_bounds[1]
            up = 1 - down
        margins: dict[Demand, float] = {"availability": _log(self.ratio) + _log(up) - _log(down)}
        frequency = _log(design.failure_frequency)
        if self.least_mtbf:
            margins["mtbf"] = _log(up) - frequency - _log(self.least_mtbf)
        if self.greatest_mttr:
            margins["mttr"] = _log(self.greatest_mttr) + frequency - _log(down) if down else 1e3
        return margins

    def missed(self, design: LongRun) -> tuple[Demand, ...]:
        return tuple(name for name, margin in self.margins(design).items() if margin < -ROUNDING)


def least_effort(
    goal: Goal, demands: Collection[Demand], design_at: Callable[[float], LongRun]
) -> float:
    """The effort at which the demands are just met; the design improves as effort grows from 0.

    It is +∞ if no effort is enough, and −∞ if they are met however much is given up.
    """

    def margin(effort: float) -> float:
        margins = goal.margins(design_at(effort))
        return min(margins[name] for name in margins if name in demands) + ROUNDING

    met, last = margin(0) >= 0, 0.0
    for step in _STEPS:
        effort = -step if met else step
        if (margin(effort) >= 0) != met:
            from scipy.optimize import brentq  # slow to load, so not with the window

            return float(brentq(margin, last, effort, xtol=1e-11))
        last = effort
    return -math.inf if met else math.inf


def _log(value: float) -> float:
    return math.log(max(value, 1e-300))
