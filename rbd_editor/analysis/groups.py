"""The life of groups of like units, from that of one unit: one row a group, one column a time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.engine.arithmetic import LOGARITHMIC
from rbd_editor.engine.consecutive import consecutive_plan
from rbd_editor.engine.plan import Plan
from rbd_editor.laws.binomial import group_cumulative_hazard, group_hazard_factor
from rbd_editor.model.blocks import Group

_CHUNK = 4_000_000


class Arrangement(NamedTuple):
    k: int
    n: int
    rule: str
    circular: bool
    beta: float

    @classmethod
    def of(cls, group: Group) -> "Arrangement":
        return cls(group.k, group.n, group.rule, group.circular, group.beta)


class Groups:
    """A share β of each unit's cumulative hazard is a common cause, in series with the group."""

    def __init__(self, arrangements: Sequence[Arrangement]) -> None:
        numbers = np.array([(a.k, a.n, a.beta) for a in arrangements], dtype=float).reshape(-1, 3)
        self._k, self._n, self._beta = numbers.T[..., None]
        # As the quantities of a parts list are.
        self._are_series = all(
            a.k == a.n and a.rule == "k_of_n" and not a.beta for a in arrangements
        )
        self._rows_in_a_row = {
            row: consecutive_plan(a.k, a.n, a.rule == "consecutive_good", a.circular)
            for row, a in enumerate(arrangements)
            if a.rule != "k_of_n"
        }

    def cumulative_hazard(self, unit: Array) -> Array:
        if self._are_series:
            with np.errstate(over="ignore"):
                return self._n * unit
        own, common = self._split(unit)
        whole = self._voting(own)
        for row, plan in self._rows_in_a_row.items():
            whole[row] = _in_a_row(plan, own[row], with_factor=False)
        return whole + common

    def hazard_factor(self, unit: Array) -> Array:
        """The group's hazard over one unit's."""
        own, _ = self._split(unit)
        factor = group_hazard_factor(own, self._voting(own), self._k, self._n)
        for row, plan in self._rows_in_a_row.items():
            factor[row] = _in_a_row(plan, own[row], with_factor=True)
        return (1 - self._beta) * factor + self._beta

    def _voting(self, own: Array) -> Array:
        return group_cumulative_hazard(*np.broadcast_arrays(own, self._k, self._n))

    def _split(self, unit: Array) -> tuple[Array, Array]:
        # A share of 0 takes nothing even of an infinite hazard.
        own, common = (
            np.where(share > 0, unit, 0) * share for share in (1 - self._beta, self._beta)
        )
        return own, common


def _in_a_row(plan: Plan, unit: Array, with_factor: bool) -> Array:
    """H of the group, or its hazard factor; on logarithms, so that neither tail underflows."""
    units, results = len(plan.steps[0].inputs), []
    room = 16 * plan.room_for_slopes if with_factor else plan.room_for_chances
    for part in np.array_split(unit, math.ceil(len(unit) * room / _CHUNK) or 1):
        with np.errstate(all="ignore"):
            r, q = (np.tile(p, (units, 1)) for p in (-part, np.log(-np.expm1(-part))))
            log_r, log_q = plan.chances(r, q, LOGARITHMIC)
            if with_factor:
                slope = np.logaddexp.reduce(plan.birnbaum(r, q, LOGARITHMIC), axis=0)
                results.append(np.exp(slope - part - log_r))
            else:
                results.append(np.where(log_q < log_r, -np.log1p(-np.exp(log_q)), -log_r))
    return np.concatenate(results)
