"""Judges each stress.

Most stresses are judged as a share of the rating. A temperature is not: 60 °C is no "half" of
120 °C, and the share would change with the scale. It is judged by the degrees that are left.
"""

import re
from dataclasses import dataclass
from typing import Literal

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.common.measures import degrees_per_kelvin, is_level, is_temperature
from rbd_editor.design.derating.rules import Rules
from rbd_editor.model.studies.derating import DeratingStudy, Stress

Verdict = Literal["over_rating", "over_limit", "not_checked", "within"]
_ORDER: tuple[Verdict, ...] = ("over_rating", "over_limit", "not_checked", "within")
_THERMAL = re.compile(r"\btemp|temperatur|ambient|junction|\bt_?[jac]\b|温|溫", re.IGNORECASE)
_COLD = re.compile(r"\b(min|minimum|lowest|low|cold)\b|mindest|最低|低温|低溫|下限", re.IGNORECASE)
# So that 0.7 · 3 counts as 2.1.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class StressCheck:
    """A temperature has a `margin`, in kelvin, where any other stress has a `ratio`.

    `allowed` is in the row's unit. `limit` is the same as a ratio, or as the margin it asks for.
    Without `derated`, no limit was given and it is the rating itself.
    """

    row: Stress
    verdict: Verdict
    allowed: float | None = None
    ratio: float | None = None
    margin: float | None = None
    limit: float | None = None
    derated: bool = True
    reason: str = ""

    @property
    def offends(self) -> bool:
        return self.verdict in ("over_rating", "over_limit")

    @property
    def rank(self) -> tuple[int, bool, float]:
        """The worst is the least."""
        room = 0.0
        if self.limit is not None and self.margin is not None:
            room = self.margin - self.limit
        elif self.limit and self.ratio is not None:
            room = -self.ratio / self.limit
        return _ORDER.index(self.verdict), self.margin is not None, room


@dataclass(frozen=True)
class Derating:
    """`checks` are in the order of the rows."""

    checks: tuple[StressCheck, ...]
    warnings: tuple[str, ...] = ()

    @property
    def offenders(self) -> list[StressCheck]:
        """The worst first."""
        return sorted((check for check in self.checks if check.offends), key=lambda c: c.rank)

    @property
    def passes(self) -> bool:
        """Whether every stress was checked, and is within its limit."""
        return bool(self.checks) and all(check.verdict == "within" for check in self.checks)


def check_study(study: DeratingStudy, budget: Budget | None = None) -> Derating:
    rules, checks, budget = Rules(study), [], budget or Budget()
    for row in study.stresses:
        budget.check()
        checks.append(check_stress(row, rules))
    warnings = [tr('The rule for "{name}" matches no row.', name=n) for n in rules.unused()[:5]]
    if bare := sum(not check.derated for check in checks):
        warnings.append(
            tr("Stresses with no derating limit, held only to their rating: {n}.", n=bare)
        )
    return Derating(tuple(checks), tuple(warnings))


def check_stress(row: Stress, rules: Rules) -> StressCheck:
    if row.applied is None:
        reason = tr("no applied stress")
    elif row.rated is None:
        reason = tr("no rating")
    elif is_temperature(row.unit):
        if row.limit is None:
            return _of_temperature(row, row.applied, row.rated, rules)
        reason = tr("a temperature takes a margin, not a percentage")
    elif not row.unit and _THERMAL.search(row.stress):
        reason = tr("a temperature needs its unit")
    elif is_level(row.unit):
        reason = tr("decibels have no ratio; give it in W or V")
    elif row.margin is not None:
        reason = tr("only a temperature takes a margin")
    elif not row.rated:
        reason = tr("the rating is 0")
    else:
        return _of_ratio(row, abs(row.applied), abs(row.rated), rules)
    return StressCheck(row, "not_checked", reason=reason)


def _of_ratio(row: Stress, applied: float, rated: float, rules: Rules) -> StressCheck:
    own = [row.limit, None if row.allowed is None else abs(row.allowed) / rated]
    given = min((share for share in own if share is not None), default=rules.limit_of(row))
    limit, ratio = 1 if given is None else min(given, 1), applied / rated
    verdict = _verdict(ratio - 1, ratio - limit * (1 + _ROUNDING))
    allowed = float(f"{limit * rated:.15g}")
    return StressCheck(row, verdict, allowed, ratio=ratio, limit=limit, derated=given is not None)


def _of_temperature(row: Stress, applied: float, rated: float, rules: Rules) -> StressCheck:
    """One that is called a minimum must stay above its rating."""
    per_kelvin = degrees_per_kelvin(row.unit) * (-1 if _COLD.search(row.stress) else 1)

    def within_rating(degrees: float) -> float:
        return round((rated - degrees) / per_kelvin, 9) + 0.0

    own = [row.margin, None if row.allowed is None else within_rating(row.allowed)]
    given = max((kelvin for kelvin in own if kelvin is not None), default=rules.margin_of(row))
    needed, left = max(given or 0, 0), within_rating(applied)
    return StressCheck(
        row,
        _verdict(-left, needed - left),
        round(rated - needed * per_kelvin, 9),
        margin=left,
        limit=needed,
        derated=given is not None,
    )


def _verdict(past_rating: float, past_limit: float) -> Verdict:
    return "over_rating" if past_rating > 0 else "over_limit" if past_limit > 0 else "within"
