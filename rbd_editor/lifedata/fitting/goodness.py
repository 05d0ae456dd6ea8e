"""How well a law fits: by its likelihood, and by its distance from the data."""

import math

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.paper import paper_of
from rbd_editor.lifedata.positions import plotting_positions
from rbd_editor.lifedata.turnbull import steps_of

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def aicc(log_likelihood: float, parameters: int, units: int) -> float | None:
    """None where there are too few units for it."""
    if parameters and units <= parameters + 1:
        return None
    return 2 * parameters * units / max(units - parameters - 1, 1) - 2 * log_likelihood


def anderson_darling(data: LifeData, law: Law) -> float:
    """n·∫(Q̂ − Q)²/(Q·R) dQ, as far as the data reach. For complete data it is the usual A².

    Q̂ is Kaplan and Meier's or Turnbull's. Inside an interval it is taken to rise as the law does.
    """
    steps = steps_of(data)
    q, r = np.append(0, steps.unreliability), np.append(1, steps.reliability)
    is_left = (steps.start == 0) & (steps.end > 0)
    starts = np.where(is_left, 0, law.cumulative_hazard(steps.start))
    ends = law.cumulative_hazard(steps.end)
    reach = law.cumulative_hazard(max(data.lower.max(), steps.end[-1])) if r[-1] else math.inf
    # A law that starts at the first failure would otherwise be endlessly far from it.
    least = 0.5 / data.units if ends[0] == 0 else 0
    low, high = np.append(0, np.maximum(ends, least)), np.append(np.maximum(starts, least), reach)
    with np.errstate(all="ignore"):
        q_low, q_high = -np.expm1(-low), -np.expm1(-high)
        level = np.where(q > 0, q**2 * np.log(q_high / q_low), 0)
        level += np.where(r > 0, r**2 * (high - low), 0) - (q_high - q_low)
        total = level.sum(where=high > low) + _rising(q, q_high[:-1], q_low[1:])
    return max(float(data.units * total), 0.0)


def _rising(estimate: Array, start: Array, end: Array) -> float:
    wide = np.flatnonzero(end > start)
    share = (_NODES[:, None] + 1) / 2
    law = start[wide] + share * (end - start)[wide]
    gap = estimate[wide] + share * np.diff(estimate)[wide] - law
    return float(
        _WEIGHTS @ (gap**2 / np.maximum(law * (1 - law), 1e-300)) @ (end - start)[wide] / 2
    )


def correlation(data: LifeData, law: Law) -> float | None:
    """Of the plotting positions on the law's paper."""
    points, paper = plotting_positions(data), paper_of(law)
    x, y = paper.x(points.time), paper.y(points.unreliability)
    if len(x) < 2 or not np.isfinite([x, y]).all() or x[0] == x[-1]:
        return None
    spread = np.cov((x - x[0]) / (x[-1] - x[0]), y, aweights=points.weight)
    return min(float(spread[0, 1] / math.sqrt(spread[0, 0] * spread[1, 1])), 1.0)
