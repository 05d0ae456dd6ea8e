"""The likelihood of a normal, logistic or extreme value life whose time scale a stress changes.

The location L and the spread σ·L change together, so z = (t/L − 1)/σ, with ln L linear in the
covariates. That is not concave, so the climb starts from the Weibull fit.
"""

from collections.abc import Callable

import numpy as np

from rbd_editor.common.arrays import Array, Mask
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import FAMILIES, Family
from rbd_editor.lifedata.likelihood import Likelihood
from rbd_editor.lifedata.newton import climb
from rbd_editor.lifedata.standard import Slopes, log_difference

_CELLS = 2**17
# An interval narrower than this share of its end counts as a density times its width.
_NARROW = 1e-7


class Proportional:
    """A `Surface`. Its point is how far ln L's coefficients are from their start, then 1/σ."""

    def __init__(
        self, data: LifeData, family: Family, covariates: Array, sigma: float | None = None
    ) -> None:
        assert family.standard
        self._law, self._count, self._sigma = family.standard, data.count, sigma
        self.free_spread = sigma is None
        guide = Likelihood(data, FAMILIES["weibull"], covariates, sigma=sigma)
        self._first, spread = guide.coefficients(climb(guide).point)
        self._step = min(float(spread), 1.0)
        centre, extent = covariates.mean(axis=0), np.ptp(covariates, axis=0)
        self._to_coefficients = np.diag([1, *(1 / extent)]) * self._step
        self._to_coefficients[1:, 0] = -centre / extent * self._step
        design = np.column_stack([np.ones(len(data)), covariates])
        self._terms = self._to_coefficients @ design.T
        self._exact = ~data.is_suspended & (data.upper - data.lower <= _NARROW * data.upper)
        self._left = data.is_interval & (data.lower == 0)
        self._right = data.is_suspended
        self._between = ~(self._exact | self._left | self._right)
        log_life = design @ self._first
        ends = np.where(self._left, data.upper, data.lower), data.upper
        self._ends = np.where(self._right, data.lower, ends) * np.exp(-log_life)
        self._exact_count = np.where(self._exact, data.count, 0)
        narrow = self._exact & data.is_interval
        self._constant = data.count[narrow] @ np.log((data.upper - data.lower)[narrow])
        self._constant -= self._exact_count @ log_life

    def start(self) -> Array:
        # With a wide enough spread, no unit starts far out in the upper tail.
        latest = self._ends[0].max()
        shifts = np.zeros(len(self._terms))
        if self._sigma:
            shifts[0] = max(np.log(latest / (1 + 3 * self._sigma)), 0) / self._step
            return shifts
        return np.append(shifts, 1 / max(self._step, (latest - 1) / 3))

    def heights(self, points: Array) -> Array:
        batch = max(_CELLS // len(self._count), 1)
        with np.errstate(all="ignore"):
            parts = [self._heights(points[i : i + batch]) for i in range(0, len(points), batch)]
        return np.concatenate(parts)

    def slopes(self, point: Array) -> tuple[float, Array, Array]:
        shifts, b = self._split(point)
        u = self._ends * np.exp(-shifts @ self._terms)
        first, second, mixed = self._slopes_by_z(b * (u - 1))
        # For each end of a row, the derivatives of z by the point.
        moves = np.concatenate([-b * u[:, None] * self._terms, u[:, None] - 1], axis=1)
        gradient = np.einsum("ekn,en->k", moves, first)
        across = np.einsum("kn,jn->kj", moves[0] * mixed, moves[1])
        hessian = np.einsum("ekn,ejn->kj", moves * second[:, None], moves) + across + across.T
        bent = self._terms * (first * u).sum(axis=0)
        hessian[:-1, :-1] += b * np.einsum("kn,jn->kj", bent, self._terms)
        hessian[:-1, -1] -= bent.sum(axis=1)
        hessian[-1, :-1] -= bent.sum(axis=1)
        exact = self._exact_count.sum()
        gradient += np.append(-self._terms @ self._exact_count, exact / b)
        hessian[-1, -1] -= (exact / b**2).item()
        size = len(point)
        return float(self.heights(point[None])[0]), gradient[:size], hessian[:size, :size]

    def coefficients(self, points: Array) -> tuple[Array, Array]:
        """ln L's intercept and slopes along the last axis, and σ."""
        shifts, b = self._split(points)
        return self._first + shifts @ self._to_coefficients, 1 / b[..., 0]

    def _split(self, points: Array) -> tuple[Array, Array]:
        if self._sigma:
            return points, np.full((*points.shape[:-1], 1), 1 / self._sigma)
        return points[..., :-1], points[..., -1:]

    def _heights(self, points: Array) -> Array:
        shifts, b = self._split(points)
        shift = shifts @ self._terms
        start, end = b * (self._ends[:, None] * np.exp(-shift) - 1)
        logs = np.empty_like(start)
        for rows, formula in self._single_ended():
            logs[:, rows] = formula(start[:, rows])[0]
        logs[:, self._between] = self._log_chance(start[:, self._between], end[:, self._between])
        total = logs @ self._count + (np.log(b) - shift) @ self._exact_count + self._constant
        return np.where((b[:, 0] > 0) & ~np.isnan(total), total, -np.inf)

    def _single_ended(self) -> list[tuple[Mask, Callable[[Array], Slopes]]]:
        law = self._law
        return [(self._exact, law.log_density), (self._right, law.log_r), (self._left, law.log_q)]

    def _log_chance(self, start: Array, end: Array) -> Array:
        law = self._law
        late = log_difference(law.log_r(start)[0], law.log_r(end)[0])
        return np.where(start > 0, late, log_difference(law.log_q(end)[0], law.log_q(start)[0]))

    def _slopes_by_z(self, z: Array) -> tuple[Array, Array, Array]:
        """The first and second derivatives at each end of each row, and the mixed one."""
        first, second, mixed = np.zeros_like(z), np.zeros_like(z), np.zeros(z.shape[1])
        for rows, formula in self._single_ended():
            _, first[0, rows], second[0, rows] = formula(z[0, rows])
        ends = z[:, self._between]
        log_density, slope, _ = self._law.log_density(ends)
        share = np.exp(log_density - self._log_chance(*ends)) * [[-1], [1]]
        first[:, self._between] = share
        second[:, self._between] = np.where(share != 0, share * (slope - share), 0)
        mixed[self._between] = -share[0] * share[1]
        return first * self._count, second * self._count, mixed * self._count
