"""Climbs a log-likelihood by Newton's method."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.families import NoFitError, Values

_STEPS, _HALVINGS = 200, 60


class Surface(Protocol):
    """A log-likelihood over the free parameters, in coordinates that have no unit.

    With `free_spread`, the last coordinate is positive and falls as the spread grows.
    """

    free_spread: bool

    def start(self) -> Array: ...

    def heights(self, points: Array) -> Array:
        """The log-likelihood at each row of `points`; −∞ outside the parameters' range."""

    def slopes(self, point: Array) -> tuple[float, Array, Array]:
        """The log-likelihood, its gradient and its Hessian."""

    def values(self, points: Array) -> Values:
        """The law's parameters."""

    def point_of(self, values: Values) -> Array: ...


@dataclass(frozen=True, eq=False)
class Peak:
    point: Array
    log_likelihood: float
    # Minus the Hessian.
    information: Array


def climb(surface: Surface, start: Array | None = None) -> Peak:
    """Raises NoFitError unless it ends on a true maximum, where the steps die away."""
    point = surface.start() if start is None else start
    with np.errstate(all="ignore"):
        height, gradient, hessian = surface.slopes(point)
        if not len(point):
            return Peak(point, height, hessian)
        reach = 4.0
        for _ in range(_STEPS):
            if not np.isfinite([height, *gradient, *hessian.flat]).all():
                break
            step, is_concave = _step(gradient, hessian)
            sizes = 1 + abs(point)
            if surface.free_spread:
                sizes[-1] = point[-1]
            length = np.max(abs(step) / sizes)
            if is_concave and length < 1e-7:
                return Peak(point + step, height + float(gradient @ step) / 2, -hessian)
            if length > reach:
                step *= reach / length
            # So near the top, rounding hides the gain.
            is_close = is_concave and length < 1e-3 and gradient @ step < 1e-9 * (1 + abs(height))
            for _ in range(_HALVINGS):
                found = surface.slopes(point + step)
                if found[0] > height or (is_close and np.isfinite(found[0])):
                    break
                step /= 2
            else:
                break
            point, (height, gradient, hessian) = point + step, found
    raise NoFitError(
        tr("the likelihood has no maximum for these data. Fix a parameter, or choose another law.")
    )


def _step(gradient: Array, hessian: Array) -> tuple[Array, bool]:
    """Uphill even where the surface is not concave."""
    size = np.sqrt(np.maximum(abs(hessian.diagonal()), 1e-100))
    curvatures, axes = np.linalg.eigh(-hessian / np.outer(size, size))
    step = axes @ ((gradient / size) @ axes / np.maximum(abs(curvatures), 1e-14)) / size
    return step, bool(curvatures[0] > 1e-14)
