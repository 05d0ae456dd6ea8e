"""The likelihood of censored data under a location-scale law whose μ is linear in covariates.

With y for t or ln t, it works on z = b·y − a·x, where b = 1/σ. In (a, b) the log-likelihood is
concave, so Newton's method finds the one maximum from any start. y and x are centred and scaled
first, which takes the unit of time out of the arithmetic.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import Family, NoFitError, Values
from rbd_editor.lifedata.standard import SMALLEST_EXTREME, Slopes

_CELLS = 2**17
_INSTANT = 1e-130


@dataclass(frozen=True, eq=False)
class _Rows:
    """z = point @ terms. For intervals, that is at their start, and they are b·`width` wide."""

    terms: Array
    count: Array
    slopes: Callable[[Array], Slopes] | None = None
    width: Array | None = None


class Likelihood:
    """A `Surface`. `covariates` has a row for each row of data, and no column of ones.

    `mu` (without covariates) and `sigma` fix those parameters.
    """

    def __init__(
        self,
        data: LifeData,
        family: Family,
        covariates: Array | None = None,
        mu: float | None = None,
        sigma: float | None = None,
    ) -> None:
        assert family.standard
        self.family, self._standard = family, family.standard
        sigma = family.sigma or sigma
        lower, upper, count = *_ends(data, family, sigma), data.count
        exact, left, right = data.is_exact, data.is_interval & (lower == 0), data.is_suspended
        between = ~(exact | left | right)
        if family.logarithmic:
            right = right & (lower > 0)
        times = np.where(left, upper, lower)
        failed = exact | left | between
        y, self._origin = _abscissae(times, failed if failed.any() else right, family, mu)
        used = y[failed | right]
        self._unit = sigma or float(max(used.max(initial=0), -used.min(initial=0))) / 2 or 1.0
        x = np.empty((len(y), 0)) if covariates is None else np.reshape(covariates, (len(y), -1))
        self._x_origin = x[failed].mean(axis=0) if x.size and failed.any() else np.zeros(x.shape[1])
        self._x_unit = np.where((extent := np.ptp(x, axis=0)) > 0, extent, 1)
        terms = np.vstack(
            [-np.ones_like(y), ((self._x_origin - x) / self._x_unit).T, y / self._unit]
        )
        self.free_spread = sigma is None
        self._free = np.array([mu is None, *[True] * x.shape[1], self.free_spread])
        kinds = ((exact, "log_density"), (right, "log_r"), (left, "log_q"))
        self._rows = [
            _Rows(terms.compress(rows, axis=1), count[rows], getattr(self._standard, name))
            for rows, name in kinds
            if rows.any()
        ]
        if between.any():
            width = upper[between] - lower[between]
            width = np.log1p(width / lower[between]) if family.logarithmic else width
            self._rows.append(_Rows(terms[:, between], count[between], width=width / self._unit))
        self._failures, self._exact = data.failures, float(count.sum(where=exact))
        # What turns densities of z into densities of time.
        self._constant = -self._exact * np.log(self._unit)
        if family.logarithmic:
            self._constant -= np.sum(count[exact] * y[exact]) + self._exact * self._origin

    def start(self) -> Array:
        point = self._whole(np.zeros(self._free.sum()))
        point[-1] = 1
        if self._standard is SMALLEST_EXTREME and self._failures:
            # As many failures are then expected as were seen.
            sums = [_log_sum(rows.terms[-1], rows.count) for rows in self._rows]
            point[0] = np.logaddexp.reduce(sums) - np.log(self._failures)
        return point[self._free]

    def heights(self, points: Array) -> Array:
        whole, total = self._whole(points), np.zeros(len(points))
        with np.errstate(all="ignore"):
            for rows in self._rows:
                batch = max(_CELLS // len(rows.count), 1)
                for first in range(0, len(points), batch):
                    part = whole[first : first + batch]
                    z = part @ rows.terms
                    if rows.slopes:
                        logs = rows.slopes(z)[0]
                    else:
                        assert rows.width is not None
                        logs = self._standard.log_chance(z, part[:, -1:] * rows.width)
                    total[first : first + batch] += np.einsum("mn,n->m", logs, rows.count)
            total += special.xlogy(self._exact, whole[:, -1]) + self._constant
        return np.where((whole[:, -1] > 0) & ~np.isnan(total), total, -np.inf)

    def slopes(self, point: Array) -> tuple[float, Array, Array]:
        whole = self._whole(point)
        b, gradient, hessian = whole[-1], np.zeros(len(whole)), np.zeros((len(whole),) * 2)
        height = self._exact * np.log(b) + self._constant if b > 0 else -np.inf
        gradient[-1], hessian[-1, -1] = self._exact / b, -self._exact / b**2
        # einsum, since BLAS would wake its threads for each of these thin products.
        for rows in self._rows:
            z = np.einsum("k,kn->n", whole, rows.terms)
            if rows.slopes:
                value, slope, curvature = rows.slopes(z)
            else:
                value, slope, curvature = self._interval_slopes(rows, z, b, gradient, hessian)
            weighted = rows.terms * rows.count
            height += np.einsum("n,n", value, rows.count)
            gradient += np.einsum("kn,n->k", weighted, slope)
            hessian += np.einsum("kn,jn->kj", weighted * curvature, rows.terms)
        return float(height), gradient[self._free], hessian[self._free][:, self._free]

    def coefficients(self, points: Array) -> tuple[Array, Array]:
        """μ's intercept and slopes along the last axis, and σ."""
        whole = self._whole(points)
        sigma = self._unit / whole[..., -1:]
        slopes = whole[..., 1:-1] * sigma / self._x_unit
        intercept = self._origin + whole[..., :1] * sigma - (slopes @ self._x_origin)[..., None]
        return np.concatenate([intercept, slopes], axis=-1), sigma[..., 0]

    def jacobian(self, point: Array) -> Array:
        """Of the intercept, the slopes and ln σ, by the point."""
        whole = self._whole(point)
        outer = np.diag([self._unit, *(self._unit / self._x_unit), 1])
        outer[0, 1:-1] = -self._x_origin * self._unit / self._x_unit
        inner = np.eye(len(whole))
        inner[:, -1] = -whole / whole[-1]
        return (outer @ inner / whole[-1])[:, self._free]

    def values(self, points: Array) -> Values:
        coefficients, sigma = self.coefficients(points)
        return self.family.values(coefficients[..., 0], sigma)

    def point_of(self, values: Values) -> Array:
        mu, sigma = self.family.mu_and_sigma(values)
        assert mu is not None and sigma
        return np.array([(mu - self._origin) / sigma, self._unit / sigma])[self._free]

    def _whole(self, points: Array) -> Array:
        whole = np.zeros((*points.shape[:-1], len(self._free)))
        whole[..., -1] = 1
        whole[..., self._free] = points
        return whole

    def _interval_slopes(
        self, rows: _Rows, z: Array, b: float, gradient: Array, hessian: Array
    ) -> Slopes:
        """By z. What comes from the width is added to `gradient` and `hessian`."""
        assert rows.width is not None
        by_z, (by_width, mixed, twice) = self._standard.interval_slopes(z, b * rows.width)
        widths = rows.count * rows.width
        across = rows.terms @ (widths * mixed)
        gradient[-1] += widths @ by_width
        hessian[-1] += across
        hessian[:, -1] += across
        hessian[-1, -1] += (widths * rows.width) @ twice
        return by_z


def _log_sum(z: Array, count: Array) -> float:
    return z.max() + np.log(np.sum(count * np.exp(z - z.max())))


def _ends(data: LifeData, family: Family, sigma: float | None) -> tuple[Array, Array]:
    if not family.logarithmic or not (at_zero := data.upper == 0).any():
        return data.lower, data.upper
    if family.standard is not SMALLEST_EXTREME or sigma != 1:
        raise failure_at_zero()
    # The exponential density at 0 is that just after it.
    return np.where(at_zero, _INSTANT, data.lower), np.where(at_zero, _INSTANT, data.upper)


def failure_at_zero() -> NoFitError:
    return NoFitError(
        tr(
            "this law allows no failure at time 0. Enter it as failed before the first inspection "
            "(status L), or leave it out as dead on arrival."
        )
    )


def _abscissae(times: Array, rows: Mask, family: Family, mu: float | None) -> tuple[Array, float]:
    """y less its origin, and the origin: μ if that is fixed, or else the last time in `rows`."""
    last = times.max(where=rows, initial=0)
    if not family.logarithmic:
        origin = last if mu is None else mu
        return times - origin, origin
    last = last or 1.0
    y = np.log(np.where(times > 0, times, last) / last)
    return (y, np.log(last)) if mu is None else (y + (np.log(last) - mu), mu)
