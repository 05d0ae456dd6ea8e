"""What a user should know before trusting a fit."""

import numpy as np
from scipy import special

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.numbers import format_number
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.families import LOCATION
from rbd_editor.lifedata.fitting.problem import Problem

_FEW_FAILURES, _MANY_FAILURES = 10, 100
_NOTABLE_SHARE = 1e-3


def cautions(problem: Problem, law: Law, bounds: str, confidence: float) -> tuple[str, ...]:
    data, found = problem.data, []
    if bounds == "weibayes":
        found.append(
            tr(
                "There is no failure, so this law is no estimate. It is the lower bound on the "
                'life at {percent}% confidence, and holds only if "{name}" is right.',
                percent=format_number(100 * confidence),
                name=problem.family.spread,
            )
        )
    elif problem.free and data.failures < _FEW_FAILURES:
        few = tr_n(
            "With {n} failure, the bounds are rough.",
            "With {n} failures, the bounds are rough.",
            data.failures,
        )
        better = tr("Likelihood-ratio bounds are usually better.") if bounds == "fisher" else ""
        found.append(f"{few} {better}".strip())
    if problem.fits_threshold:
        found.append(_about_threshold(law.value_of(LOCATION)))
    if len(problem.free) > 2 and data.failures < _MANY_FAILURES:
        found.append(tr("With three parameters, the bounds tend to be too narrow."))
    if (early := float(law.chances(0.0)[1])) > _NOTABLE_SHARE:
        percent = format_number(100 * early, 3)
        found.append(tr("Under this law, {percent}% have failed before time 0.", percent=percent))
    if (stresses := data.stress[~np.isnan(data.stress)]).size and np.ptp(stresses):
        found.append(tr("The rows have different stresses, which this fit pools as if alike."))
    return tuple(found)


def line_cautions(problem: Problem, shortfall: float) -> tuple[str, ...]:
    """For a rank regression, whose log-likelihood is `shortfall` below the greatest."""
    if 2 * shortfall > special.chdtri(len(problem.free), 0.05):
        return (
            tr(
                "The data as a whole speak against this line, which sees only the plotted points. "
                "Use maximum likelihood."
            ),
        )
    if problem.data.is_interval.any():
        return (tr("Intervals have no ranks. Maximum likelihood makes better use of them."),)
    return ()


def _about_threshold(threshold: float) -> str:
    if threshold == 0:
        return tr("The data show no failure-free period: the location is at its limit, 0.")
    return tr(
        "This law says that no unit can fail before {time}. Use it only if there is a physical "
        "reason for that.",
        time=format_number(threshold),
    )
