"""The textbook approximations and bounds of Q, from the minimal sets."""

import math
from dataclasses import dataclass

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.engine.minimal_sets import minimal_sets
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Component

_MOST_SETS = 5000


@dataclass(frozen=True)
class Approximations:
    """The bounds are Esary and Proschan's, and are None where there are too many sets to list."""

    exact: float
    rare_event: float
    # With rate·t in place of q, if every block is a plain exponential one.
    rare_event_linear: float | None
    upper: float | None
    lower: float | None


def approximations_of(system: System, time: float) -> Approximations:
    times = np.array([time], dtype=float)
    r, q = (p[:, 0].tolist() for p in system.lives.chances(times))
    cuts, paths = (minimal_sets(system.plan, of_cuts, system.budget) for of_cuts in (True, False))
    linear = not system.expansion.forced and all(
        isinstance(block, Component) and isinstance(system.project.resolve(block.life), Exponential)
        for block in system.blocks
    )
    upper = lower = None
    with np.errstate(divide="ignore", over="ignore"):
        if cuts.count() <= _MOST_SETS:
            chances = np.array([math.prod(q[row] for row in rows) for rows in cuts.ranked(q)])
            upper = float(-np.expm1(np.log1p(-chances).sum()))
        hazards = system.lives.cumulative_hazard(times)[:, 0]
        if paths.count() <= _MOST_SETS:
            lower = float(math.prod(-np.expm1(-hazards[rows].sum()) for rows in paths.ranked(r)))
        return Approximations(
            float(system.chances(times)[1, 0]),
            float(np.exp(cuts.log_total(q))),
            float(np.exp(cuts.log_total(np.minimum(hazards, 1e300).tolist()))) if linear else None,
            upper,
            lower,
        )
