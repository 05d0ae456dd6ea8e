"""A system figure as a function of one parameter, and the value at which it meets a target."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rbd_editor.analysis.arguments import checked_numbers, checked_probabilities, checked_time
from rbd_editor.analysis.life import lifetime_of
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.model.edits import usual_life
from rbd_editor.model.parameters import swept_parameter
from rbd_editor.model.project import Project
from rbd_editor.model.settings import Sweep

_POINTS = 41
# Each point is a simulation of its own, whose noise leaves a solution no more than three digits.
_SIMULATED_POINTS, _SIMULATED_TOLERANCE = 11, 2e-3
# How far from the present value a solution is looked for, on a logarithmic scale.
_REACH = (0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 36, 64)
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Swept:
    """The system's figures at each of the parameter's `values`. An infinite MTTF does not exist."""

    values: Array
    reliability: Array
    unreliability: Array
    mttf: Array | None


@dataclass(frozen=True)
class Solution:
    """`value` meets the target, and `project` has it. If none does, both are None."""

    value: float | None
    project: Project | None
    reason: str = ""


class Sweeper:
    def __init__(self, system: System, sweep: Sweep) -> None:
        self.system, self.sweep = system, sweep
        self.parameter = swept_parameter(system.project, system.diagram, sweep)
        self.present = float(self.parameter.lens.get(system.project))
        self.value_at = self._scale()

    @property
    def _is_simulated(self) -> bool:
        return not self.system.faults and bool(self.system.simulated)

    def project_at(self, value: float) -> Project:
        try:
            return self.parameter.lens.put(self.system.project, value)
        except ValueError as error:
            raise InputError(f"{self.parameter.label}: {why_refused(error)}") from None

    def default_values(self, points: int = _POINTS) -> Array:
        """From the sweep's `low` to its `high`; by default, about the present value."""
        counts = self.parameter.counts
        if counts:
            fewest, most = sorted((counts[0], counts[-1]))
            around = [max(fewest, self.present - 5), min(most, self.present + 5)]
        else:
            wide = self.parameter.dimension in (Dimension.RATE, Dimension.PROBABILITY)
            around = sorted(self.value_at(u * math.log(10 if wide else 3)) for u in (-1, 1))
        given = self.sweep.low, self.sweep.high
        low, high = (
            usual if own is None else own for own, usual in zip(given, around, strict=True)
        )
        if low > high:
            raise InputError(tr("The sweep must go from a lower value to a higher one."))
        spacing = np.geomspace if 0 < 20 * low < high and not counts else np.linspace
        values = spacing(low, high, points)
        return np.unique(values.round()) if counts else values

    def run(self, values: ArrayLike | None = None) -> Swept:
        if values is None:
            allowed = self.parameter.allows
            tried = self.default_values(
                _SIMULATED_POINTS if self._is_simulated else _POINTS
            ).tolist()
            # Only a range that the user gave is refused for leaving what is allowed.
            given = self.sweep.low, self.sweep.high
            values = [v for v in tried if v in given or allowed(self.system.project, v)]
        chosen = checked_numbers(values, self.parameter.label)
        rows = []
        for value in chosen.tolist():
            system = self.system.for_project(self.project_at(value))
            rows.append((*_chances(system), _mttf(system) if self.sweep.figure == "mttf" else 0))
        r, q, mttf = np.array(rows).reshape(-1, 3).T
        return Swept(chosen, r, q, mttf if self.sweep.figure == "mttf" else None)

    def goal(self) -> float | None:
        """The target as a merit (see `_merit`), or None if the sweep has no target."""
        target, figure = self.sweep.target, self.sweep.figure
        if self.sweep.match_baseline:
            if not (baseline := self.system.baseline()):
                raise InputError(tr("No baseline is pinned."))
            return self._merit(baseline)
        if target is None:
            return None
        if figure == "mttf":
            return checked_time(target, tr("The target"))
        (p,) = checked_probabilities(target, tr("The target")).tolist()
        r, q = (p, complement(p)) if figure == "reliability" else (complement(p), p)
        return r / q

    def solve(self) -> Solution:
        """The solution nearest to the present value; for a count, the leanest that will do."""
        goal = self.goal()
        if goal is None:
            raise InputError(tr("Give a target to solve for."))

        def margin(value: float) -> float:
            merit = self._merit(self.system.for_project(self.project_at(value)))
            if merit == goal or math.isinf(merit) or math.isinf(goal):
                return float((merit > goal) - (merit < goal))
            return (merit - goal) / (merit + goal)

        value: float | None
        if (counts := self.parameter.counts) and not self.parameter.ranked:
            value = next((n for n in counts if margin(n) >= -_ROUNDING), None)
        elif counts:
            if not self.system.coherent:
                self.system.require_coherent(tr("So more units need not be better: sweep them."))
            first = bisect.bisect_left(counts, True, key=lambda n: margin(n) >= -_ROUNDING)
            value = counts[first] if first < len(counts) else None
        else:
            value = self._crossing(margin)
        if value is not None:
            return Solution(value, self.project_at(value))
        if margin(self.present) > 0:
            return Solution(None, None, tr("The target is met whatever this parameter is."))
        return Solution(None, None, tr("No value of this parameter meets the target."))

    def _merit(self, system: System) -> float:
        """Higher is better: the MTTF, or the odds R/Q, which are precise near both 0 and 1."""
        if self.sweep.figure == "mttf":
            return _mttf(system)
        r, q = _chances(system)
        return r / q if q else math.inf

    def _scale(self) -> Callable[[float], float]:
        """Maps the real line onto the parameter's range, with 0 at or near its present value."""
        project, now, allows = self.system.project, self.present, self.parameter.allows
        life = usual_life(project.mission_time)
        usual = {Dimension.TIME: life / 10, Dimension.RATE: 1 / life}.get(
            self.parameter.dimension, 1
        )
        if self.parameter.dimension is Dimension.PROBABILITY and not allows(project, 2):
            centre = special.logit(now) if 0 < now < 1 else 9 * now - 4.5
            return lambda u: float(special.expit(centre + u))
        size = abs(now) if 0 < abs(now) < math.inf else usual
        if self.parameter.dimension is Dimension.LOG_TIME:
            return lambda u: now + u
        if allows(project, -size):
            return lambda u: now + size / 2 * math.sinh(u)
        return lambda u: size * math.exp(u)

    def _crossing(self, margin: Callable[[float], float]) -> float | None:
        from scipy.optimize import brentq  # slow to import

        project, allows = self.system.project, self.parameter.allows
        start = self.present if allows(project, self.present) else self.value_at(0)
        if abs(first := margin(start)) <= _ROUNDING:
            return start
        last = {-1: start, 1: start}
        for u in (side * reach for reach in _REACH for side in (-1, 1)):
            side, value = (1 if u > 0 else -1), self.value_at(u)
            if not allows(project, value):
                continue
            if (margin(value) >= 0) != (first >= 0):
                rtol = _SIMULATED_TOLERANCE if self._is_simulated else 1e-14
                root = brentq(
                    margin, last[side], value, xtol=1e-300, rtol=rtol, maxiter=300, disp=False
                )
                # At a jump, the root finder may stop on the wrong side of it.
                near = (root, root * (1 + 4e-14), root * (1 - 4e-14))
                return next(
                    (x for x in near if allows(project, x) and margin(x) >= -_ROUNDING / 2), root
                )
            last[side] = value
        return None


def _chances(system: System) -> tuple[float, float]:
    if _has_no_path(system):
        return 0, 1
    r, q = system.chances(np.array([system.project.mission_time], dtype=float))[:, 0].tolist()
    return r, q


def _mttf(system: System) -> float:
    return 0 if _has_no_path(system) else lifetime_of(system).moments()[0]


def _has_no_path(system: System) -> bool:
    """A vote that asks for too much is a design that fails; an unfinished tree is none."""
    return not (system.structure.connected or system.is_tree)
