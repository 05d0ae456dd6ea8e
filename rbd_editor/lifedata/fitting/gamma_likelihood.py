"""The likelihood of censored data under the gamma law.

A point is (z, b): z = ln H at a time amid the failures, and shape = b + b². As for the other laws,
the likelihood is then nearly quadratic, however heavy the censoring.
"""

import itertools

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.laws.gamma import Gamma
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.families import Values
from rbd_editor.lifedata.likelihood import failure_at_zero
from rbd_editor.lifedata.standard import log_difference

_STEP = 2e-3
# An interval narrower than this share of its end counts as its width times a density.
_NARROW = 1e-6
_CELLS = 2**17


class GammaLikelihood:
    """A `Surface`. `guess` has a shape and a scale to start from."""

    def __init__(self, data: LifeData, fixed: Values, guess: Values) -> None:
        if (data.upper == 0).any():
            raise failure_at_zero()
        self._fixed, self._guess = fixed, guess | fixed
        self.free_spread = "shape" not in fixed
        self._free = np.array(["scale" not in fixed, self.free_spread])
        failed = ~data.is_suspended
        known = (data.upper[failed], data.count[failed]) if failed.any() else (data.lower, None)
        self._unit = float(np.average(known[0], weights=known[1]))
        narrow = data.is_interval & (data.upper - data.lower <= _NARROW * data.upper)
        exact = data.is_exact | narrow
        count, ratio = data.count[exact], (data.lower + data.upper)[exact] / (2 * self._unit)
        self._exact = count.sum(), count @ np.log(ratio), count @ ratio
        self._constant = data.count[narrow] @ np.log((data.upper - data.lower)[narrow])
        self._constant -= count.sum() * np.log(self._unit)
        times, place = np.unique(data.lower[data.is_suspended], return_inverse=True)
        self._suspended = times / self._unit, np.bincount(place, data.count[data.is_suspended])
        wide = data.where(data.is_interval & ~narrow)
        self._intervals = wide.lower / self._unit, wide.upper / self._unit, wide.count

    def start(self) -> Array:
        return self.point_of(self._guess)

    def heights(self, points: Array) -> Array:
        batch = max(_CELLS // (1 + len(self._suspended[0]) + len(self._intervals[0])), 1)
        with np.errstate(all="ignore"):
            parts = [self._heights(points[i : i + batch]) for i in range(0, len(points), batch)]
        return np.nan_to_num(np.concatenate(parts), nan=-np.inf, posinf=-np.inf, neginf=-np.inf)

    def _heights(self, points: Array) -> Array:
        values = self.values(points)
        shape, rate = values["shape"], self._unit / values["scale"]
        failures, logs, total = self._exact
        height = failures * (shape * np.log(rate) - special.gammaln(shape)) + self._constant
        height += (shape - 1) * logs - rate * total
        column = shape[:, None], 1 / rate[:, None]
        times, count = self._suspended
        height -= Gamma.cumulative_hazard_at(times, column) @ count
        start, end = (Gamma.cumulative_hazard_at(t, column) for t in self._intervals[:2])
        height += log_difference(-start, -end) @ self._intervals[2]
        return np.where((shape > 0) & (rate > 0), height, -np.inf)

    def slopes(self, point: Array) -> tuple[float, Array, Array]:
        """By differences, of the fourth order along the axes."""
        size = len(point)
        steps = np.full(size, _STEP)
        if self.free_spread:
            # With the scale fixed, the shape alone moves the whole law.
            steps[-1] *= point[-1] if size > 1 else min(point[-1], 1)
        along = [k * axis for axis in np.diag(steps) for k in (-2, -1, 1, 2)]
        corners = [steps * signs for signs in itertools.product((1, -1), repeat=2) if size == 2]
        heights = self.heights(point + np.array([np.zeros(size), *along, *corners]))
        rises = heights[1:] - heights[0]
        axes = rises[: 4 * size].reshape(size, 4)
        hessian = np.diag(axes @ [-1, 16, 16, -1] / (12 * steps**2))
        if corners:
            hessian[0, 1] = hessian[1, 0] = rises[-4:] @ [1, -1, -1, 1] / (4 * steps.prod())
        return float(heights[0]), axes @ [1, -8, 8, -1] / (12 * steps), hessian

    def values(self, points: Array) -> Values:
        ones = np.ones(points.shape[:-1])
        if self.free_spread:
            b = points[..., -1]
            shape = np.where(b > 0, b + b * b, np.nan)
        else:
            shape = self._fixed["shape"] * ones
        if "scale" in self._fixed:
            return {"shape": shape, "scale": self._fixed["scale"] * ones}
        with np.errstate(all="ignore"):
            scale = self._unit / Gamma.time_at(np.exp(points[..., 0]), (shape, 1.0))
        return {"shape": shape, "scale": scale}

    def point_of(self, values: Values) -> Array:
        shape = values["shape"]
        with np.errstate(all="ignore"):
            hazard = Gamma.cumulative_hazard_at(np.array([self._unit]), (shape, values["scale"]))
            z = np.log(hazard[0])
        return np.array([z, shape / (0.5 + np.sqrt(0.25 + shape))])[self._free]
