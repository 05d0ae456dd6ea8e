"""Stages in series as an integer programme: a 0/1 variable for each design of each stage.

Prices for the limits, from the linear relaxation, give every variable a least cost of choosing it.
Only the variables that could still beat the best design so far need go to the solver.

HiGHS works to absolute tolerances near 1e-6. So −ln R is scaled to the design in hand, and what it
returns is checked in whole numbers against the limits, and against its own lower bound.
"""

import math
from collections.abc import Sequence

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.design.optimisation.front import Front, picks_of
from rbd_editor.design.optimisation.highs import Highs, Row, Status
from rbd_editor.design.optimisation.network import hazard_of
from rbd_editor.design.optimisation.pareto import Amounts
from rbd_editor.design.optimisation.problem import Found, Picks, Problem

_GAP, _MOST_CUTS, _FIRST_CHOICES = 1e-10, 4, 4
# Stands for R = 0, above the −ln R of any float.
_HOPELESS = 750.0


class Programme:
    """With a `share` of the usual effort below 1, the first good design will do."""

    def __init__(self, problem: Problem, stages: Sequence[Front], share: float = 1) -> None:
        self.problem, self.stages, self.share = problem, stages, share
        sizes = [len(stage.r) for stage in stages]
        self.starts = np.cumsum([0, *sizes[:-1]])
        self.owners = np.repeat(np.arange(len(sizes)), sizes)
        self.extra = np.concatenate([stage.extra for stage in stages])
        hazards = np.concatenate([hazard_of(stage.r, stage.q) for stage in stages])
        hazards = hazards.clip(max=_HOPELESS * len(sizes))
        # Both count from the most reliable design of every stage.
        self.floor = problem.hazard(self._picks(self.starts))
        self.excess = (hazards - hazards[self.starts][self.owners]).clip(min=0)

    def most_reliable(self, slack: Amounts) -> Found:
        picks, proven, bound = self._least(self.excess, slack, math.inf)
        return Found(picks, proven, None if proven else self.floor + bound)

    def cheapest(self, slack: Amounts, hazard: float) -> Found:
        """Without a limit on the `hazard`, the stages need not be in series."""
        if self.floor > hazard:
            return Found(None, True)
        picks, proven, _ = self._least(self.extra[:, 0].astype(float), slack, hazard)
        # Costs are whole steps, which only a gap below 1 tells apart.
        is_vast = picks is not None and self.problem.extra(picks)[0] * _GAP >= 1
        return Found(picks, proven and not is_vast)

    def _picks(self, chosen: Indices) -> Picks:
        return picks_of(zip(self.stages, chosen - self.starts, strict=True))

    def _least(self, aim: Array, slack: Amounts, hazard: float) -> tuple[Picks | None, bool, float]:
        """The picks, whether they are proven, and a lower bound on the aim."""
        room = hazard - self.floor if hazard < math.inf else math.inf
        allowed = np.flatnonzero((self.extra <= slack).all(axis=1) & (self.excess <= room))
        rows: list[Row] = [(self.extra[:, i], most) for i, most in enumerate(slack)]
        rows += [(self.excess, room)] * (room < math.inf)
        solver = Highs(aim, self.owners, rows, self.problem.budget, is_rough=self.share < 1)
        scale, size = aim[allowed].max(initial=0) or 1, _FIRST_CHOICES * len(self.starts) + 50
        best, value, (bound, forced) = None, math.inf, solver.bounds(allowed, scale)
        while len(solver.cuts) <= _MOST_CUTS:
            core, rest = np.split(allowed[np.argsort(forced[allowed], kind="stable")], [size])
            status, chosen, least = solver.solve(np.sort(core), scale)
            if chosen is None and status is Status.INFEASIBLE and len(rest):
                size *= 4
                continue
            if chosen is None:
                return best, status is Status.INFEASIBLE and best is None, bound
            picks = self._picks(chosen)
            if (self.problem.extra(picks) > slack).any() or self.problem.hazard(picks) > hazard:
                solver.cuts.append(chosen)
                continue
            if aim[chosen].sum() <= value:
                best, value = picks, aim[chosen].sum()
            if value == 0 or status is not Status.OPTIMAL:
                return best, bool(value == 0), bound
            allowed = allowed[(aim[allowed] <= value) & (forced[allowed] <= value + 1e-9 * scale)]
            if value < scale / 10:
                scale, (bound, forced) = value, solver.bounds(allowed, value)
            elif (is_all := not np.isin(rest, allowed).any()) or solver.is_rough:
                return best, bool(is_all and value - least <= _GAP * value), bound
            else:
                size *= 4
        return best, False, bound
