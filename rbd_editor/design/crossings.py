"""Finds where reliability curves cross.

Curves are compared by their cumulative hazards, which keep their precision where R is near 1 and
near 0. One is better only by more than both can be wrong, so equal designs never cross.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.bisection import first_true
from rbd_editor.model.blocks import LoadSharing, Standby
from rbd_editor.model.law_holders import laws_of
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.state_model import StateModel

# A little past Q = 1e-200 and R = 1e-200. Beyond, tabulated lives lose their precision, and all
# curves count as equal.
_HAZARDS = 1e-220, 500.0
_FORMULA_ERROR, _NUMERICAL_ERROR = 1e-12, 1e-6
_LANDMARKS = np.array([1e-12, 1e-6, 1e-3, 0.03, 0.2, 0.7, 2, 6, 20])
_MOST_LAWS = 40
_MOST_ROUNDS, _MOST_TIMES = 40, 20_000
# Between two samples: the most that H may change, on the scale of `_coarse`, and the time.
_STEP, _RATIO = 0.03, 1.35


class Curve:
    """The cumulative hazard of a design."""

    def __init__(self, system: System) -> None:
        self.system, project = system, system.project
        diagrams = [system.diagram, *diagrams_inside(project.diagrams, system.diagram.name)]
        self._blocks = [project.seen(block) for diagram in diagrams for block in diagram.blocks]
        self.has_markov = any(isinstance(diagram, StateModel) for diagram in diagrams)
        numerical = any(isinstance(block, Standby | LoadSharing) for block in self._blocks)
        self._error = _NUMERICAL_ERROR if numerical or self.has_markov else _FORMULA_ERROR
        self._error += 1e-15 * len(self._blocks)

    def at(self, times: Array) -> Array:
        return np.clip(self.system.cumulative_hazard(times), *_HAZARDS)

    def with_bounds(self, times: Array) -> Array:
        """Three rows: H, and the least and the most that it can be."""
        hazard = self.system.cumulative_hazard(times)
        bounds = [bound.cumulative_hazard(times) for bound in self.system.evaluator.bounds()]
        most, least = bounds or (hazard, hazard)
        with np.errstate(over="ignore"):
            return np.array([hazard, least * (1 - self._error), most * (1 + self._error)])

    def landmarks(self) -> Array:
        """Times across the fall of each law, so that no sharp one slips between two samples."""
        used = dict.fromkeys(
            (law, getattr(block, "duty", 1)) for block in self._blocks for law in laws_of(block)
        )
        resolve = self.system.project.resolve
        causes = ((cause, duty) for law, duty in used if duty for cause in resolve(law).causes())
        with np.errstate(over="ignore"):
            times = [
                cause.time_reaching(_LANDMARKS) / duty
                for cause, duty in itertools.islice(causes, _MOST_LAWS)
            ]
        return np.concatenate([[], *times])


@dataclass(frozen=True)
class Rivalry:
    """`lead` is 1 if the first of two designs is the better at first, −1 if the second is, and 0
    if they cannot be told apart at any time. It changes sides at each of `times`."""

    lead: int
    times: list[float]

    def lead_after(self, time: float) -> int:
        return self.lead * (-1) ** sum(crossing <= time for crossing in self.times)


def rivalries(curves: Sequence[Curve]) -> dict[tuple[int, int], Rivalry]:
    times, hazards = _sampled(curves)
    found = {}
    for a, b in itertools.combinations(range(len(curves)), 2):
        leads = _leads(hazards[a], hazards[b])
        clear, leads = times[leads != 0], leads[leads != 0]
        turns = np.flatnonzero(np.diff(leads))
        exact = _bisected(curves[a], curves[b], clear[turns], clear[turns + 1], leads[turns + 1])
        found[a, b] = Rivalry(int(leads[0]) if leads.size else 0, exact)
    return found


def _leads(a: Array, b: Array) -> Array:
    return (a[2] < b[1]).astype(float) - (b[2] < a[1])


def _sampled(curves: Sequence[Curve]) -> tuple[Array, Array]:
    """Times, and the rows of each curve at them."""
    seeds = np.concatenate([curve.landmarks() for curve in curves])
    seeds = seeds[(seeds > 1 / limits.TIME) & (seeds < limits.TIME)]
    new = np.unique(_rounded(np.r_[0, seeds, np.geomspace(1 / limits.TIME, limits.TIME, 101)]))
    times, hazards = np.empty(0), np.empty((len(curves), 3, 0))
    for _ in range(_MOST_ROUNDS):
        more = np.clip([curve.with_bounds(new) for curve in curves], *_HAZARDS)
        order = np.argsort(times := np.concatenate([times, new]))
        times, hazards = times[order], np.concatenate([hazards, more], axis=2)[:, :, order]
        cut = _coarse(times, hazards) | _may_hide_crossings(times, hazards)
        cut[0] = False
        low, high = times[:-1][cut, None], times[1:][cut, None]
        new = np.setdiff1d(_rounded(low * (high / low) ** np.array([1 / 3, 2 / 3])), times)
        if not new.size or len(times) + len(new) > _MOST_TIMES:
            break
    return times, hazards


def _rounded(times: Array) -> Array:
    """To nine digits: between closer samples, rounding errors would pass for slopes."""
    mantissas, exponents = np.frexp(times)
    return np.ldexp(np.round(mantissas * 2**31), exponents - 31)


def _coarse(times: Array, hazards: Array) -> Mask:
    steps = np.abs(np.diff(np.arcsinh(np.log(hazards[:, 0]) / 3))).max(axis=0)
    matters = ((hazards[:, 0, 1:] > 1e-30) & (np.diff(np.log(hazards[:, 0])) > 1e-6)).any(axis=0)
    return (steps > _STEP) | (matters & (times[1:] > _RATIO * times[:-1]))


def _may_hide_crossings(times: Array, hazards: Array) -> Mask:
    """Beside a sample at which two curves touch, or come so close that they could cross twice."""
    cut, widths = np.zeros(len(times) - 1, dtype=bool), np.diff(times)
    skew = widths[1:] / widths[:-1]
    for a, b in itertools.combinations(hazards, 2):
        gap, leads = np.abs(np.log(a[0]) - np.log(b[0])), _leads(a, b)
        before, here, after = gap[:-2], gap[1:-1], gap[2:]
        one_side = np.abs(leads[:-2] + leads[1:-1] + leads[2:]) == 3
        dips = one_side & (here <= np.minimum(before, after))
        # The gap would close, if it went on falling twice as steeply as it came from either side.
        dips &= here < 2 * np.maximum((before - here) * skew, (after - here) / skew)
        cut[:-1] |= dips
        cut[1:] |= dips
        touching = (leads == 0) & (a[0] > _HAZARDS[0]) & (a[0] < _HAZARDS[1])
        cut |= np.diff(touching) & (widths > 1e-6 * times[1:])
    return cut


def _bisected(a: Curve, b: Curve, low: Array, high: Array, leads: Array) -> list[float]:
    """The first time in each interval at which its new leader is ahead."""

    def has_turned(times: Array) -> Mask:
        turned = times >= high[:, None]
        if (inside := (times > low[:, None]) & ~turned).any():
            lead = np.broadcast_to(leads[:, None], times.shape)[inside]
            turned[inside] = lead * (b.at(times[inside]) - a.at(times[inside])) > 0
        return turned

    return first_true(has_turned, len(low), high.max()).tolist() if low.size else []
