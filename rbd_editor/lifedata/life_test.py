"""The MTBF that a life test shows, with its χ² limits, where the failure rate is constant."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly
from rbd_editor.lifedata.inputs import needed, refuse_given, study_of
from rbd_editor.lifedata.tails import Pair, flipped, gamma_quantile, lower_tail, pair
from rbd_editor.model.studies.life_tests import LifeTestStudy

_SHORTEST = 1e-100


@dataclass(frozen=True)
class Limits:
    """`limit` is one-sided, on the side that is safe."""

    estimate: float | None
    limit: float
    interval: Pair


@dataclass(frozen=True)
class LifeTest:
    """`lower` is one-sided. With no failure there is no `mtbf`, and `interval` ends at infinity."""

    total_time: float
    failures: int
    terminated: str
    confidence: float
    mtbf: float | None
    lower: float
    interval: Pair
    warnings: tuple[str, ...] = ()

    @property
    def rate(self) -> Limits:
        low, high = self.interval
        return Limits(self.mtbf and 1 / self.mtbf, 1 / self.lower, (1 / high, 1 / low))

    def reliability(self, time: float) -> Limits:
        rate = self.rate
        high, low = (math.exp(-end * time) for end in rate.interval)
        estimate = rate.estimate and math.exp(-rate.estimate * time)
        return Limits(estimate, math.exp(-rate.limit * time), (low, high))

    def unreliability(self, time: float) -> Limits:
        rate = self.rate
        low, high = (-math.expm1(-end * time) for end in rate.interval)
        estimate = rate.estimate and -math.expm1(-rate.estimate * time)
        return Limits(estimate, -math.expm1(-rate.limit * time), (low, high))


def mtbf(
    *,
    units: int | None = None,
    failure_times: Iterable[float] = (),
    duration: float | None = None,
    replace: bool = False,
    total_time: float | None = None,
    failures: int | None = None,
    terminated: str | None = None,
    confidence: float = 0.9,
) -> LifeTest:
    """From `units` and their `failure_times`, or from `total_time`, `failures` and `terminated`.

    Without a `duration`, a test of units ended at its last failure.

    >>> round(mtbf(total_time=800, failures=2, terminated="time").lower, 2)
    150.31
    """
    return life_test_for(
        study_of(
            LifeTestStudy,
            failure_times,
            units=units,
            duration=duration,
            replace=replace,
            total_time=total_time,
            failures=failures,
            terminated=terminated,
            confidence=confidence,
        )
    )


def life_test_for(study: LifeTestStudy) -> LifeTest:
    total, failures, terminated = _totals(study) if has_totals(study) else _summed(study)
    shape, tail = failures + (terminated == "time"), lower_tail(study.confidence)
    return LifeTest(
        total,
        failures,
        terminated,
        study.confidence,
        total / failures if failures else None,
        total / gamma_quantile(shape, pair(study.confidence)),
        (
            total / gamma_quantile(shape, flipped(tail)),
            total / gamma_quantile(failures, tail) if failures else math.inf,
        ),
        _warnings(study),
    )


def has_totals(study: LifeTestStudy) -> bool:
    return study.total_time is not None or (study.units is None and study.failures is not None)


def _totals(study: LifeTestStudy) -> tuple[float, int, str]:
    total, failures = needed(study, "total_time"), needed(study, "failures")
    reason = tr("Give either the units and their times of failure, or a total time.")
    refuse_given(study, "units failure_times duration replace", reason)
    if not failures and study.terminated == "failure":
        raise InputError(tr("A test with no failure cannot have ended at a failure."))
    if failures and study.terminated is None:
        raise InputError(tr('Say in "terminated" what ended the test: time or failure.'))
    return total, failures, study.terminated or "time"


def _summed(study: LifeTestStudy) -> tuple[float, int, str]:
    if (units := study.units) is None:
        raise InputError(tr("Give the units and their times of failure, or a total time."))
    times = [row.time for row in study.failure_times]
    terminated = "failure" if study.duration is None else "time"
    if study.failures not in (None, len(times)):
        message = tr(
            '"failures" is {n}, but the times of failure number {given}. '
            "Give the time of each, or a total time in place of the units.",
            n=study.failures,
            given=len(times),
        )
        raise InputError(message)
    if study.terminated not in (None, terminated):
        raise InputError(tr('A test has a "duration" if it ended by time, and only then.'))
    if not times and study.duration is None:
        raise InputError(tr("With no failure the test ended by time, so give its duration."))
    end = study.duration or max(times)
    if (last := max(times, default=0)) > end:
        message = tr(
            "The failure at {time} comes after the end of the test, at {end}.",
            time=format_exactly(last),
            end=format_exactly(end),
        )
        raise InputError(message)
    if len(times) > units and not study.replace:
        message = tr(
            "There are more failures ({r}) than units ({n}). Were failed units replaced?",
            r=len(times),
            n=units,
        )
        raise InputError(message)
    total = units * end if study.replace else math.fsum([*times, (units - len(times)) * end])
    if total < _SHORTEST:
        raise InputError(tr("The units ran for no time at all, which gives no MTBF."))
    return total, len(times), terminated


def _warnings(study: LifeTestStudy) -> tuple[str, ...]:
    if study.duration and not study.replace and len(study.failure_times) == study.units:
        text = tr(
            "Every unit failed before the set end. The limits are those of a test ended by time; "
            "without the duration, the lower ones are a little higher."
        )
        return (text,)
    return ()
