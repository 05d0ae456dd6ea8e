"""Laws as the analyses of repair need them: with their means, rates and breaks."""

import functools
import math

import numpy as np
from scipy import special

from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.renewal.duration import Duration
from rbd_editor.laws.base import Law, chances_of
from rbd_editor.laws.fixed import Constant, TimelessLaw
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.limited import Limited
from rbd_editor.laws.normal_family import Lognormal
from rbd_editor.laws.weibull_family import Exponential, Rayleigh, Weibull


def is_timeless(law: Law) -> bool:
    """Whether it has ended at time 0 or never does, by its kind."""
    return all(isinstance(cause, TimelessLaw) for cause in law.causes())


def rate_of(law: Law) -> float | None:
    """Its hazard, if that is the same from time 0 on."""
    rate = 0.0
    for cause in law.causes():
        if isinstance(cause, Exponential) and not cause.location:
            rate += cause.value_of("rate")
        elif isinstance(cause, Weibull | Gamma) and cause.shape == 1 and not _start(cause):
            rate += 1 / cause.value_of("scale")
        else:
            return None
    return rate


def mean_of(law: Law, share: float = 1) -> float:
    """Of a life with `share` of the law's cumulative hazard. Infinite if there is none."""
    if (rate := rate_of(law)) is not None:
        return 1 / (rate * share) if rate * share else math.inf
    with np.errstate(over="ignore"):
        if isinstance(law, Constant):
            return law.value
        if isinstance(law, Weibull | Rayleigh) and _start(law) >= 0:
            shape, scale, location = law.parameters()
            log_factor = special.gammaln(1 + 1 / shape) - math.log(share) / shape
            return float(location + scale * np.exp(log_factor))
        if isinstance(law, Lognormal) and share == 1:
            return float(np.exp(law.mu + law.sigma * law.sigma / 2))
        if isinstance(law, Gamma) and share == 1:
            return law.shape * law.value_of("scale")
    return _integrated_mean(law, share)


@functools.lru_cache(maxsize=4096)
def _integrated_mean(law: Law, share: float) -> float:
    return Lifetime(lambda t: np.array(chances_of(share * law.cumulative_hazard(t)))).moments()[0]


def breaks_of(law: Law) -> list[float]:
    """The times at which one of its causes sets in."""
    return sorted({start for cause in law.causes() if (start := _start(cause)) > 0})


def _start(cause: Law) -> float:
    if isinstance(cause, Constant):
        return cause.value
    return cause.location if isinstance(cause, Exponential | Weibull | Limited) else 0


def duration_of(law: Law, duty: float = 1, share: float = 1) -> Duration:
    """On the calendar. `duty` and `share` are above 0."""

    def cumulative_hazard(times: Array) -> Array:
        with np.errstate(over="ignore"):
            return share * law.cumulative_hazard(duty * times)

    def hazard(times: Array) -> Array:
        with np.errstate(over="ignore"):
            return share * duty * law.hazard(duty * times)

    lives = np.array([cause.time_reaching(np.array(1 / share)) for cause in law.causes()])
    lives = lives[np.isfinite(lives) & (lives > 0)] / duty
    return Duration(
        cumulative_hazard,
        hazard,
        mean_of(law, share) / duty,
        tuple(time / duty for time in breaks_of(law)),
        tuple(lives[cumulative_hazard(lives * (1 - 1e-9)) < 40].tolist()),
    )
