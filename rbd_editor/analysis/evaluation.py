"""R, Q, density, hazard and cumulative hazard at given times, from new or from an age."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_probabilities, checked_time, checked_times
from rbd_editor.analysis.coherence import coherence_warning
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array, Mask
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import complement, format_number
from rbd_editor.laws.base import chances_of

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(12)
# So that 0.9 · 0.9 meets a requirement of 0.81, whichever way the last bit was rounded.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Arrays with one entry for each of `times`; NaN stands for a figure that does not exist.

    With an `age`, each time is the length of a mission that starts at that age, given survival.
    """

    times: Array
    reliability: Array
    unreliability: Array
    density: Array
    hazard: Array
    cumulative_hazard: Array
    average_failure_rate: Array
    age: float | None = None
    warnings: tuple[str, ...] = ()
    # For an estimate, two rows each: the least and the most that the true figure can be.
    reliability_bounds: Array | None = None
    unreliability_bounds: Array | None = None
    # If False, Q is the chance of being down at each time, and the rates are withheld.
    coherent: bool = True
    of_tree: bool = False
    # A sentence for each Petri net that was simulated. The bounds are then 95% intervals.
    simulated: tuple[str, ...] = ()

    @property
    def exact(self) -> bool:
        return self.reliability_bounds is None

    def gain_over(self, other: "Evaluation") -> Array:
        """This R less the other's, taken from whichever of R and Q is the more precise."""
        from_q = other.unreliability - self.unreliability
        return np.where(self.reliability > 0.5, from_q, self.reliability - other.reliability)

    def meets(self, required_reliability: float) -> Mask:
        """Whether R is at least the requirement, at each time; for an estimate, surely so."""
        return self._meets(required_reliability, 0)

    def may_meet(self, required_reliability: float) -> Mask:
        """The same for the upper bound of an estimate."""
        return self._meets(required_reliability, 1)

    def _meets(self, required_reliability: float, side: int) -> Mask:
        (required,) = checked_probabilities(required_reliability, tr("The requirement"), True)
        r, q = self.reliability, self.unreliability
        if self.reliability_bounds is not None and self.unreliability_bounds is not None:
            r, q = self.reliability_bounds[side], self.unreliability_bounds[1 - side]
        if required > 0.5:
            return q <= complement(required) * (1 + _ROUNDING)
        return r >= required * (1 - _ROUNDING)


def estimate_warning() -> str:
    return tr(
        "The diagram is too closely interlinked for an exact result. Figures are estimates, "
        "midway between a lower and an upper bound of R."
    )


def warnings_about(system: System) -> tuple[str, ...]:
    return (
        *(problem.text for problem in system.problems),
        *[estimate_warning()] * (not system.exact and system.solver.estimated),
        *system.simulated,
        *([] if system.coherent else [coherence_warning(system.nest)]),
    )


def evaluate_system(
    system: System, times: ArrayLike | None = None, age: float | None = None
) -> Evaluation:
    t = checked_times(system.project.mission_time if times is None else times, tr("The time"))
    if age is not None:
        age = checked_time(age, tr("The age"))
    system = system.lasting(t.max(initial=0) + (age or 0))
    r, q, density, hazard, cumulative, average = _figures(system, t, age)
    r_bounds, q_bounds = _bounds(system, t, age) or (None, None)
    return Evaluation(
        *(t, r, q, density, hazard, cumulative, average),
        age=age,
        warnings=warnings_about(system),
        reliability_bounds=r_bounds,
        unreliability_bounds=q_bounds,
        coherent=system.coherent,
        of_tree=system.is_tree,
        simulated=system.simulated,
    )


def _figures(system: System, t: Array, age: float | None) -> tuple[Array, ...]:
    if age is None:
        chances = system.chances(t)
        r, q = chances
        if not system.coherent:
            return r, q, *np.full((4, len(t)), np.nan)
        cumulative, hazard = system.cumulative_hazard(t, chances), system.hazard(t, chances)
    else:
        cumulative, hazard = _hazard_since(system, age, t), system.hazard(age + t)
        r, q = chances_of(cumulative)
    with np.errstate(all="ignore"):
        density = np.where(r > 0, hazard * r, 0)
        average = np.where(t > 0, q / t, np.nan)
    return r, q, density, hazard, cumulative, average


def _bounds(system: System, times: Array, age: float | None) -> tuple[Array, ...]:
    if not (bounds := system.evaluator.bounds()):
        return ()
    if age is None:
        r, q = np.stack([bound.chances(times) for bound in bounds], axis=1)
    else:
        # The least R at the end over the most at the start, and the other way round.
        before = np.array([bound.cumulative_hazard(np.array([age])) for bound in bounds])
        after = np.array([bound.cumulative_hazard(age + times) for bound in bounds])
        with np.errstate(invalid="ignore"):
            r, q = chances_of(np.fmax(after - before[::-1], 0))
    return r, q[::-1]


def hazard_to_age(system: System, age: float) -> float:
    """H at `age`. Raises InputError if nothing can be said of the survivors."""
    system.require_coherent(tr("So R(t) does not tell which systems survive to an age."))
    hazard = float(system.cumulative_hazard(np.array([age]))[0])
    if hazard > 1e6:
        raise InputError(tr("The system does not survive to age {age}.", age=format_number(age)))
    return hazard


def _hazard_since(system: System, age: float, lengths: Array) -> Array:
    before = hazard_to_age(system, age)
    gained = np.maximum(system.cumulative_hazard(age + lengths) - before, 0)
    # Where the difference cancels, integrate the hazard. That would miss a jump or a kink, so it
    # is taken only if it agrees with the difference to within the difference's own rounding.
    if (short := gained < 1e-4 * before).any():
        points = age + lengths[short, None] * (_GAUSS_NODES + 1) / 2
        hazard = system.hazard(points.ravel()).reshape(points.shape)
        with np.errstate(invalid="ignore"):
            integral = hazard @ _GAUSS_WEIGHTS * lengths[short] / 2
            rounding = 1e-13 * (before + age * hazard[:, -1])
        agrees = np.abs(integral - gained[short]) <= rounding
        gained[short] = np.where(agrees, integral, gained[short])
    return gained
