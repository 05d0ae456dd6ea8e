"""What is believed of a failure rate (a gamma law) or of a chance of failure (a beta law)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.bisection import first_true
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.lifedata.life_test import Limits
from rbd_editor.lifedata.tails import (
    Pair,
    beta_quantile,
    beta_tails,
    flipped,
    gamma_quantile,
    lower_tail,
    pair,
)
from rbd_editor.model.studies.bayes import LEAST_WEIGHT

# Up to here scipy's incomplete gamma function holds in the far tails.
_MOST_WEIGHT = 1e5


@dataclass(frozen=True)
class RateBelief:
    """The gamma law with the shape `failures` and the rate `time`. With no time it is improper."""

    failures: float
    time: float

    def quantile(self, level: Pair) -> float:
        return gamma_quantile(self.failures, level) / self.time

    def density(self, rates: Array) -> Array:
        x, shape = rates * self.time, self.failures
        return self.time * np.exp(special.xlogy(shape - 1, x) - x - special.gammaln(shape))

    def limits(self, confidence: float) -> Limits:
        return _limits(self.failures / self.time, self.quantile, confidence)


@dataclass(frozen=True)
class ChanceBelief:
    """The beta law of the chance of failure. `limits` are of that chance."""

    failures: float
    successes: float

    def quantile(self, level: Pair) -> float:
        return beta_quantile(self.failures, self.successes, level)[0]

    def density(self, chances: Array) -> Array:
        a, b = self.failures, self.successes
        logs = special.xlogy(a - 1, chances) + special.xlog1py(b - 1, -chances)
        return np.exp(logs - special.betaln(a, b))

    def limits(self, confidence: float) -> Limits:
        return _limits(self.failures / (self.failures + self.successes), self.quantile, confidence)

    def reliability(self, confidence: float) -> Limits:
        mirrored = ChanceBelief(self.successes, self.failures)
        both = mirrored.limits(confidence)
        return Limits(both.estimate, mirrored.quantile(flipped(pair(confidence))), both.interval)


Belief = RateBelief | ChanceBelief


def _limits(mean: float, quantile: Callable[[Pair], float], confidence: float) -> Limits:
    tail = lower_tail(confidence)
    return Limits(mean, quantile(pair(confidence)), (quantile(tail), quantile(flipped(tail))))


def rate_belief(mean: float, worst: float, certainty: float) -> RateBelief:
    if worst <= mean:
        raise InputError(tr("The prior's worst rate must be greater than its mean."))
    shape = _weight(lambda weight: special.gammaincc(weight, weight * (worst / mean)), certainty)
    return RateBelief(shape, shape / mean)


def chance_belief(mean: float, worst: float, certainty: float) -> ChanceBelief:
    """`mean` and `worst` are reliabilities."""
    if worst >= mean:
        raise InputError(tr("The prior's worst reliability must be less than its mean."))
    r, q = pair(mean)

    def weights(weight: float) -> Pair:
        return weight * q / min(r, q), weight * r / min(r, q)

    def beyond(weight: float) -> float:
        return beta_tails(*weights(weight), flipped(pair(worst)))[1]

    return ChanceBelief(*weights(_weight(beyond, certainty)))


def _weight(beyond: Callable[[float], float], certainty: float) -> float:
    """The greatest weight at which the chance `beyond` the worst value is 1 − certainty.

    That chance rises and falls again with the weight. The smaller root is a law so skewed that
    nearly all of it lies far on the good side of the mean, which nobody means.
    """
    small = np.vectorize(lambda weight: beyond(weight) < complement(certainty))
    weights = np.geomspace(LEAST_WEIGHT, _MOST_WEIGHT, 300)
    if not (wide := np.flatnonzero(~small(weights))).size:
        message = tr(
            "No prior with this mean reaches so far. Bring the worst value closer to the mean, "
            "or raise the chance that goes with it."
        )
        raise InputError(message)
    if wide[-1] == weights.size - 1:
        raise InputError(tr("The prior's worst value is too close to its mean."))
    low, high = weights[wide[-1] :][:2]
    return float(first_true(lambda x: small(np.maximum(x, low)), 1, high, probes=1)[0])
