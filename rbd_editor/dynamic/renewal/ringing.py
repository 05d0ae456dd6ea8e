"""The slowly dying waves of 1 − A(t), where cycles are nearly regular.

With f and g the Laplace transforms of the life and the repair time, that of 1 − A is
f(1 − g)/(s(1 − fg)). It has a pole near each multiple of 2πi/(mean cycle), and after some cycles
their residues are all that is left beside the steady value.
"""

import math

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Array
from rbd_editor.dynamic.renewal.duration import Kernel

_Complex = NDArray[np.complex128]
_MOST_WAVES = 400
_NEWTON_STEPS = 8


class Ringing:
    """Has the waves that are above `floor` at `since`. The caller must check that they suffice."""

    def __init__(self, life: Kernel, repair: Kernel, since: float, floor: float) -> None:
        self._floor = floor
        laws = [_Transform(kernel, since, since) for kernel in (life, repair)]
        cycle, spread = sum(law.mean for law in laws), math.hypot(*(law.sd for law in laws))
        # Wave k loses (2πk · spread/cycle)²/2 of its logarithm in each cycle, or less if
        # the laws are skewed.
        wanted = 2.5 * cycle / max(spread * math.sqrt(since / cycle), 1e-9 * cycle)
        turns = 2j * np.pi * np.arange(1, min(wanted + 2, _MOST_WAVES))
        laws = [_Transform(kernel, since, cycle / len(turns)) for kernel in (life, repair)]
        poles: _Complex = np.asarray(turns / cycle, dtype=np.complex128)
        with np.errstate(all="ignore"):
            for _ in range(_NEWTON_STEPS):
                (log_f, slope_f), (log_g, slope_g) = (law.logarithm(poles) for law in laws)
                step = (log_f + log_g + turns) / (slope_f + slope_g)
                poles = poles - step
            heights = -2 * np.expm1(log_f) / (poles * (slope_f + slope_g))
            found = (np.abs(step) < 1e-10 * np.abs(poles)) & (poles.real < 0)
        self._poles, self._heights = poles[found], heights[found]

    def at(self, times: Array) -> Array:
        """1 − A less its steady value."""
        alive = self._alive(float(times.min()))
        return np.asarray(
            (np.exp(times[..., None] * self._poles[alive]) @ self._heights[alive]).real
        )

    def shortest_wave(self, time: float) -> float:
        """Infinite once all have died away."""
        quickest = float(self._poles.imag[self._alive(time)].max(initial=0))
        return 2 * math.pi / quickest if quickest else math.inf

    def _alive(self, time: float) -> NDArray[np.bool_]:
        return np.abs(self._heights) * np.exp(self._poles.real * time) > self._floor


class _Transform:
    def __init__(self, kernel: Kernel, longest: float, widest: float) -> None:
        times, masses = kernel.masses(widest)
        # A far tail of no weight would still swamp the transform to the left of the axis.
        kept = (masses > 1e-22) & (times <= longest)
        self._masses = masses[kept] / masses[kept].sum()
        self.mean = float(self._masses @ times[kept])
        self._offsets = times[kept] - self.mean
        self.sd = math.sqrt(self._masses @ self._offsets**2)

    def logarithm(self, s: _Complex) -> tuple[_Complex, _Complex]:
        """With its derivative. Taken about the mean, so that it keeps count of whole turns."""
        terms = np.exp(-np.outer(s, self._offsets))
        centred = terms @ self._masses
        slope = -(terms @ (self._masses * self._offsets)) / centred
        return np.log(centred) - s * self.mean, slope - self.mean
