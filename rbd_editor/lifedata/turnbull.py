"""The share failed by each time, without a law: Kaplan–Meier, or Turnbull's for intervals."""

from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.lifedata.data import LifeData

_ROUNDS = 300


@dataclass(frozen=True, eq=False)
class Steps:
    """R falls to `reliability` somewhere from `start` to `end`, and is level in between steps."""

    start: Array
    end: Array
    reliability: Array
    unreliability: Array


def steps_of(data: LifeData) -> Steps:
    return _turnbull(data) if data.is_interval.any() else _kaplan_meier(data)


def _kaplan_meier(data: LifeData) -> Steps:
    times, place = np.unique(data.lower, return_inverse=True)
    failed = np.bincount(place, data.count * data.is_exact)
    at_risk = np.cumsum(np.bincount(place, data.count)[::-1])[::-1]
    with np.errstate(divide="ignore"):
        log_r = np.cumsum(np.log1p(-failed / at_risk))[failed > 0]
    return Steps(times[failed > 0], times[failed > 0], np.exp(log_r), -np.expm1(log_r))


def _turnbull(data: LifeData) -> Steps:
    # Only where a start is followed at once by an end can the estimate have mass. At one time,
    # a known failure starts first, then rows end, and then intervals and suspensions start.
    ends = np.concatenate([data.lower, data.upper])
    turn = np.concatenate([np.where(data.is_exact, 0, 2), np.ones(len(data))])
    order = np.lexsort((turn, ends))
    is_end = turn[order] == 1
    closes = np.append(False, is_end[1:] & ~is_end[:-1])
    passed = np.empty(len(order), dtype=np.intp)
    passed[order] = np.cumsum(closes)
    size = int(closes.sum())
    spans, place = np.unique(
        passed[: len(data)] * (size + 1) + passed[len(data) :], return_inverse=True
    )
    first, last = np.divmod(spans, size + 1)
    mass = _masses(first, last, np.bincount(place, data.count) / data.units, size)
    start, end = ends[order][np.flatnonzero(closes) - 1], ends[order][closes]
    kept = np.isfinite(end) & (mass > 1e-6 / data.units)
    left = np.append(np.cumsum(mass[::-1])[::-1][1:], 0)
    return Steps(start[kept], end[kept], left[kept], np.minimum(np.cumsum(mass), 1)[kept])


def _masses(first: Indices, last: Indices, share: Array, size: int) -> Array:
    """Row i covers the masses first[i]:last[i].

    Self-consistency steps alone crawl, so each is followed by one of the iterative convex
    minorant: a Newton step on the cumulative shares, made monotone.
    """
    from scipy.optimize import isotonic_regression

    def spread(values: Array, sign: int) -> Array:
        at_end, at_start = (np.bincount(places, values, size + 1) for places in (last, first))
        return np.add(at_end, sign * at_start)

    def height(q: Array) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.sum(share * np.log(q[last] - q[first]))

    q = np.linspace(0, 1, size + 1)
    for _ in range(_ROUNDS if size > 1 else 0):
        gain = -np.cumsum(spread(share / (q[last] - q[first]), -1))[:-1]
        if gain.max() < 1 + 1e-9:
            break
        q = np.append(0, np.cumsum(np.diff(q) * gain))
        q /= q[-1]
        chance = q[last] - q[first]
        weights = spread(share / chance**2, 1)[1:-1]
        aim = q[1:-1] + spread(share / chance, -1)[1:-1] / weights
        aim = np.concatenate([[0], isotonic_regression(aim, weights=weights).x.clip(0, 1), [1]])
        so_far = height(q)
        trials = (q + (aim - q) * part for part in (1, 0.5, 0.25, 0.1))
        q = next((trial for trial in trials if height(trial) > so_far), q)
    return np.maximum(np.diff(q), 0)
