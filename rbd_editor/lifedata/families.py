"""The laws that can be fitted, each as a location μ and a spread σ of time or of ln time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import ValidationError

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import mark, tr
from rbd_editor.laws.base import Parameters, SimpleLaw
from rbd_editor.laws.gamma import Gamma
from rbd_editor.laws.location_scale import ExtremeValue, Logistic, Loglogistic
from rbd_editor.laws.normal_family import Lognormal, Normal
from rbd_editor.laws.weibull_family import Exponential, Rayleigh, Weibull
from rbd_editor.lifedata.standard import LOGISTIC, NORMAL, SMALLEST_EXTREME, Standard

LOCATION = "location"
# A law's parameters by name: numbers, or arrays for many laws at once.
Values = dict[str, Any]


class NoFitError(InputError):
    """These data give no such law. The message says why, and what to do."""


@dataclass(frozen=True)
class Family:
    """`centre` and `spread` name the parameters of `law` that μ and σ set.

    Where the law has no `spread`, σ is `sigma`. The gamma law has no `standard`: for it, μ and σ
    only stand for ln scale and 1/shape. `title` is marked.
    """

    name: str
    title: str
    law: type[SimpleLaw]
    standard: Standard | None
    logarithmic: bool
    centre: str
    spread: str | None
    sigma: float | None = None
    # Whether a failure-free period is fitted too.
    fits_threshold: bool = False

    @property
    def parameters(self) -> tuple[str, ...]:
        """Those that are fitted, in the law's order."""
        names = (self.centre, self.spread, LOCATION if self.fits_threshold else None)
        return tuple(name for name in self.law.described_fields() if name in names)

    @property
    def has_threshold(self) -> bool:
        return self.law in (Exponential, Weibull)

    def is_positive(self, name: str) -> bool:
        return name == self.spread or (name == self.centre and self._centre_is_exponential)

    @property
    def _centre_is_exponential(self) -> bool:
        return self.centre in ("scale", "rate")

    def values(self, mu: Any, sigma: Any) -> Values:
        with np.errstate(all="ignore"):
            centre = np.exp(-mu if self.law is Exponential else mu)
            centre = centre / math.sqrt(2) if self.law is Rayleigh else centre
            values = {self.centre: centre if self._centre_is_exponential else mu}
            if self.spread:
                values[self.spread] = 1 / sigma if self.spread == "shape" else sigma
        return values

    def mu_and_sigma(self, values: Mapping[str, float]) -> tuple[float | None, float | None]:
        """None for one that the values leave open."""
        mu, sigma = values.get(self.centre), values.get(self.spread or "", self.sigma)
        if mu is not None and self._centre_is_exponential:
            mu = math.log(mu * math.sqrt(2) if self.law is Rayleigh else mu)
            mu = -mu if self.law is Exponential else mu
        return mu, 1 / sigma if sigma and self.spread == "shape" else sigma

    def law_of(self, values: Values) -> SimpleLaw:
        numbers = {name: float(value) for name, value in values.items()}
        try:
            if all(numbers[name] > 0 for name in numbers if self.is_positive(name)):
                return self.law.model_validate(numbers)
        except ValidationError:
            pass
        raise NoFitError(tr("the fit lies beyond the range of this law. Choose another law."))

    def law_at(self, mu: float, sigma: float) -> SimpleLaw:
        return self.law_of(self.values(mu, sigma))

    def formula_parameters(self, values: Values) -> Parameters:
        """For the law's static formulas, which take arrays of parameters."""
        return self.law.model_construct(**values).parameters()


_EXPONENTIAL = Family(
    "exponential", Exponential.title, Exponential, SMALLEST_EXTREME, True, "rate", None, 1.0
)
_WEIBULL = Family("weibull", Weibull.title, Weibull, SMALLEST_EXTREME, True, "scale", "shape")


def _with_threshold(family: Family, name: str, title: str) -> Family:
    return replace(family, name=name, title=title, fits_threshold=True)


FAMILIES = {
    family.name: family
    for family in (
        _WEIBULL,
        _with_threshold(_WEIBULL, "weibull3", mark("Weibull, 3 parameters")),
        _EXPONENTIAL,
        _with_threshold(_EXPONENTIAL, "exponential2", mark("Exponential, 2 parameters")),
        Family("rayleigh", Rayleigh.title, Rayleigh, SMALLEST_EXTREME, True, "scale", None, 0.5),
        Family("normal", Normal.title, Normal, NORMAL, False, "mean", "sd"),
        Family("lognormal", Lognormal.title, Lognormal, NORMAL, True, "mu", "sigma"),
        Family("gamma", Gamma.title, Gamma, None, True, "scale", "shape"),
        Family("logistic", Logistic.title, Logistic, LOGISTIC, False, "location", "scale"),
        Family("loglogistic", Loglogistic.title, Loglogistic, LOGISTIC, True, "mu", "sigma"),
        Family(
            "extreme_value",
            ExtremeValue.title,
            ExtremeValue,
            SMALLEST_EXTREME,
            False,
            "location",
            "scale",
        ),
    )
}
_OTHER_NAMES = {"weibull2": "weibull", "exponential1": "exponential"}


def family_named(name: str) -> Family:
    key = str(name).casefold()
    if family := FAMILIES.get(_OTHER_NAMES.get(key, key)):
        return family
    message = tr('"{name}" is not a law that can be fitted.', name=key[:60])
    raise InputError(with_suggestion(message, key, FAMILIES))
