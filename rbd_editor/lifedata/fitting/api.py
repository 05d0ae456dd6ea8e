"""Fits one law to life data."""

import math
import numbers
from collections.abc import Mapping

from numpy.typing import ArrayLike

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.lifedata.data import LifeData, life_data
from rbd_editor.lifedata.families import LOCATION, Values, family_named
from rbd_editor.lifedata.fitting.cautions import cautions, line_cautions
from rbd_editor.lifedata.fitting.no_failure import no_failure
from rbd_editor.lifedata.fitting.problem import Problem, problem_of
from rbd_editor.lifedata.fitting.rank_regression import rank_regression
from rbd_editor.lifedata.fitting.result import Fit
from rbd_editor.lifedata.fitting.scatter import Regular, Scatter
from rbd_editor.lifedata.fitting.threshold import Profile
from rbd_editor.lifedata.newton import climb

METHODS = {
    "mle": mark("Maximum likelihood"),
    "rry": mark("Rank regression on Y"),
    "rrx": mark("Rank regression on X"),
}
BOUNDS = {"fisher": mark("Fisher matrix"), "likelihood_ratio": mark("Likelihood ratio")}


def fit(
    data: LifeData | ArrayLike,
    law: str = "weibull",
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    confidence: float = 0.9,
    *,
    bounds: str = "fisher",
    mode: str | None = None,
    budget: Budget | None = None,
) -> Fit:
    """Fits a law of `FAMILIES` to life data, or to a list of failure times.

    `method` is "mle", "rry" or "rrx", and `bounds` is "fisher" or "likelihood_ratio". `fixed`
    holds parameters by their names in a project. With a `mode`, other failures are suspensions.
    Raises NoFitError, which says what to do, where the data give no such law.
    """
    data = data if isinstance(data, LifeData) else life_data(data)
    check_options(method, confidence, bounds)
    data, budget = data if mode is None else data.of_mode(mode), budget or Budget()
    problem = problem_of(data, family_named(law), fixed or {})
    budget.check()
    scatter: Scatter
    if not data.failures and problem.free:
        scatter = no_failure(problem)
        values, bounds = scatter.bound(confidence), "weibayes"
        height = math.log1p(-confidence)
    else:
        problem.check_determined()
        bounds = "likelihood_ratio" if problem.fits_threshold else bounds
        values, height, scatter = _estimate(problem, method, bounds == "likelihood_ratio", budget)
    values = values | problem.fixed
    names = [
        n for n in problem.family.law.described_fields() if n in (*problem.free, *problem.fixed)
    ]
    parameters = {name: float(values[name]) for name in names}
    found = problem.family.law_of(parameters)
    warnings = cautions(problem, found, bounds, confidence)
    if method != "mle" and problem.free and isinstance(scatter, Regular | Profile):
        warnings += line_cautions(problem, scatter.greatest - height)
    return Fit(
        *(found, problem.family, method, parameters, problem.free, float(height)),
        *(confidence, bounds, warnings, data, scatter),
    )


def check_options(method: str, confidence: float, bounds: str) -> None:
    for name, value, known in (("method", method, METHODS), ("bounds", bounds, BOUNDS)):
        if value not in known:
            message = tr('"{text}" is no choice of {name}.', text=str(value)[:60], name=name)
            raise InputError(with_suggestion(message, str(value), known))
    if not (isinstance(confidence, numbers.Real) and 0 < confidence < 1):
        raise InputError(tr("the confidence must lie between 0 and 1, such as 0.9."))


def _estimate(
    problem: Problem, method: str, by_ratio: bool, budget: Budget
) -> tuple[Values, float, Regular | Profile]:
    """The parameters, their log-likelihood and their uncertainty."""
    line = None
    if method != "mle" and problem.free:
        line = rank_regression(problem, method == "rry", budget) | problem.fixed
        problem.family.law_of(line)
    if problem.fits_threshold:
        profile = Profile(problem, budget)
        if line is None:
            return *profile.estimate, profile
        profile.anchor(line[LOCATION])
        return line, _height(problem.starting_at(line[LOCATION]), line), profile
    surface = problem.surface()
    about_peak = Regular(surface, peak := climb(surface), by_ratio)
    if line is None:
        return surface.values(peak.point), peak.log_likelihood, about_peak
    scatter = about_peak if by_ratio else about_peak.moved_to(surface.point_of(line))
    return line, _height(problem, line), scatter


def _height(problem: Problem, values: Values) -> float:
    surface = problem.surface()
    return float(surface.heights(surface.point_of(values)[None])[0])
