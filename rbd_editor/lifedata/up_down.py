"""Observed MTBF, MTTR and availability of repairable units, and their repair law."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scipy import special

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.data import life_data
from rbd_editor.lifedata.estimate import Estimate, estimate_of
from rbd_editor.lifedata.families import NoFitError
from rbd_editor.lifedata.fitting.api import fit
from rbd_editor.lifedata.fitting.ranking import rank_laws
from rbd_editor.lifedata.fitting.result import Fit
from rbd_editor.lifedata.spells import Spells, spells_of
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.up_down import REPAIR_LAWS, UpDownStudy

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Observed:
    """`failures` counts those that ended a spell up, and `repairs` those that were finished.

    MTBF is the mean up time. A figure that does not exist is None.
    """

    up_time: float
    down_time: float
    failures: int
    repairs: int
    # The part of `down_time` that follows a known spell up. The rest would bias the shares.
    matched_down_time: float

    @property
    def mtbf(self) -> float | None:
        return self.up_time / self.failures if self.failures else None

    @property
    def mttr(self) -> float | None:
        return self.down_time / self.repairs if self.repairs else None

    @property
    def chances(self) -> tuple[float, float] | tuple[None, None]:
        """The shares of the time up and down."""
        total = self.up_time + self.matched_down_time
        return (self.up_time / total, self.matched_down_time / total) if total else (None, None)


@dataclass(frozen=True, eq=False)
class UpDownLog:
    """The figures of all units together, and in `units` those of each.

    The bounds are two-sided, and take both rates to be constant. `repair` is the fit of the spells
    down; where it is None, `no_repair` says why.
    """

    total: Observed
    units: dict[str, Observed]
    mtbf: float | None
    mttr: float | None
    availability: float | None
    unavailability: float | None
    confidence: float
    mtbf_bounds: Bounds | None
    mttr_bounds: Bounds | None
    availability_bounds: Bounds | None
    unavailability_bounds: Bounds | None
    repair: Fit | None
    no_repair: str
    warnings: tuple[str, ...]


def up_down_log(
    rows: Iterable[Sequence[float | None] | Mapping[str, Any]],
    law: str = "lognormal",
    confidence: float = 0.9,
    *,
    since: object = "",
    until: object = "",
    time_unit: str = "h",
) -> UpDownLog:
    """A row is a pair (up, down), or has the keys of a row in a project's file.

    `law` is that of the repair. Dates are text or datetimes.
    """
    inputs = {
        "law": law,
        "confidence": confidence,
        "since": str(since or ""),
        "until": str(until or ""),
    }
    return log_of(
        parse(UpDownStudy, {"name": "log", "data": [*map(_keyed, rows)], **inputs}),
        time_unit,
        Budget(),
    )


def _keyed(row: Any) -> dict[str, Any]:
    if isinstance(row, Mapping):
        return {**row, **{key: str(row.get(key) or "") for key in ("failed", "restored")}}
    try:
        up, down = row
    except (TypeError, ValueError):
        raise InputError(tr("a row must be a pair (up, down), or a dict.")) from None
    return {"up": up, "down": down}


def log_of(study: UpDownStudy, time_unit: str, budget: Budget) -> UpDownLog:
    spells = spells_of(study, time_unit)
    up, down, unmatched = (
        [spell for own in spells.values() for spell in getattr(own, name)]
        for name in ("up", "down", "unmatched")
    )
    total, tail = _observed(Spells(up, down, unmatched)), (1 - study.confidence) / 2
    repair, no_repair = None, ""
    try:
        repair = _repair(down, study, budget)
    except InputError as error:
        no_repair = str(error)
    warnings = []
    if unmatched:
        text = tr(
            "Outages with no known spell up before them: {n}. They count for MTTR and the repair "
            "law, but not for MTBF or availability. With dates, give the start of the watch.",
            n=len(unmatched),
        )
        warnings.append(text)
    if not study.until and study.has_dates:
        warnings.append(tr("With no end of the watch, each unit's log ends at its last date."))
    available, unavailable = total.chances
    bounds, complements = _share_bounds(total, tail)
    return UpDownLog(
        total=total,
        units={unit: _observed(own) for unit, own in spells.items()},
        mtbf=total.mtbf,
        mttr=total.mttr,
        availability=available,
        unavailability=unavailable,
        confidence=study.confidence,
        mtbf_bounds=_mean_bounds(up, tail),
        mttr_bounds=_mean_bounds(down, tail),
        availability_bounds=bounds,
        unavailability_bounds=complements,
        repair=repair,
        no_repair=no_repair,
        warnings=tuple(warnings),
    )


def log_estimate(project: Project, study: UpDownStudy, budget: Budget) -> Estimate:
    down = [s for own in spells_of(study, project.time_unit).values() for s in own.down]
    return estimate_of(_repair(down, study, budget))


def _observed(spells: Spells) -> Observed:
    up, down = (math.fsum(length for length, _ in own) for own in (spells.up, spells.down))
    failures, repairs = (sum(seen for _, seen in own) for own in (spells.up, spells.down))
    matched = math.fsum([*(t for t, _ in spells.down), *(-t for t in spells.unmatched)])
    return Observed(up, down, failures, repairs, matched)


def _repair(down: list[tuple[float, bool]], study: UpDownStudy, budget: Budget) -> Fit:
    if not any(finished for _, finished in down):
        raise NoFitError(tr("no repair has been finished."))
    data = life_data([length for length, _ in down], [finished for _, finished in down])
    try:
        if study.law == "best":
            return rank_laws(
                data, confidence=study.confidence, laws=REPAIR_LAWS, budget=budget
            ).best
        return fit(data, study.law, confidence=study.confidence, budget=budget)
    except NoFitError:
        raise NoFitError(
            tr(
                "this law needs at least two repairs of different lengths, and none of length 0. "
                "The exponential law needs only one above 0."
            )
        ) from None


def _mean_bounds(spells: list[tuple[float, bool]], tail: float) -> Bounds | None:
    """By χ². Where a spell was cut short, the lower has two more degrees of freedom."""
    time, ended = math.fsum(length for length, _ in spells), sum(seen for _, seen in spells)
    if not time:
        return None
    low = time / special.gammainccinv(ended + (ended < len(spells)), tail)
    return float(low), float(time / special.gammaincinv(ended, tail)) if ended else math.inf


def _share_bounds(total: Observed, tail: float) -> tuple[Bounds, Bounds] | tuple[None, None]:
    """On A and on 1 − A. The true MTTR/MTBF is the observed one times an F variable."""
    if not (total.up_time and total.matched_down_time and total.failures and total.repairs):
        return None, None
    n, m = total.failures, total.repairs
    low, high = special.fdtri(2 * n, 2 * m, tail), 1 / special.fdtri(2 * m, 2 * n, tail)
    least, most = (float(total.matched_down_time / total.up_time * f) for f in (low, high))
    return (1 / (1 + most), 1 / (1 + least)), (least / (1 + least), most / (1 + most))
