"""Subsystems in series as an integer programme: a 0/1 variable for each candidate.

HiGHS works to absolute tolerances near 1e-6. So −ln R is scaled to the design in hand, and what it
returns is checked in whole numbers against the limits, and against its own lower bound.
"""

import math

import numpy as np

from rbd_editor.common.arrays import Array, Indices, Mask
from rbd_editor.design.optimisation.network import hazard_of
from rbd_editor.design.optimisation.pareto import Amounts
from rbd_editor.design.optimisation.problem import Found, Picks, Problem

# The largest coefficient of a row, and the gap that then counts as closed.
_SCALE, _GAP = 1e6, 1e-5
_MOST_CUTS, _FIRST_SECONDS = 4, 4.0
# Stands for R = 0, above the −ln R of any float.
_HOPELESS = 750.0
_OPTIMAL, _STOPPED, _INFEASIBLE = range(3)


class Programme:
    """`share` is how much of the budget's time one solution may take."""

    def __init__(self, problem: Problem, share: float = 1) -> None:
        self.problem, self.seconds = problem, share * problem.budget.seconds
        sizes = [len(c.r) for c in problem.candidates]
        self.starts = np.cumsum([0, *sizes[:-1]])
        self.owners = np.repeat(np.arange(len(sizes)), sizes)
        self.extra = np.concatenate([c.extra for c in problem.candidates])
        hazards = np.concatenate([hazard_of(c.r, c.q) for c in problem.candidates])
        hazards = hazards.clip(max=_HOPELESS * len(sizes))
        # Both count from the design with the most reliable candidate everywhere.
        self.floor = problem.hazard((0,) * len(sizes))
        self.excess = (hazards - hazards[self.starts][self.owners]).clip(min=0)

    def most_reliable(self, slack: Amounts) -> Found:
        picks, proven, bound = self._least(self.excess, slack, math.inf)
        return Found(picks, proven, None if proven else self.floor + bound)

    def cheapest(self, slack: Amounts, hazard: float) -> Found:
        """Without a limit on the `hazard`, this holds for any structure."""
        if self.floor > hazard:
            return Found(None, True)
        picks, proven, _ = self._least(self.extra[:, 0].astype(float), slack, hazard)
        return Found(picks, proven)

    def _least(self, aim: Array, slack: Amounts, hazard: float) -> tuple[Picks | None, bool, float]:
        """The picks, whether they are proven, and a lower bound on the aim."""
        room = hazard - self.floor if hazard < math.inf else math.inf
        allowed = (self.extra <= slack).all(axis=1) & (self.excess <= room)
        rows = [(self.extra[:, i], most) for i, most in enumerate(slack)]
        rows += [(self.excess, room)] * (room < math.inf)
        best, cuts, scale = None, list[Indices](), aim[allowed].max(initial=0)
        while len(cuts) <= _MOST_CUTS:
            status, chosen, bound = self._solve(aim, scale or 1, allowed, rows, cuts)
            if chosen is None:
                return best, status == _INFEASIBLE and best is None, 0
            picks = tuple((chosen - self.starts).tolist())
            if (self.problem.extra(picks) > slack).any() or self.problem.hazard(picks) > hazard:
                if status != _OPTIMAL:
                    break
                cuts.append(chosen)
                continue
            best, value = picks, aim[chosen].sum()
            if status != _OPTIMAL or value == 0 or value > scale / 10:
                gap = value - bound - _GAP * scale / _SCALE
                return (
                    best,
                    bool(value == 0 or (status == _OPTIMAL and gap <= 1e-10 * value)),
                    bound,
                )
            allowed, scale = allowed & (aim <= value), value
        return best, False, 0

    def _solve(
        self,
        aim: Array,
        scale: float,
        allowed: Mask,
        rows: list[tuple[Amounts, float]],
        cuts: list[Indices],
    ) -> tuple[int, Indices | None, float]:
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        (kept,), count = np.nonzero(allowed), len(self.starts)
        if len(np.unique(self.owners[kept])) < count:
            return _INFEASIBLE, None, 0
        one_each = csr_array((np.ones(len(kept)), (self.owners[kept], np.arange(len(kept)))))
        constraints = [LinearConstraint(one_each, 1, 1)]
        constraints += [LinearConstraint(np.isin(kept, cut) * 1.0, ub=count - 1) for cut in cuts]
        for amounts, most in (row for row in rows if row[1]):
            # Small whole numbers stay whole, which the solver makes use of.
            if amounts.dtype != float and most <= _SCALE:
                constraints.append(LinearConstraint(amounts[kept].astype(float), ub=float(most)))
            else:
                shares = (amounts[kept] / most).astype(float)
                constraints.append(LinearConstraint(_SCALE * shares, ub=_SCALE))
        # The solver cannot be interrupted, so it gets longer and longer turns.
        left, turn = self.seconds, _FIRST_SECONDS
        while True:
            self.problem.budget.check()
            turn = left if left < 2 * turn else turn
            result = milp(
                aim[kept] / scale * _SCALE,
                integrality=1,
                bounds=Bounds(0, 1),
                constraints=constraints,
                options={"mip_rel_gap": 0, "time_limit": turn, "presolve": False},
            )
            left, turn = left - turn, 2 * turn
            if result.status != _STOPPED or left <= 0:
                break
        chosen = None if result.x is None else kept[result.x > 0.5]
        if chosen is None or not np.array_equal(self.owners[chosen], np.arange(count)):
            return result.status, None, 0
        return result.status, chosen, max(result.mip_dual_bound or 0, 0) / _SCALE * scale
