"""Asks scipy's HiGHS for one variable of each owner, with the least sum of `aim`."""

import time
from enum import Enum
from typing import Any

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.common.budget import Budget
from rbd_editor.design.optimisation.pareto import Amounts

# What each variable uses, and the most that all may.
Row = tuple[Amounts, float]
# What the solver sees as the size of the aim and of a row.
_SCALE = 1e6
_FIRST_SECONDS, _ROUGH_GAP = 4.0, 1e-2


class Status(Enum):
    OPTIMAL = 0
    STOPPED = 1
    INFEASIBLE = 2
    UNBOUNDED = 3
    FAILED = 4


class Highs:
    """Half the budget's seconds serve all its calls. No answer has all the variables of a cut."""

    def __init__(
        self, aim: Array, owners: Indices, rows: list[Row], budget: Budget, is_rough: bool
    ) -> None:
        self.aim, self.owners, self.budget, self.is_rough = aim, owners, budget, is_rough
        self.rows, self.count = [row for row in rows if row[1]], int(owners[-1]) + 1
        self.cuts: list[Indices] = []
        self._seconds = _FIRST_SECONDS if is_rough else budget.seconds / 2

    def _one_each(self, kept: Indices) -> Any:
        from scipy.sparse import csr_array

        cells = self.owners[kept], np.arange(len(kept))
        return csr_array((np.ones(len(kept)), cells), shape=(self.count, len(kept)))

    def _shares(self, kept: Indices) -> Array:
        shares = [amounts[kept] / most for amounts, most in self.rows]
        return np.array(shares, dtype=float).reshape(len(shares), len(kept))

    def bounds(self, kept: Indices, scale: float) -> tuple[float, Array]:
        """The least that the aim can be, and the least with each variable chosen.

        They hold for any prices that are not negative, so the solver need not be trusted.
        """
        from scipy.optimize import linprog

        self.budget.check()
        forced, shares = np.zeros(len(self.aim)), self._shares(kept)
        if not (shares.size and len(np.unique(self.owners[kept])) == self.count):
            return 0, forced
        relaxed = linprog(
            self.aim[kept] / scale * _SCALE,
            *(shares, np.ones(len(shares)), self._one_each(kept), np.ones(self.count)),
            options={"presolve": False, "time_limit": _FIRST_SECONDS},
        )
        if not relaxed.success:
            return 0, forced
        prices = (-relaxed.ineqlin.marginals).clip(0, 1e4 * _SCALE) / _SCALE * scale
        priced, least = self.aim[kept] + prices @ shares, np.full(self.count, np.inf)
        np.minimum.at(least, self.owners[kept], priced)
        bound = least.sum() - prices.sum()
        forced[kept] = bound + (priced - least[self.owners[kept]])
        return max(float(bound), 0), forced

    def solve(self, kept: Indices, scale: float) -> tuple[Status, Indices | None, float]:
        """Among the `kept` variables: those chosen, and a lower bound on the aim."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        if len(np.unique(self.owners[kept])) < self.count:
            return Status.INFEASIBLE, None, 0
        constraints = [LinearConstraint(self._one_each(kept), 1, 1)]
        for cut in self.cuts:
            constraints.append(LinearConstraint(1.0 * np.isin(kept, cut), ub=self.count - 1))
        for (amounts, most), shares in zip(self.rows, self._shares(kept), strict=True):
            # Small whole numbers stay whole, which the solver makes use of.
            if amounts.dtype != float and most <= _SCALE:
                constraints.append(LinearConstraint(amounts[kept].astype(float), ub=float(most)))
            else:
                constraints.append(LinearConstraint(_SCALE * shares, ub=_SCALE))
        options = {"mip_rel_gap": _ROUGH_GAP * self.is_rough, "presolve": False}
        # The solver cannot be interrupted, so it gets longer and longer turns.
        status, result, turn = Status.STOPPED, None, _FIRST_SECONDS
        while status is Status.STOPPED and self._seconds > 0:
            self.budget.check()
            turn, began = self._seconds if self._seconds < 3 * turn else turn, time.monotonic()
            result = milp(
                self.aim[kept] / scale * _SCALE,
                integrality=1,
                bounds=Bounds(0, 1),
                constraints=constraints,
                options=options | {"time_limit": turn},
            )
            status = Status(result.status)
            self._seconds -= turn if status is Status.STOPPED else time.monotonic() - began
            turn *= 2
        if result is None or result.x is None:
            return status, None, 0
        if not np.array_equal(self.owners[chosen := kept[result.x > 0.5]], np.arange(self.count)):
            return Status.FAILED, None, 0
        return status, chosen, (result.mip_dual_bound or 0) / _SCALE * scale
