"""What is to be fitted: the data, the family and the fixed parameters, checked."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import format_number
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import FAMILIES, LOCATION, Family, NoFitError, Values
from rbd_editor.lifedata.fitting.gamma_likelihood import GammaLikelihood
from rbd_editor.lifedata.likelihood import Likelihood
from rbd_editor.lifedata.newton import Surface, climb

_LARGEST_GAMMA_SHAPE = 1e6


@dataclass(frozen=True, eq=False)
class Problem:
    data: LifeData
    family: Family
    fixed: Values

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(name for name in self.family.parameters if name not in self.fixed)

    @property
    def fits_threshold(self) -> bool:
        return self.family.fits_threshold and LOCATION not in self.fixed

    @property
    def threshold(self) -> float:
        return self.fixed.get(LOCATION, 0.0) if self.family.has_threshold else 0.0

    @property
    def first_failure(self) -> float:
        return float(self.data.upper.min())

    def starting_at(self, threshold: float) -> "Problem":
        return replace(self, fixed=self.fixed | {LOCATION: threshold})

    def surface(self) -> Surface:
        """The likelihood, with the threshold held."""
        if self.family.standard is None:
            return GammaLikelihood(self.data, self.fixed, self._gamma_guess())
        mu, sigma = self.family.mu_and_sigma(self.fixed)
        return Likelihood(self.data.after(self.threshold), self.family, mu=mu, sigma=sigma)

    def _gamma_guess(self) -> Values:
        """The law with the mean and variance of ln t of a lognormal fit."""
        shape, data = self.fixed.get("shape"), self.data
        if "scale" in self.fixed or not data.failures:
            typical = np.average(np.where(data.is_suspended, data.lower, data.upper))
            scale = self.fixed.get("scale") or typical / (shape or 1)
            return {"shape": shape or typical / scale + 0.5, "scale": scale}
        sigma = math.sqrt(special.polygamma(1, shape)) if shape else None
        surface = Likelihood(data, FAMILIES["lognormal"], sigma=sigma)
        found = surface.values(climb(surface).point)
        shape = shape or found["sigma"] ** -2 + 1 / (1 + found["sigma"])
        if shape > _LARGEST_GAMMA_SHAPE:
            raise NoFitError(tr("the times lie too close together for it. Fit a normal law."))
        # The two agree at the middle failure, which may lie far out in their tails.
        middle = np.median(data.upper[~data.is_suspended])
        score = np.clip((np.log(middle) - found["mu"]) / found["sigma"], -7, 5)
        quantile = max(special.gammaincinv(shape, special.ndtr(score)), 1e-150)
        return {"shape": shape, "scale": middle / quantile}

    def check_determined(self) -> None:
        """Refuses data that leave a free parameter open, and says why."""
        data, spread = self.data, self.family.spread
        latest, earliest = float(data.lower.max()), self.first_failure
        if not self.free:
            return
        if latest == 0 and (self.family.centre in self.free or earliest == 0):
            raise NoFitError(
                tr("no unit is known to have worked for any time, so no life can be estimated.")
            )
        if latest > earliest:
            return
        if spread in self.free and len(self.free) > 1:
            advice = tr(
                'Fix "{name}" at a value known from like units, or fit an exponential law.',
                name=spread,
            )
            raise NoFitError(f"{_why_no_spread(data, spread)} {advice}")
        if self.fits_threshold and self.family.centre in self.free:
            advice = tr("Fit the law without a location, or fix it.")
            raise NoFitError(f"{_why_no_spread(data, self.family.centre)} {advice}")


def _why_no_spread(data: LifeData, name: str) -> str:
    if data.is_interval.any():
        text = mark('all the failures could have come at one time, so the data give no "{name}".')
    elif data.failures == 1:
        text = mark('one failure, with no unit that outlived it, gives no "{name}".')
    else:
        text = mark(
            'all the failures are at one time and no unit outlived them: that gives no "{name}".'
        )
    return tr(text, name=name)


def problem_of(data: LifeData, family: Family, fixed: Mapping[str, float]) -> Problem:
    """A law's other form of a parameter, such as `mean` for `rate`, may be fixed too."""
    known = [*family.law.described_fields()]
    values: Values = {}
    for name, value in fixed.items():
        if name not in known:
            message = tr('the {law} law has no parameter "{name}".', law=family.name, name=name)
            raise InputError(with_suggestion(message, str(name), known))
        values[name] = _checked(name, value, family)
    for name in values.keys() & set(family.law.alternatives) - {family.centre}:
        if family.centre in values:
            raise InputError(tr('fix either "{a}" or "{b}", not both.', a=family.centre, b=name))
        other = values.pop(name)
        if name != "characteristic_life":
            values[family.centre] = 1 / other
        elif family.fits_threshold and LOCATION not in values:
            raise InputError(tr('"{name}" can be fixed only with "location".', name=name))
        else:
            values["scale"] = _checked("scale", other - values.get(LOCATION, 0), family)
    problem = Problem(data, family, values)
    _check_threshold(problem)
    return problem


def _checked(name: str, value: float, family: Family) -> float:
    if not isinstance(value, numbers.Real) or not abs(value) <= limits.TIME:
        raise InputError(tr('"{name}" must be fixed at a finite number.', name=name))
    if (family.is_positive(name) or name in family.law.alternatives) and value < 1 / limits.TIME:
        raise InputError(tr('"{name}" must be above 0, not {value}.', name=name, value=value))
    if family.standard is None and name == "shape" and value > _LARGEST_GAMMA_SHAPE:
        most = format_number(_LARGEST_GAMMA_SHAPE)
        raise InputError(tr('"{name}" must be at most {most}.', name=name, most=most))
    return float(value)


def _check_threshold(problem: Problem) -> None:
    data, threshold = problem.data, problem.threshold
    may_touch = problem.family.mu_and_sigma(problem.fixed)[1] == 1
    too_early = (data.upper < threshold) | (data.upper == threshold) & ~(may_touch & data.is_exact)
    if threshold and too_early.any():
        first = format_number(problem.first_failure, 12)
        raise NoFitError(tr('"location" must lie before the first failure, at {t}.', t=first))
