"""Least squares through the plotting positions, on the law's probability paper."""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.lifedata.families import LOCATION, NoFitError, Values
from rbd_editor.lifedata.fitting.problem import Problem
from rbd_editor.lifedata.fitting.threshold import best_depth, depths_of, threshold_at
from rbd_editor.lifedata.likelihood import failure_at_zero
from rbd_editor.lifedata.positions import Positions, plotting_positions

_GAMMA_POINTS = 5000


def rank_regression(problem: Problem, on_y: bool, budget: Budget) -> Values:
    """`on_y` minimises the errors in probability, and otherwise those in time."""
    points, family = plotting_positions(problem.data), problem.family
    if len(np.unique(points.time)) < len(problem.free):
        raise NoFitError(
            tr(
                "rank regression needs failures at {n} different times or more. Use maximum "
                "likelihood, or fix a parameter.",
                n=len(problem.free),
            )
        )
    hazards = -np.log1p(-points.unreliability)
    if family.law is Exponential:
        return _exponential(problem, points, hazards, on_y)
    if family.logarithmic and points.time[0] <= problem.threshold:
        raise failure_at_zero()
    if family.standard is None:
        return _gamma(problem, points, hazards, on_y, budget)
    scores, (mu, sigma) = family.standard.score(hazards), family.mu_and_sigma(problem.fixed)

    def line(threshold: float) -> tuple[float, float, float]:
        budget.check()
        x = np.log(points.time - threshold) if family.logarithmic else points.time
        return _line(x, scores, points.weight, mu, sigma, on_y)

    if not problem.fits_threshold:
        return family.values(*line(problem.threshold)[:2])

    def straightness(depth: float) -> float:
        return -line(threshold_at(problem, depth))[2]

    depths = depths_of(problem)
    depth = best_depth(straightness, depths, np.array([straightness(d) for d in depths]))
    if depth is None:
        raise NoFitError(tr('no location makes the points straightest. Fix "location".'))
    threshold = threshold_at(problem, depth)
    return family.values(*line(threshold)[:2]) | {LOCATION: threshold}


def _line(
    x: Array, z: Array, weight: Array, mu: float | None, sigma: float | None, on_y: bool
) -> tuple[float, float, float]:
    """μ and σ of x = μ + σ·z, and the share of the scatter that it leaves unexplained."""
    x_mean, z_mean = np.average(x, weights=weight), np.average(z, weights=weight)
    dx, dz = (x - x_mean, z - z_mean) if mu is None else (x - mu, z)
    if sigma is None:
        across = np.sum(weight * dx * dz)
        if not across > 0:
            raise NoFitError(tr("no rising line fits the points. Use maximum likelihood."))
        sigma = np.sum(weight * dx**2) / across if on_y else across / np.sum(weight * dz**2)
    errors = np.sum(weight * (dx - sigma * dz) ** 2)
    total = np.sum(weight * (sigma * (z - z_mean) if on_y else x - x_mean) ** 2)
    return x_mean - sigma * z_mean if mu is None else mu, sigma, errors / (total or 1)


def _exponential(problem: Problem, points: Positions, hazards: Array, on_y: bool) -> Values:
    """H is straight against t itself."""
    mean = 1 / problem.fixed["rate"] if "rate" in problem.fixed else None
    start = None if problem.fits_threshold else problem.threshold
    start, slope, _ = _line(points.time, hazards, points.weight, start, mean, on_y)
    if problem.fits_threshold and not 0 <= start <= problem.first_failure:
        start = min(max(start, 0), problem.first_failure)
        slope = _line(points.time, hazards, points.weight, start, mean, on_y)[1]
    return {"rate": 1 / slope, LOCATION: start}


def _gamma(
    problem: Problem, points: Positions, hazards: Array, on_y: bool, budget: Budget
) -> Values:
    """Its paper depends on the shape, so the errors are those of ln H or of ln t."""
    from scipy.optimize import least_squares

    surface, every = problem.surface(), math.ceil(len(hazards) / _GAMMA_POINTS)
    times, hazards, weight = (a[every // 2 :: every] for a in (points.time, hazards, points.weight))

    def errors(point: Array) -> Array:
        budget.check()
        values = surface.values(point)
        law = values["shape"], values["scale"]
        if on_y:
            return np.sqrt(weight) * np.log(Gamma.cumulative_hazard_at(times, law) / hazards)
        return np.sqrt(weight) * np.log(Gamma.time_at(hazards, law) / times)

    with np.errstate(all="ignore"):
        if np.isfinite(errors(start := surface.start())).all():
            found = least_squares(errors, start, "3-point", xtol=1e-12, ftol=1e-14, gtol=1e-12)
            if found.success:
                return surface.values(found.x)
    raise NoFitError(tr("no gamma law fits the points. Use maximum likelihood."))
