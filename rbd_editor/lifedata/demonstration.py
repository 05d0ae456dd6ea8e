"""The least test that, once passed, demonstrates an MTBF or a reliability with a confidence."""

import math
from dataclasses import dataclass

import numpy as np

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.poisson import poisson_tails
from rbd_editor.laws.fixed import Fixed
from rbd_editor.lifedata.inputs import needed, refuse_given, study_of
from rbd_editor.lifedata.single_plans import least_units
from rbd_editor.lifedata.tails import Pair, beta_quantile, binomial_tails, gamma_quantile, pair
from rbd_editor.model.studies.demonstrating import DemonstrationStudy
from rbd_editor.model.studies.life_tests import MOST_UNITS


@dataclass(frozen=True)
class Demonstration:
    """Each of `units` runs for `test_time`, and at most `failures` fail.

    `confidence` is the one reached, which whole units make a little more than was asked for.
    """

    units: int | None
    test_time: float | None
    total_time: float | None
    failures: int
    confidence: float


def demonstration(
    *,
    mtbf: float | None = None,
    reliability: float | None = None,
    time: float | None = None,
    shape: float | None = None,
    units: int | None = None,
    test_time: float | None = None,
    failures: int = 0,
    confidence: float = 0.9,
) -> Demonstration:
    """For an `mtbf`, or a `reliability`. Given `units` it finds `test_time`, and the reverse.

    A reliability needs its `time` and the Weibull `shape` for that.

    >>> demonstration(reliability=0.9, confidence=0.9).units
    22
    """
    target = {"mtbf": mtbf, "reliability": reliability, "time": time, "shape": shape}
    test = {"units": units, "test_time": test_time, "failures": failures, "confidence": confidence}
    return demonstration_for(study_of(DemonstrationStudy, (), **target, **test))


def demonstration_for(study: DemonstrationStudy) -> Demonstration:
    if (study.mtbf is None) == (study.reliability is None):
        raise InputError(tr("Give one target: an MTBF or a reliability."))
    if study.units is not None:
        refuse_given(study, "test_time", tr("It follows from the number of units."))
    total: float | None
    if study.mtbf is not None:
        refuse_given(study, "shape time", tr("An MTBF is shown at a constant failure rate."))
        units, each, total = _for_mtbf(study, study.mtbf)
    else:
        units, each = _for_reliability(study)
        total = each and units * each
    found = Demonstration(units, each, total, study.failures, study.confidence)
    return Demonstration(units, each, total, study.failures, chances(study, found, 1)[1])


def chances(study: DemonstrationStudy, test: Demonstration, factor: float) -> Pair:
    """Of passing and of failing the test, for a product with `factor` times the target's hazard."""
    if study.mtbf and test.total_time:
        return poisson_tails(test.failures, factor * test.total_time / study.mtbf)
    assert test.units
    return binomial_tails(test.failures, test.units, _failing(study, test.test_time, factor))


def target_hazard(study: DemonstrationStudy) -> float:
    """−ln R of the target."""
    return float(Fixed(reliability=study.reliability).cumulative_hazard(0))


def _for_mtbf(study: DemonstrationStudy, mtbf: float) -> tuple[int | None, float | None, float]:
    total = mtbf * gamma_quantile(study.failures + 1, pair(study.confidence))
    if not (each := study.test_time):
        return study.units, study.units and total / study.units, total
    if total / each > MOST_UNITS:
        raise InputError(tr("The test would need more than 1e15 units."))
    units = math.ceil(total / each)
    return units, each, units * each


def _for_reliability(study: DemonstrationStudy) -> tuple[int, float | None]:
    if study.shape is None:
        reason = tr("Without a Weibull shape, each unit is tested for just the target's time.")
        refuse_given(study, "units test_time", reason)
    else:
        needed(study, "time")
    if study.units is None:
        each = study.test_time or study.time
        return least_units(study.failures, _failing(study, each, 1), pair(study.confidence)), each
    if study.units <= study.failures:
        raise InputError(tr("There must be more units than failures allowed."))
    assert study.shape and study.time
    q, r = beta_quantile(study.failures + 1, study.units - study.failures, pair(study.confidence))
    hazard = -math.log1p(-q) if q < r else -math.log(r)
    log_time = math.log(study.time) + math.log(hazard / target_hazard(study)) / study.shape
    if abs(log_time) > math.log(limits.TIME):
        raise InputError(tr("The test would be too short or too long to plan."))
    return study.units, math.exp(log_time)


def _failing(study: DemonstrationStudy, test_time: float | None, factor: float) -> Pair:
    """The chances that one unit fails in the test, and that it does not."""
    hazard = factor * target_hazard(study)
    if study.shape and study.time and test_time:
        with np.errstate(over="ignore"):
            hazard *= min(float(np.power(test_time / study.time, study.shape)), 1e200)
    return -math.expm1(-hazard), math.exp(-hazard)
