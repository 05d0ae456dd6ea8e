"""The steady figures of availability: inherent, achieved and operational."""

import math
from dataclasses import dataclass, field

from rbd_editor.analysis.arguments import checked_probabilities
from rbd_editor.analysis.repair_model import RepairModel
from rbd_editor.analysis.upkeep import Counting
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.common.units import conversion

_ROUNDING = 1e-13


@dataclass(frozen=True)
class Uptime:
    """The shares of the time that the system is up and down, in the long run."""

    availability: float
    unavailability: float
    # For an estimate: the least and the most that the unavailability can be.
    unavailability_bounds: tuple[float, float] | None = field(default=None, kw_only=True)

    def downtime_a_year(self, time_unit: str) -> float | None:
        """In hours; None if the unit is not one of time."""
        return 8760 * self.unavailability if conversion(time_unit, "h") else None

    def meets(self, required: float) -> bool:
        """Whether A is at least that; for an estimate, surely so."""
        (required,) = checked_probabilities(required, tr("The requirement"), True)
        if not self.unavailability_bounds and required <= 0.5:
            return bool(self.availability >= required * (1 - _ROUNDING))
        down = max(self.unavailability_bounds or [self.unavailability])
        return down <= complement(required) * (1 + _ROUNDING)


@dataclass(frozen=True)
class LongRun(Uptime):
    """The mean times are None where the system fails no more, or the frequency is NaN."""

    failure_frequency: float

    @property
    def mtbf(self) -> float | None:
        """From one failure to the next: the mean up time plus the mean down time."""
        return self._per_failure(1)

    @property
    def mean_up_time(self) -> float | None:
        return self._per_failure(self.availability)

    @property
    def mean_down_time(self) -> float | None:
        return self._per_failure(self.unavailability)

    def _per_failure(self, share: float) -> float | None:
        return share / self.failure_frequency if self.failure_frequency > 0 else None


def inherent_of(model: RepairModel) -> LongRun:
    bounds = None if model.exact else _uptime(model, Counting.INHERENT).unavailability_bounds
    up, down, frequency = model.method.steady()
    # The sum over the blocks' failures misses the outages that begin with a repair.
    frequency = frequency if model.coherent else math.nan
    return LongRun(up, down, frequency, unavailability_bounds=bounds)


def long_runs_of(
    model: RepairModel,
) -> tuple[LongRun | None, Uptime | None, Uptime | None, dict[str, str]]:
    """One for each way of counting, and by their names the reasons for any that is missing."""
    inherent, reasons = None, {}
    try:
        inherent = inherent_of(model)
    except TooComplexError as error:
        reasons["inherent"] = str(error)
    found: list[Uptime | None] = []
    latest: Uptime | None = inherent
    reason = reasons.get("inherent")
    for counting in (Counting.ACHIEVED, Counting.OPERATIONAL):
        if model.adds_downtime(counting):
            try:
                latest, reason = _uptime(model, counting), None
            except TooComplexError as error:
                latest, reason = None, str(error)
        found.append(latest)
        if reason:
            reasons[counting.name.lower()] = reason
    return inherent, found[0], found[1], reasons


def _uptime(model: RepairModel, counting: Counting) -> Uptime:
    up, down, *bounds = model.long_run(counting).tolist()
    up, down = (1 - down, down) if down < 0.5 else (up, 1 - up)
    return Uptime(up, down, unavailability_bounds=(bounds[0], bounds[1]) if bounds else None)
