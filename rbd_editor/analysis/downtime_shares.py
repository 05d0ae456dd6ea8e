"""Divides a system's downtime among its blocks.

Each moment of downtime is divided among the blocks that are down then, by their Shapley values:
blocks in series take their own outages, and the members of a failed cut set take equal parts. For
independent blocks that is ∫₀¹ q · birnbaum(s·q) ds, and the parts add up to the unavailability.
"""

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.engine.formula import Formula

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_CHUNK = 4_000_000
_TOLERANCE = 1e-9
_NARROWEST = 1e-7


def downtime_of_parts(formula: Formula, chances: Array, weights: Array, budget: Budget) -> Array:
    """`chances` are up and down, by part, in each of some cases that have those `weights`."""
    r, q = chances
    size = max(1, _CHUNK // formula.room_for_slopes)

    def down_at(scale: float) -> float:
        return float(formula.chances(r + (1 - scale) * q, scale * q)[1] @ weights)

    def parts_between(low: float, high: float) -> Array:
        scales = np.repeat(low + (high - low) * _NODES, len(weights))
        cases = np.tile(np.arange(len(weights)), len(_NODES))
        factors = (high - low) * np.outer(_WEIGHTS, weights).ravel()
        parts = np.zeros(len(q))
        for piece in (slice(first, first + size) for first in range(0, len(cases), size)):
            budget.check()
            s, own_r, own_q = scales[piece], r[:, cases[piece]], q[:, cases[piece]]
            slopes = formula.sensitivities(own_r + (1 - s) * own_q, s * own_q)[0]
            parts += (slopes * own_q) @ factors[piece]
        return parts

    whole, total, pending = down_at(1), np.zeros(len(q)), [(0.0, 1.0)]
    while pending:
        low, high = pending.pop()
        parts = parts_between(low, high)
        missed = abs(parts.sum() - (down_at(high) - down_at(low)))
        if missed > _TOLERANCE * whole and high - low > _NARROWEST:
            pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
        else:
            total += parts
    return total
