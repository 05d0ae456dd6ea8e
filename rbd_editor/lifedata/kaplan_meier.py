"""R(t) from life data, without a law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.data import LifeData, life_data
from rbd_editor.lifedata.fitting.api import check_options
from rbd_editor.lifedata.turnbull import steps_of


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """One entry for each step of R, which is known until `last_seen`.

    `low` and `high` bound R at each step alone, and are NaN once R is 0. `cumulative_hazard` is
    Nelson's sum of failures/at_risk.

    With intervals it is Turnbull's estimate, which has no counts and no bounds: R falls somewhere
    between `start` and `time`.
    """

    method: str
    start: Array
    time: Array
    at_risk: Array
    failures: Array
    reliability: Array
    unreliability: Array
    low: Array
    high: Array
    cumulative_hazard: Array
    confidence: float
    last_seen: float

    @property
    def median(self) -> float | None:
        """The first time at which R is 1/2 or less; None if it never is."""
        reached = self.time[self.reliability <= 0.5 + 1e-12]
        return float(reached[0]) if reached.size else None


def kaplan_meier(
    data: LifeData | ArrayLike, confidence: float = 0.9, *, mode: str | None = None
) -> KaplanMeier:
    """The product-limit estimate, with Greenwood's two-sided bounds on the scale of ln(−ln R).

    A unit that is suspended at the time of a failure has outlived it.
    """
    data = data if isinstance(data, LifeData) else life_data(data)
    check_options("mle", confidence, "fisher")
    data = data if mode is None else data.of_mode(mode)
    steps = steps_of(data)
    r, q = steps.reliability, steps.unreliability
    with np.errstate(all="ignore"):
        hazard = np.where(q < 0.5, -np.log1p(-q), -np.log(r))
        if data.is_interval.any():
            method, summed = "turnbull", hazard
            at_risk = failures = low = high = np.full(len(r), np.nan)
        else:
            method, (at_risk, failures) = "kaplan_meier", _counts(data)
            summed = np.cumsum(failures / at_risk)
            spread = np.sqrt(np.cumsum(failures / (at_risk * (at_risk - failures)))) / hazard
            factor = np.exp(-special.ndtri((1 - confidence) / 2) * spread)
            low, high = np.exp(-hazard * factor), np.exp(-hazard / factor)
    return KaplanMeier(
        *(method, steps.start, steps.end, at_risk, failures, r, q, low, high, summed),
        *(confidence, data.last_seen),
    )


def _counts(data: LifeData) -> tuple[Array, Array]:
    place = np.unique(data.lower, return_inverse=True)[1]
    failures = np.bincount(place, data.count * data.is_exact)
    at_risk = np.cumsum(np.bincount(place, data.count)[::-1])[::-1]
    return at_risk[failures > 0].astype(float), failures[failures > 0].astype(float)
