"""From a plot's values to pixels, and back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QRectF

from rbd_editor.common.arrays import Array
from rbd_editor.present.sections import Plot, ProbabilityScale

TEXT_SIZE = 11
# True is logarithmic, and False linear.
Scale = bool | ProbabilityScale


def y_scale(plot: Plot) -> Scale:
    return plot.paper or plot.log_y


def spaced(values: ArrayLike, scale: Scale) -> Array:
    """In a measure that is proportional to the distance along the axis."""
    with np.errstate(all="ignore"):
        if isinstance(scale, bool | np.bool_):
            return np.log(values) if scale else np.asarray(values, dtype=float)
        return scale.y(np.clip(values, 1e-100, 1 - 1e-16))


def shares(values: ArrayLike, limits: tuple[float, float], scale: Scale) -> Array:
    low, high = spaced(limits, scale)
    with np.errstate(all="ignore"):
        return (spaced(values, scale) - low) / (high - low)


def share(value: float, limits: tuple[float, float], scale: Scale) -> float:
    return float(shares([value], limits, scale)[0])


@dataclass(frozen=True)
class PlotFrame:
    """Where the data were drawn, for reading values back."""

    area: QRectF
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    log_x: bool
    y_scale: Scale

    def x_at(self, pixel: float) -> float:
        part = min(max((pixel - self.area.left()) / self.area.width(), 0), 1)
        low, high = self.x_range
        return low * (high / low) ** part if self.log_x else low + (high - low) * part

    def pixel_x(self, x: float) -> float:
        return self.area.left() + self.area.width() * share(x, self.x_range, self.log_x)

    def pixel_y(self, y: float) -> float:
        return self.area.bottom() - self.area.height() * share(y, self.y_range, self.y_scale)

    def distances(self, x: Array, y: Array, pixel: tuple[float, float]) -> Array:
        """Of points from a pixel; infinite for one that cannot be drawn."""
        across = self.area.left() + self.area.width() * shares(x, self.x_range, self.log_x)
        up = self.area.bottom() - self.area.height() * shares(y, self.y_range, self.y_scale)
        return np.nan_to_num(np.hypot(across - pixel[0], up - pixel[1]), nan=np.inf)
