"""A law as the integrals need it: where it is not smooth, where its mass lies, and its inverse."""

from functools import cached_property

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.bisection import first_true
from rbd_editor.dynamic.instants import Instants, distinct, exactly, just_before
from rbd_editor.laws.base import Law, Parameters, SimpleLaw, chances_of, density_of
from rbd_editor.laws.drift import Drift
from rbd_editor.laws.fixed import Constant, TimelessLaw
from rbd_editor.laws.weibull_family import Exponential, Weibull

_COSTS = {"drift": 3, "gamma": 1.5, "truncated_normal": 1.5, "weibull": 0.2, "exponential": 0.15}


def constant_rate(law: Law) -> float | None:
    """The law's failure rate, if that is the same from time 0 on."""
    total = 0.0
    for cause in law.causes():
        if isinstance(cause, Exponential) and not cause.location:
            total += cause.value_of("rate")
        elif isinstance(cause, Weibull) and cause.shape == 1 and not cause.location:
            total += 1 / cause.value_of("scale")
        else:
            return None
    return total


def _from_threshold(cause: SimpleLaw) -> tuple[SimpleLaw, float, Parameters]:
    """The cause, the time before which it cannot strike, and its parameters counted from then."""
    parameters = cause.parameters()
    if isinstance(cause, Exponential | Weibull | Constant) and parameters[-1] > 0:
        return cause, parameters[-1], (*parameters[:-1], 0.0)
    return cause, 0.0, parameters


class Ageing:
    """A life below 0 counts as one of 0. Floating-point warnings are the caller's to silence."""

    def __init__(self, law: Law) -> None:
        causes = list(law.causes())
        # The few lives that a drift leaves just before its end are ended there, as by a fixed time.
        ends = [cause.nearly_ended() for cause in causes if isinstance(cause, Drift)]
        causes += [Constant(value=end) for end in ends if end < 1e100]
        self._causes = [_from_threshold(cause) for cause in causes]
        self.is_simple = len(self._causes) == 1
        # Of one evaluation, in the units of `Effort`.
        self.cost = sum(_COSTS.get(cause.kind, 0.5) for cause, _, _ in self._causes)
        self.onset = min(threshold for _, threshold, _ in self._causes)
        self.breaks = distinct([0.0, *(threshold for _, threshold, _ in self._causes)])
        self.at_start = float(self.cumulative_hazard(exactly(0.0))[0])
        # A fixed time ends every life that has lasted until then.
        limits = [time for cause, time, _ in self._causes if isinstance(cause, Constant)]
        self.limit = min(limits, default=0.0)
        self.at_limit = 0.0
        if self.limit:
            self.at_limit = float(np.exp(-self.cumulative_hazard(just_before(self.limit)))[0])

    def cumulative_hazard(self, times: Instants) -> Array:
        first, *others = (
            cause.cumulative_hazard_at(times.since(threshold), parameters)
            for cause, threshold, parameters in self._causes
        )
        return sum(others, first)

    def hazard(self, times: Instants) -> Array:
        first, *others = (
            cause.hazard_at(times.since(threshold), parameters)
            for cause, threshold, parameters in self._causes
        )
        return sum(others, first)

    def chances(self, times: Instants, span: Array | float) -> tuple[Array, Array, Array]:
        """R, Q, and the density times `span`."""
        r, q = chances_of(self.cumulative_hazard(times))
        return r, q, density_of(self.hazard(times) * span, r)

    def density(self, times: Instants, span: Array | float) -> Array:
        return density_of(self.hazard(times) * span, np.exp(-self.cumulative_hazard(times)))

    def past_onset(self, cumulative_hazard: Array) -> Array:
        """How long after the onset H reaches this value."""
        if self.is_simple:
            cause, _, parameters = self._causes[0]
            ages = np.fmax(cause.time_at(cumulative_hazard, parameters), 0)
        else:
            target, onset = cumulative_hazard.reshape(-1, 1), np.array(self.onset)
            ages = first_true(
                lambda x: self.cumulative_hazard(Instants(onset, x)) >= target,
                len(target),
                1e305,
                1,
            ).reshape(cumulative_hazard.shape)
        return np.where(cumulative_hazard <= self.at_start, 0, np.minimum(ages, 1e305))

    @cached_property
    def scales(self) -> list[float]:
        """For each cause, how long after its threshold it typically strikes."""
        spans = [*self.breaks[1:], *(middle for _, (_, middle, _) in self._spreads)]
        return [float(span) for span in spans if 0 < span < np.inf]

    @cached_property
    def landmarks(self) -> list[float]:
        """Times within each narrow peak of the density, which an integral must not step over."""
        return [
            float(threshold + time)
            for threshold, times in self._spreads
            if times[2] < 2 * times[0]
            for time in times
        ]

    @cached_property
    def _spreads(self) -> list[tuple[float, Array]]:
        """Each cause's threshold, with an early, a middling and a late life counted from it."""
        spreads = []
        for cause, threshold, parameters in self._causes:
            if not isinstance(cause, TimelessLaw | Constant):
                start = cause.cumulative_hazard_at(np.zeros(1), parameters)
                lives = cause.time_at(start + np.array([0.01, 1, 5]), parameters)
                spreads.append((threshold, lives))
        return spreads
