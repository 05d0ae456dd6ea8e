"""Tests that accept a good product and reject a bad one, with their true risks."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.inputs import needed, refuse_given, study_of
from rbd_editor.lifedata.sequential import Lines, SequentialPlan, Verdict
from rbd_editor.lifedata.sequential_design import exact_lines, wald_lines
from rbd_editor.lifedata.single_plans import FixedPlan, SamplingPlan, fixed_plan, sampling_plan
from rbd_editor.lifedata.tails import Pair
from rbd_editor.model.studies.demonstrating import AcceptanceStudy

Plan = SamplingPlan | FixedPlan | SequentialPlan

_ROUNDING = 1 + 1e-9
_WIDEST_RATIO = 1e6


@dataclass(frozen=True)
class Acceptance:
    """The risks are the true ones. `lines` and `verdict` belong to a sequential test."""

    plan: Plan
    producer_risk: float
    consumer_risk: float
    keeps_risks: bool
    lines: Lines | None = None
    verdict: Verdict | None = None


def acceptance(
    plan: str,
    good: float,
    bad: float,
    *,
    producer_risk: float = 0.1,
    consumer_risk: float = 0.1,
    units: int | None = None,
    total_time: float | None = None,
    failures: int | None = None,
    wald: bool = False,
    failure_times: Iterable[float] = (),
    elapsed: float | None = None,
) -> Acceptance:
    """`plan` is "attributes", for shares that fail, or "fixed" or "sequential", for MTBFs.

    With `failures`, and `units` or `total_time`, it assesses that plan in place of the least.

    >>> acceptance("attributes", 0.01, 0.06, producer_risk=0.05).plan
    SamplingPlan(units=110, failures=3)
    """
    risks = {"producer_risk": producer_risk, "consumer_risk": consumer_risk}
    given = {"units": units, "total_time": total_time, "failures": failures}
    course = {"wald": wald, "failure_times": failure_times, "elapsed": elapsed}
    return acceptance_for(acceptance_study(plan, good, bad, **risks, **given, **course), Budget())


def acceptance_study(plan: str, good: float, bad: float, **inputs: Any) -> AcceptanceStudy:
    inputs |= dict(zip(_quality_keys(plan), (good, bad), strict=True))
    return study_of(AcceptanceStudy, plan=plan, **inputs)


def qualities(study: AcceptanceStudy) -> Pair:
    """The good one and the bad one."""
    good, bad = _quality_keys(study.plan)
    return needed(study, good), needed(study, bad)


def _quality_keys(plan: str) -> tuple[str, str]:
    return ("good_share", "bad_share") if plan == "attributes" else ("good_mtbf", "bad_mtbf")


def acceptance_for(study: AcceptanceStudy, budget: Budget) -> Acceptance:
    good, bad = qualities(study)
    _check(study, good, bad)
    risks, lines, verdict = (study.producer_risk, study.consumer_risk), None, None
    plan: Plan
    if study.plan == "sequential":
        lines = (
            wald_lines(good, bad, risks) if study.wald else exact_lines(good, bad, risks, budget)
        )
        plan = lines.plan()
        verdict = _verdict(study, plan)
    elif is_given(study):
        plan = _given(study)
    elif study.plan == "fixed":
        plan = fixed_plan(good, bad, risks)
    else:
        plan = sampling_plan(good, bad, risks, budget)
    producer, consumer = plan.chances(good)[1], plan.chances(bad)[0]
    kept = producer <= risks[0] * _ROUNDING and consumer <= risks[1] * _ROUNDING
    return Acceptance(plan, producer, consumer, kept, lines, verdict)


def is_given(study: AcceptanceStudy) -> bool:
    return (study.units, study.total_time, study.failures) != (None, None, None)


def _check(study: AcceptanceStudy, good: float, bad: float) -> None:
    foreign = {
        "attributes": "good_mtbf bad_mtbf total_time wald failure_times elapsed",
        "fixed": "good_share bad_share units wald failure_times elapsed",
        "sequential": "good_share bad_share units total_time failures",
    }
    refuse_given(study, foreign[study.plan], tr("It belongs to another kind of plan."))
    if study.plan == "attributes" and good >= bad:
        raise InputError(tr("The share that fails must be less in the good lot than in the bad."))
    if study.plan != "attributes" and good <= bad:
        raise InputError(tr("The good MTBF must be greater than the bad one."))
    if study.plan != "attributes" and good > _WIDEST_RATIO * bad:
        raise InputError(tr("The good MTBF can be at most a million times the bad one."))


def _given(study: AcceptanceStudy) -> Plan:
    if study.plan == "fixed":
        return FixedPlan(needed(study, "total_time"), needed(study, "failures"))
    plan = SamplingPlan(needed(study, "units"), needed(study, "failures"))
    if plan.units <= plan.failures:
        raise InputError(tr("There must be more units than failures allowed."))
    return plan


def _verdict(study: AcceptanceStudy, plan: SequentialPlan) -> Verdict | None:
    times = sorted(row.time for row in study.failure_times)
    if study.elapsed is None:
        return plan.verdict(times, times[-1]) if times else None
    if times and times[-1] > study.elapsed:
        raise InputError(tr("A failure comes after the time so far. Both are total times."))
    return plan.verdict(times, study.elapsed)
