"""Finds where a monotone condition starts to hold, to the last bit, at any scale."""

from collections.abc import Callable

import numpy as np

from rbd_editor.common.arrays import Array, Mask


def first_true(holds: Callable[[Array], Mask], count: int, high: float, probes: int = 15) -> Array:
    """For each of `count` conditions, the least x in (0, high] at which it holds.

    `holds` gets `count` rows of `probes` points. Jumps and plateaus do no harm, as they would to
    a root finder. Positive floats are ordered like their bit patterns, which are what is cut up.
    """
    below = np.zeros(count, dtype=np.int64)
    above = np.full(count, high, dtype=np.float64).view(np.int64)
    rows = np.arange(count)
    while (above - below > 1).any():
        stride = np.maximum((above - below) // (probes + 1), 1)
        inner = below[:, None] + stride[:, None] * np.arange(1, probes + 1)
        inner = np.minimum(inner, above[:, None])
        passed = np.column_stack([holds(inner.view(np.float64)), np.ones(count, dtype=bool)])
        first = passed.argmax(axis=1)
        points = np.column_stack([below, inner, above])
        below, above = points[rows, first], points[rows, first + 1]
    return above.view(np.float64)
