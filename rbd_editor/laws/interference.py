"""The chance that a random strength exceeds a random stress."""

import functools
import math

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.quadrature import geometric_edges, integrate
from rbd_editor.laws.base import Law
from rbd_editor.laws.normal_family import Lognormal, Normal

_EDGES = np.concatenate([geometric_edges(1e-300, 1e-2), [0.1, 1, 4, 16, 64, 200, 690]])


@functools.lru_cache(maxsize=4096)
def interference(stress: Law, strength: Law) -> tuple[float, float]:
    """P(strength > stress) and its complement, each to full relative precision."""
    if isinstance(stress, Normal | Lognormal) and isinstance(strength, type(stress)):
        (load, load_spread), (capacity, spread) = stress.parameters(), strength.parameters()
        margin = (capacity - load) / math.hypot(load_spread, spread)
        return float(special.ndtr(margin)), float(special.ndtr(-margin))

    # The stress's own cumulative hazard is exponentially distributed, whatever its law.
    def weighted(hazard: Array) -> Array:
        return np.array(strength.chances(stress.time_reaching(hazard))) * np.exp(-hazard)

    r, q = integrate(weighted, _EDGES)
    return float(r / (r + q)), float(q / (r + q))
