"""Chooses the times for a curve, and works out the curves of the system and of single blocks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.life import known_lifetime
from rbd_editor.analysis.lifetime import FOREVER, Lifetime
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.laws.base import density_of

_POINTS = 201


@dataclass(frozen=True, eq=False)
class Curves:
    system: Evaluation
    blocks: dict[str, Evaluation]
    baseline: Evaluation | None
    required: float | None


def changes_with_time(system: System) -> bool:
    if system.simulated:
        return True
    ends = np.array([0, FOREVER])
    # With NOT or XOR, Q may end where it began.
    chances = system.chances(ends) if system.coherent else np.vstack(system.lives.chances(ends))
    return bool((chances[:, 0] != chances[:, 1]).any())


def natural_end(system: System) -> float:
    """A time that shows the mission and most of the fall of R."""
    lifetime = known_lifetime(system) if system.coherent else _life_of_any_block(system)
    mission = system.project.mission_time
    fall = lifetime.r_at_start - lifetime.r_for_ever
    ends = [1.25 * mission]
    if fall > 1e-9 * lifetime.r_at_start:
        half, most = lifetime.times_at(lifetime.r_for_ever + fall * np.array([0.5, 0.02]))
        # A heavy tail would squeeze all the rest into the first pixels.
        ends.append(min(1.1 * most, 8 * half))
    end = min(float(f"{max(ends):.2g}"), limits.TIME) if max(ends) > 1 / limits.TIME else 1.0
    return min(end, system.horizon or end)


def _life_of_any_block(system: System) -> Lifetime:
    return Lifetime(lambda times: np.mean(system.lives.chances(times), axis=1))


def curve_times(system: System, end: float | None = None, logarithmic: bool = False) -> Array:
    end = end or natural_end(system)
    mission = system.project.mission_time
    points = _POINTS if system.evaluator.formula.room_for_slopes < 200_000 else _POINTS // 4
    if logarithmic:
        times = np.geomspace(min(end / 1e4, mission / 10 or end), end, points)
    else:
        times = np.linspace(0, end, points)
    return np.union1d(times, [mission] if times[0] < mission < end else [])


def curves_of(system: System, times: Array, blocks: Sequence[str] = ()) -> Curves:
    chosen = [block for block in system.drawn if block.id in blocks]
    lives = system.lives_of_drawn(chosen)
    (r, q), hazard = lives.chances(times), lives.hazard(times)
    with np.errstate(all="ignore"):
        rows = (r, q, density_of(hazard, r), hazard, lives.cumulative_hazard(times), q / times)
    inner = system.nest.top.inner
    for row in rows[2:]:
        row[[block.id in inner and not inner[block.id].coherent for block in chosen]] = np.nan
    baseline = system.baseline()
    return Curves(
        evaluate_system(system, times),
        {block.id: Evaluation(times, *(row[i] for row in rows)) for i, block in enumerate(chosen)},
        evaluate_system(baseline, times) if baseline else None,
        system.required,
    )
