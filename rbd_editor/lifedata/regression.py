"""Maximum likelihood for a life whose μ is linear in covariates, as in an accelerated test."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.common.arrays import Array
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import Family
from rbd_editor.lifedata.likelihood import Likelihood
from rbd_editor.lifedata.newton import climb


@dataclass(frozen=True, eq=False)
class Regression:
    """μ = coefficients[0] + coefficients[1:] @ x; `family.law_at(μ, sigma)` is the law there.

    `covariance` is that of the coefficients and, last, ln σ, whose entries are 0 if σ is fixed.
    """

    coefficients: Array
    sigma: float
    covariance: Array
    log_likelihood: float


def regress(
    data: LifeData, family: Family, covariates: ArrayLike | None, sigma: float | None = None
) -> Regression:
    """`covariates` has a value, or a row of them, for each row of data.

    The family may be any but the gamma. Raises NoFitError where the likelihood has no maximum.
    """
    x = None if covariates is None else np.asarray(covariates, dtype=float)
    surface = Likelihood(data, family, x, sigma=sigma)
    peak = climb(surface)
    coefficients, spread = surface.coefficients(peak.point)
    jacobian = surface.jacobian(peak.point)
    covariance = jacobian @ np.linalg.solve(peak.information, jacobian.T)
    return Regression(coefficients, float(spread), covariance, float(peak.log_likelihood))
