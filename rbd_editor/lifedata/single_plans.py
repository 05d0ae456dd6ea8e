"""Tests of a set size, which are passed with at most so many failures."""

import bisect
from dataclasses import dataclass

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.design.poisson import poisson_tails
from rbd_editor.lifedata.tails import Pair, binomial_tails, flipped, gamma_quantile, pair, reaches
from rbd_editor.model.studies.life_tests import MOST_UNITS

MOST_ALLOWED = 50_000
# A tie, such as 0.1² against 0.01, must not be lost to rounding.
TIE = 1 + 1e-12


@dataclass(frozen=True)
class SamplingPlan:
    """Accepts a lot if at most `failures` of `units` fail."""

    units: int
    failures: int

    def chances(self, share: float) -> Pair:
        """Of acceptance and of rejection, where that share of the lot fails."""
        return binomial_tails(self.failures, self.units, pair(share))


@dataclass(frozen=True)
class FixedPlan:
    """Accepts with at most `failures` in the `total_time` of all units."""

    total_time: float
    failures: int

    def chances(self, mtbf: float) -> Pair:
        """Of acceptance and of rejection."""
        return poisson_tails(self.failures, self.total_time / mtbf)


def least_units(failures: int, failing: Pair, confidence: Pair) -> int:
    """The fewest among which more than `failures` fail, with that confidence."""
    level = confidence[0] / TIE, confidence[1] * TIE

    def enough(units: int) -> bool:
        return reaches(flipped(binomial_tails(failures, units, failing)), level)

    most = failures + 1
    while not enough(most):
        if most == MOST_UNITS:
            raise InputError(tr("The test would need more than 1e15 units."))
        most = min(4 * most, MOST_UNITS)
    return bisect.bisect_left(range(most), True, lo=most // 4, key=enough)


def sampling_plan(good: float, bad: float, risks: Pair, budget: Budget) -> SamplingPlan:
    """The smallest sample that keeps the producer's and the consumer's risk.

    More failures allowed need more units for the consumer, and these need more failures allowed
    for the producer. Neither step can pass over a plan that keeps both risks.
    """
    if good > 0.5:
        # Counting the few that survive gives the same plan in far fewer steps.
        mirrored = sampling_plan(complement(bad), complement(good), flipped(risks), budget)
        return SamplingPlan(mirrored.units, mirrored.units - mirrored.failures - 1)
    failures = 0
    while True:
        budget.check()
        units = least_units(failures, pair(bad), flipped(pair(risks[1])))
        if (least := _least_allowed(units, good, risks[0], failures)) == failures:
            return SamplingPlan(units, failures)
        failures = within(least, MOST_ALLOWED)


def _least_allowed(units: int, good: float, risk: float, at_least: int) -> int:
    def enough(failures: int) -> bool:
        return SamplingPlan(units, failures).chances(good)[1] <= risk * TIE

    return bisect.bisect_left(range(MOST_ALLOWED + 1), True, lo=at_least, key=enough)


def fixed_plan(good: float, bad: float, risks: Pair, most: int = MOST_ALLOWED) -> FixedPlan:
    """The shortest test that keeps both risks. The consumer's is met exactly."""

    def enough(failures: int) -> bool:
        shortest, longest = durations(failures, good, bad, risks)
        return shortest <= longest

    failures = within(bisect.bisect_left(range(most + 1), True, key=enough), most)
    return FixedPlan(durations(failures, good, bad, risks)[0], failures)


def durations(failures: int, good: float, bad: float, risks: Pair) -> Pair:
    """The shortest total time that keeps the consumer's risk; the longest for the producer's."""
    producer, consumer = map(pair, risks)
    return (
        bad * gamma_quantile(failures + 1, flipped(consumer)),
        good * gamma_quantile(failures + 1, producer),
    )


def within(failures: int, most: int) -> int:
    if failures > most:
        message = tr(
            "Good and bad are too close for these risks: the test would run to over {n} failures.",
            n=most,
        )
        raise InputError(message)
    return failures
