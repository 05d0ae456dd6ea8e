"""Ticks for uneven scales: the roundest values that leave room for their labels."""

import math
from collections.abc import Iterable

import numpy as np

from rbd_editor.drawing.plot_frame import Scale, shares

_TAILS = [10.0**-power for power in range(1, 16)]
# The roundest first.
_SHARES = (
    *(0.1, 0.5, 0.9),
    *(share for tail in _TAILS[1:] for share in (tail, 1 - tail)),
    *(0.05, 0.2, 0.7, 0.3, 0.02, 0.8, 0.95, 0.4, 0.6),
    *(digit * tail for digit in (5, 2) for tail in _TAILS[2:]),
)


def paper_ticks(limits: tuple[float, float], scale: Scale, most: float) -> list[float]:
    return _apart((*limits, *_SHARES), limits, scale, most)


def short_log_ticks(limits: tuple[float, float], most: float) -> list[float] | None:
    """None where powers of ten are enough; none at all where the scale is as good as linear."""
    low, high = sorted(np.log10(limits))
    if not high - low < 3:
        return None
    powers = range(math.floor(low), math.ceil(high) + 1)
    digits = (1, 2, 5) if high - low > 1 else (1, 2, 5, 3, 7, 4, 1.5)
    ticks = _apart((d * 10.0**power for d in digits for power in powers), limits, True, most)
    return ticks if high - low > 0.5 else []


def _apart(
    candidates: Iterable[float], limits: tuple[float, float], scale: Scale, most: float
) -> list[float]:
    values, kept = list(candidates), dict[float, float]()
    for value, place in zip(values, shares(values, limits, scale), strict=True):
        if -1e-9 < place < 1 + 1e-9 and all(abs(place - at) * most > 1 for at in kept.values()):
            kept[value] = place
    return sorted(kept)
