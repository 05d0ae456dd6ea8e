"""With no failure there is no estimate, but with the spread fixed there is a bound (Weibayes)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.families import NoFitError, Values
from rbd_editor.lifedata.fitting.problem import Problem
from rbd_editor.lifedata.newton import Surface


@dataclass(frozen=True, eq=False)
class NoFailure:
    """A `Scatter`. Under the bound at confidence C, all survive with the chance 1 − C."""

    surface: Surface
    # The way along the one coordinate in which lives grow.
    longer: float

    def bound(self, confidence: float) -> Values:
        found = self._with_log_chance(np.array([math.log1p(-confidence)]))
        return {name: float(value[0]) for name, value in found.items()}

    def at(self, scores: Array) -> Values:
        return self._with_log_chance(special.log_ndtr(scores[:, 0]))

    def rim(self, distance: float, budget: Budget) -> Values:
        """The endless life. The other end is the bound itself."""
        with np.errstate(all="ignore"):
            return self.surface.values(np.array([[[self.longer * np.inf]]]))

    def _with_log_chance(self, logs: Array) -> Values:
        low, high = np.full(len(logs), -100.0), np.full(len(logs), 100.0)
        for _ in range(56):
            middle = (low + high) / 2
            is_short = self.surface.heights(self.longer * middle[:, None]) < logs
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return self.surface.values(self.longer * low[:, None])


def no_failure(problem: Problem) -> NoFailure:
    family = problem.family
    if family.spread not in problem.fixed or problem.free != (family.centre,):
        raise no_failure_error()
    if problem.data.lower.max() <= problem.threshold:
        raise NoFitError(tr("there is no failure, and no unit has run for any time."))
    return NoFailure(problem.surface(), 1.0 if family.standard else -1.0)


def no_failure_error() -> NoFitError:
    return NoFitError(
        tr(
            "there is no failure, so no law can be estimated. For a lower bound on the life "
            '(Weibayes), choose the Weibull law and fix "shape": 1 gives a constant failure rate.'
        )
    )
