"""A study as numbers: one candidate is to be picked for each subsystem."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.design.optimisation.blocks import Subsystem
from rbd_editor.design.optimisation.candidates import Candidates, candidates_of
from rbd_editor.design.optimisation.effort import Effort, OutOfEffortError
from rbd_editor.design.optimisation.network import Network, hazard_of
from rbd_editor.design.optimisation.pareto import Amounts

Picks = tuple[int, ...]
_EFFORT, _EFFORT_EACH, _MOST_CANDIDATES = 3, 0.003, 300_000


@dataclass(frozen=True)
class Found:
    """No `picks` and `proven` means that there is no design. None has less than `least_hazard`."""

    picks: Picks | None
    proven: bool
    least_hazard: float | None = None


@functools.lru_cache(maxsize=2**16)
def exactly(amount: float) -> Fraction:
    """The decimal that was typed, so that three at 0.1 fit a limit of 0.3."""
    return Fraction(f"{amount:.15g}")


@dataclass(frozen=True, eq=False)
class Problem:
    """Each resource is counted in whole steps of its own. `cost` comes first among them."""

    subsystems: Sequence[Subsystem]
    network: Network
    resources: Sequence[str]
    limits: Mapping[str, float]
    cost: str
    most_units: int
    mix: bool
    budget: Budget

    @cached_property
    def _counted(self) -> tuple[list[Amounts], Amounts]:
        options = [option for part in self.subsystems for option in part.options]
        ends = np.cumsum([len(part.options) for part in self.subsystems])
        columns, slack = [], []
        for name in dict.fromkeys([self.cost, *self.limits]):
            amounts = [exactly(option.uses.get(name, 0)) for option in options]
            parts = math.lcm(*(amount.denominator for amount in amounts))
            step = Fraction(math.gcd(*(int(amount * parts) for amount in amounts)) or 1, parts)
            columns.append(column := np.array([int(a / step) for a in amounts], dtype=object))
            rows = list(zip(self.subsystems, np.split(column, ends[:-1]), strict=True))
            most = sum(self.most_units * max(uses) for _, uses in rows)
            limit = min(most, exactly(self.limits[name]) // step) if name in self.limits else most
            slack.append(limit - sum(part.needed * min(uses) for part, uses in rows))
        table = np.array(columns).T
        kind = np.int64 if table.max() * self.most_units * len(ends) < 2**61 else object
        return np.split(table.astype(kind), ends[:-1]), np.array(slack, dtype=kind)

    @property
    def slack(self) -> Amounts:
        """What the limits leave once each subsystem has the least that it can use."""
        return self._counted[1]

    @cached_property
    def candidates(self) -> list[Candidates]:
        effort, found = Effort(self.budget, _EFFORT + _EFFORT_EACH * len(self.subsystems)), []
        try:
            for part, uses in zip(self.subsystems, self._counted[0], strict=True):
                found.append(
                    candidates_of(part, uses, self.slack, self.most_units, self.mix, effort)
                )
        except OutOfEffortError:
            found = []
        if not found or sum(len(entry.r) for entry in found) > _MOST_CANDIDATES:
            raise TooComplexError(
                tr(
                    "There are too many ways to fill the subsystems. Allow fewer units in each, "
                    "set tighter limits, or do without mixing."
                )
            )
        return found

    def columns(self, picks: Picks) -> tuple[Array, Array]:
        """R and Q of each subsystem, as a column."""
        r, q = np.array([(c.r[i], c.q[i]) for c, i in zip(self.candidates, picks, strict=True)]).T
        return r[:, None], q[:, None]

    def chances(self, picks: Picks) -> tuple[float, float]:
        r, q = self.network.chances(*self.columns(picks))[:, 0]
        return float(r), float(q)

    def hazard(self, picks: Picks) -> float:
        return float(hazard_of(*self.chances(picks)))

    def extra(self, picks: Picks) -> Amounts:
        return np.sum([c.extra[i] for c, i in zip(self.candidates, picks, strict=True)], axis=0)


def with_cost(slack: Amounts, cost: int) -> Amounts:
    return np.array([min(cost, slack[0]), *slack[1:]], dtype=slack.dtype)
