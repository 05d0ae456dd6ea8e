"""The staged fit, level by level, and the likelihood-ratio checks of what the joint fit assumes."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from rbd_editor.common.budget import Budget
from rbd_editor.lifedata.accelerated.line import LifeLine, line_through
from rbd_editor.lifedata.accelerated.model import Solution, shape_of, solve
from rbd_editor.lifedata.accelerated.relations import Relation
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import Family, NoFitError

MOST_LEVELS = 30


@dataclass(frozen=True, eq=False)
class Level:
    """One stress: its `own` fit, and its fit with the `pooled` shape. None where it has none."""

    stress: float
    data: LifeData = field(repr=False)
    own: Solution | None = field(repr=False)
    pooled: Solution | None = field(default=None, repr=False)

    @property
    def has_life(self) -> bool:
        return bool(self.data.failures and self.data.lower.any())


@dataclass(frozen=True)
class Staged:
    sigma: float
    line: LifeLine


@dataclass(frozen=True)
class Check:
    """Twice the gain in log-likelihood from dropping an assumption, against χ²."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


def levels_of(
    data: LifeData, family: Family, sigma: float | None, budget: Budget
) -> tuple[Level, ...]:
    """From the lowest stress up. With more than MOST_LEVELS there are none."""
    stresses, levels = np.unique(data.stress), []
    for stress in stresses if len(stresses) <= MOST_LEVELS else ():
        budget.check()
        level = Level(float(stress), data.where(data.stress == stress), None)
        if level.has_life and (sigma or _shows_shape(level.data)):
            level = replace(level, own=_attempt(level.data, family, sigma))
        levels.append(level)
    if not (fitted := [(level.own.sigma, level.data.failures) for level in levels if level.own]):
        return tuple(levels)
    sigmas, weights = np.array(fitted).T
    pooled = sigma or shape_of(family, np.average(shape_of(family, sigmas), weights=weights))
    return tuple(
        replace(level, pooled=_attempt(level.data, family, pooled)) if level.has_life else level
        for level in levels
    )


def staged_fit(levels: Sequence[Level], relation: Relation) -> Staged | None:
    fits = [(level.stress, level.pooled) for level in levels if level.pooled]
    terms = relation.term([stress for stress, _ in fits])
    if len(set(terms)) < 2:
        return None
    return Staged(fits[0][1].sigma, line_through(terms, np.array([f.intercept for _, f in fits])))


def common_shape_check(levels: Sequence[Level], data: LifeData, family: Family) -> Check | None:
    """A shape for each level, against one for all. Each level has its own life in both."""
    fitted = [level for level in levels if level.own]
    if len(fitted) < 2 or not (common := _with_own_lives(fitted, data, family, None)):
        return None
    apart = math.fsum(level.own.log_likelihood for level in fitted if level.own)
    return _check(apart - common.log_likelihood, len(fitted) - 1)


def relation_check(
    levels: Sequence[Level], data: LifeData, family: Family, relation: Relation, sigma: float | None
) -> Check | None:
    """A life for each level, against lives on the line. They have one shape in both."""
    lived = [level for level in levels if level.has_life]
    if len(lived) < 3 or not any(level.own for level in lived):
        return None
    data = data.where(np.isin(data.stress, [level.stress for level in lived]))
    with contextlib.suppress(NoFitError):
        on_line = solve(data, family, relation.term(data.stress), sigma)
        if free := _with_own_lives(lived, data, family, sigma):
            return _check(free.log_likelihood - on_line.log_likelihood, len(lived) - 2)
    return None


def _shows_shape(data: LifeData) -> bool:
    """One failure may give a shape, but so wild that it would swamp the others."""
    return data.failures > 1 and data.lower.max() > data.upper.min()


def _with_own_lives(
    levels: Sequence[Level], data: LifeData, family: Family, sigma: float | None
) -> Solution | None:
    stresses = [level.stress for level in levels]
    data = data.where(np.isin(data.stress, stresses))
    with contextlib.suppress(NoFitError):
        return solve(data, family, np.equal.outer(data.stress, stresses[1:]) * 1.0, sigma)
    return None


def _attempt(data: LifeData, family: Family, sigma: float | None) -> Solution | None:
    with contextlib.suppress(NoFitError):
        return solve(data, family, None, sigma)
    return None


def _check(gain: float, freedom: int) -> Check:
    statistic = max(2 * gain, 0.0)
    return Check(statistic, freedom, float(special.chdtrc(freedom, statistic)))
