"""Updates a failure rate or a reliability with the outcome of a test."""

from dataclasses import dataclass

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.beliefs import Belief, ChanceBelief, RateBelief, chance_belief, rate_belief
from rbd_editor.lifedata.inputs import needed, refuse_given, study_of
from rbd_editor.lifedata.life_test import Limits
from rbd_editor.model.studies.bayes import BayesStudy

_OF_A_RATE = "mean_rate worst_rate prior_time total_time"
_OF_A_RELIABILITY = "mean_reliability worst_reliability prior_successes units"


@dataclass(frozen=True)
class Bayes:
    """The limits are the posterior's: `rate`, or `reliability` and `unreliability`.

    `test` holds the failures, and the total time or the successes.
    """

    prior: Belief
    test: tuple[int, float]
    posterior: Belief
    confidence: float
    rate: Limits | None = None
    reliability: Limits | None = None
    unreliability: Limits | None = None
    warnings: tuple[str, ...] = ()


def bayes(
    figure: str,
    *,
    failures: int = 0,
    total_time: float | None = None,
    units: int | None = None,
    mean: float | None = None,
    worst: float | None = None,
    certainty: float = 0.95,
    prior_failures: float | None = None,
    prior_time: float | None = None,
    prior_successes: float | None = None,
    confidence: float = 0.9,
) -> Bayes:
    """`figure` is "rate", tested for `total_time`, or "reliability", tested on `units`.

    The prior has a `mean`, and is no worse than `worst` with `certainty`; or it is worth
    `prior_failures` and `prior_time` or `prior_successes`. With neither, it is Jeffreys'.

    >>> bayes("rate", prior_failures=2, prior_time=600, failures=1, total_time=400).rate.estimate
    0.003
    """
    name = "rate" if figure == "rate" else "reliability"
    inputs = {
        f"mean_{name}": mean,
        f"worst_{name}": worst,
        "certainty": certainty,
        "prior_failures": prior_failures,
        "prior_time": prior_time,
        "prior_successes": prior_successes,
    }
    test = {"failures": failures, "total_time": total_time, "units": units}
    return bayes_for(
        study_of(BayesStudy, (), figure=figure, confidence=confidence, **inputs, **test)
    )


def bayes_for(study: BayesStudy) -> Bayes:
    level, failures = study.confidence, study.failures
    if isinstance(prior := prior_of(study), RateBelief):
        time = needed(study, "total_time")
        rate = RateBelief(prior.failures + failures, prior.time + time)
        warnings = _conflict(prior, RateBelief(failures, time)) if prior.time else ()
        return Bayes(prior, (failures, time), rate, level, rate.limits(level), warnings=warnings)
    if (successes := needed(study, "units") - failures) < 0:
        raise InputError(tr("There are more failures than trials."))
    chance = ChanceBelief(prior.failures + failures, prior.successes + successes)
    alone = ChanceBelief(failures, successes + 1)
    warnings = _conflict(prior, alone) if form_of_prior(study) != "none" else ()
    r, q = chance.reliability(level), chance.limits(level)
    return Bayes(prior, (failures, successes), chance, level, None, r, q, warnings)


def form_of_prior(study: BayesStudy) -> str:
    if study.mean_rate or study.worst_rate or study.mean_reliability or study.worst_reliability:
        return "percentile"
    parameters = study.prior_failures, study.prior_time, study.prior_successes
    return "none" if parameters == (None, None, None) else "parameters"


def prior_of(study: BayesStudy) -> Belief:
    is_rate, form = study.figure == "rate", form_of_prior(study)
    if is_rate:
        refuse_given(study, _OF_A_RELIABILITY, tr("It belongs to a reliability, not to a rate."))
    else:
        refuse_given(study, _OF_A_RATE, tr("It belongs to a rate, not to a reliability."))
    if form == "none":
        return RateBelief(0.5, 0) if is_rate else ChanceBelief(0.5, 0.5)
    if form == "parameters":
        failures = needed(study, "prior_failures")
        if is_rate:
            time = needed(study, "prior_time")
            return RateBelief(failures, time if time >= 1 / limits.TIME else 0)
        return ChanceBelief(failures, needed(study, "prior_successes"))
    reason = tr("Give the prior by its mean and worst value, or by its parameters.")
    refuse_given(study, "prior_failures prior_time prior_successes", reason)
    mean, worst = (needed(study, f"{key}_{study.figure}") for key in ("mean", "worst"))
    return (rate_belief if is_rate else chance_belief)(mean, worst, study.certainty)


def _conflict(prior: Belief, test: Belief) -> tuple[str, ...]:
    """An optimistic prior would otherwise hide a bad test. Their 90% intervals must meet.

    `test` is the law whose quantile is the test's own lower confidence limit.
    """
    if test.failures and prior.quantile((0.95, 0.05)) < test.quantile((0.05, 0.95)):
        return (tr("The test is far worse than the prior expects. The result may be too hopeful."),)
    return ()
