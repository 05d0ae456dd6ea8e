"""MTTF, standard deviation, lives at given reliabilities, and mean mission duration."""

import functools
import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_probabilities, checked_time
from rbd_editor.analysis.coherence import no_life
from rbd_editor.analysis.evaluation import hazard_to_age, warnings_about
from rbd_editor.analysis.evaluator import Evaluator
from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.laws.base import chances_of

_STANDARD_LIVES = {"median": 0.5, "b10": 0.9, "characteristic_life": math.exp(-1)}


@dataclass(frozen=True)
class LifeAt:
    """The time at which R falls to `reliability`; if there is none, the reason."""

    reliability: float
    time: float | None
    reason: str = ""


@dataclass(frozen=True)
class Life:
    """A figure that does not exist is None, and `reasons` says why under its name."""

    mttf: float | None
    sd: float | None
    median: float | None
    b10: float | None
    characteristic_life: float | None
    lives: tuple[LifeAt, ...]
    until: float
    mean_mission_duration: float | None
    reasons: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    exact: bool = True
    # For an estimate: the least and the most that a figure can be, under its name.
    bounds: dict[str, tuple[float, float]] = field(default_factory=dict)


def lifetime_of(system: System) -> Lifetime:
    system.require_coherent(tr("So R(t) is no law of life, and gives no MTTF."))
    return _lifetime(system.evaluator)


def known_lifetime(system: System) -> Lifetime:
    """As if nothing failed past the system's horizon."""
    return _lifetime(system.evaluator, system.horizon)


def _lifetime(evaluator: Evaluator, horizon: float = math.inf) -> Lifetime:
    # On a large plan each time costs more than each call, so a search should ask for few.
    probes = 15 if evaluator.formula.room_for_slopes < 2000 else 1
    return Lifetime(lambda times: evaluator.chances(np.minimum(times, horizon)), probes)


def life_of(system: System, reliabilities: ArrayLike = (), until: float | None = None) -> Life:
    asked = checked_probabilities(reliabilities, tr("The reliability"))
    until = system.project.mission_time if until is None else until
    until = checked_time(until, tr("The time"))
    if not system.coherent:
        return _withheld(system, asked, until)
    system = system.lasting(until)
    lifetime = known_lifetime(system)
    why = functools.partial(_why, system, lifetime)
    targets = np.concatenate([list(_STANDARD_LIVES.values()), asked])
    lives = [
        LifeAt(target, time) if math.isfinite(time) else LifeAt(target, None, why(time))
        for target, time in zip(targets.tolist(), lifetime.times_at(targets).tolist(), strict=True)
    ]
    standard = dict(zip(_STANDARD_LIVES, lives, strict=False))
    reasons = {name: life.reason for name, life in standard.items() if life.reason}
    mttf, sd = lifetime.moments()
    reasons |= {name: why(v) for name, v in (("mttf", mttf), ("sd", sd)) if math.isinf(v)}
    return Life(
        mttf=None if "mttf" in reasons else mttf,
        sd=None if "sd" in reasons else sd,
        median=standard["median"].time,
        b10=standard["b10"].time,
        characteristic_life=standard["characteristic_life"].time,
        lives=tuple(lives[len(standard) :]),
        until=until,
        mean_mission_duration=lifetime.mean_until(until),
        reasons=reasons,
        warnings=warnings_about(system),
        exact=system.exact,
        bounds=_bounds(system),
    )


def _withheld(system: System, asked: Array, until: float) -> Life:
    names = "mttf", "sd", *_STANDARD_LIVES, "mean_mission_duration"
    return Life(
        *(None, None, None, None, None),
        lives=tuple(LifeAt(target, None, no_life()) for target in asked.tolist()),
        until=until,
        mean_mission_duration=None,
        reasons=dict.fromkeys(names, no_life()),
        warnings=warnings_about(system),
        exact=system.exact,
    )


def _bounds(system: System) -> dict[str, tuple[float, float]]:
    sides = []
    # The upper end of a simulated interval never falls to 0, so it is followed as far as R is.
    end = known_lifetime(system).times_at(np.array([1e-12]))[0] if system.simulated else math.inf
    for lifetime in (_lifetime(bound, system.horizon) for bound in system.evaluator.bounds()):
        times = lifetime.times_at(np.array(list(_STANDARD_LIVES.values())))
        mean = lifetime.mean_until(end) if end < math.inf else lifetime.moments()[0]
        sides.append([mean, *np.where(np.isnan(times), 0, times).tolist()])
    return dict(zip(["mttf", *_STANDARD_LIVES], zip(*sides, strict=True), strict=False))


def mean_residual_life(system: System, age: float) -> float | None:
    before = hazard_to_age(system, age)

    def chances(times: Array) -> Array:
        return np.array(chances_of(np.maximum(system.cumulative_hazard(age + times) - before, 0)))

    mean = Lifetime(chances).moments()[0]
    return mean if math.isfinite(mean) else None


def _why(system: System, lifetime: Lifetime, value: float) -> str:
    if math.isnan(value):
        return tr("R starts at {r}.", r=format_number(lifetime.r_at_start))
    if system.horizon < math.inf:
        return tr("Simulated only up to {time}.", time=format_number(system.horizon))
    if (lifetime.r_at_start, lifetime.q_at_start) == (lifetime.r_for_ever, lifetime.q_for_ever):
        return tr("R does not change with time.")
    if lifetime.levels_off:
        floor = format_reliability(lifetime.r_for_ever, lifetime.q_for_ever, 6)
        return tr("R never falls below {r}.", r=floor)
    return tr("R falls too slowly: the integral diverges.")
