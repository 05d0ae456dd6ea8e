"""The ways of filling one subsystem that could be part of a best design."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.design.optimisation.blocks import Subsystem
from rbd_editor.design.optimisation.effort import Effort
from rbd_editor.design.optimisation.pareto import Amounts, odds_of_failure, unbeaten


@dataclass(frozen=True, eq=False)
class Candidates:
    """One row each, the most reliable first. `extra` is what it uses above the least possible."""

    counts: Indices
    extra: Amounts
    r: Array
    q: Array


@dataclass(frozen=True, eq=False)
class _Sets:
    """Sets of units. Column j has the chance that more than j of them work, or at most j."""

    counts: Indices
    uses: Amounts
    more: Array
    at_most: Array

    def __getitem__(self, rows: Amounts) -> Self:
        return type(self)(self.counts[rows], self.uses[rows], self.more[rows], self.at_most[rows])


def candidates_of(
    subsystem: Subsystem, uses: Amounts, slack: Amounts, most: int, mix: bool, effort: Effort
) -> Candidates:
    """Units are added one at a time. A set that another as large beats can never catch up.

    `uses` has a row for each option. No candidate's extra is above `slack`.
    """
    k, kinds, least = subsystem.needed, len(uses), uses.min(axis=0)
    r, q = np.array(subsystem.chances).T
    worthy = unbeaten(odds_of_failure(r, q)[:, None], uses, effort)
    sets = _Sets(np.zeros((1, kinds), np.intp), 0 * uses[:1], np.zeros((1, k)), np.ones((1, k)))
    layers = []
    for size in range(1, most + 1):
        old, new = np.indices((len(sets.counts), len(worthy))).reshape(2, -1)
        new = worthy[new]
        effort.spend(len(old) * 20 * (k + len(least)))
        used = sets.uses[old] + uses[new]
        fits = (used - min(size, k) * least <= slack).all(axis=1)
        fits &= mix or sets.counts[old, new] == size - 1
        old, new, used = old[fits], new[fits], used[fits]
        more = _with_unit(sets.more[old], 1, r[new], q[new])
        at_most = _with_unit(sets.at_most[old], 0, r[new], q[new])
        kept = (
            unbeaten(odds_of_failure(more, at_most), used, effort) if mix else np.arange(len(old))
        )
        effort.spend(10 * len(kept) * kinds)
        counts = sets.counts[old[kept]]
        counts[np.arange(len(kept)), new[kept]] += 1
        sets = _Sets(counts, used[kept], more[kept], at_most[kept])
        if k > 1:
            # Rounding keeps apart the orders in which the same units were added.
            sets = sets[np.unique(counts, axis=0, return_index=True)[1]]
        if size >= k:
            layers.append(sets)
            sets = sets[(sets.at_most[:, -1] > 0) & (sets.more[:, 0] > 0)]
            if not len(sets.counts):
                break
    extra = np.concatenate([layer.uses for layer in layers]) - k * least
    r = np.concatenate([layer.more[:, -1] for layer in layers]).clip(max=1)
    q = np.concatenate([layer.at_most[:, -1] for layer in layers]).clip(max=1)
    kept = unbeaten(odds_of_failure(r, q)[:, None], extra, effort)
    counts = np.concatenate([layer.counts for layer in layers])
    return Candidates(counts[kept], extra[kept], r[kept], q[kept])


def _with_unit(chances: Array, before_first: float, r: Array, q: Array) -> Array:
    one_fewer = np.hstack([np.full((len(chances), 1), before_first), chances[:, :-1]])
    return q[:, None] * chances + r[:, None] * one_fewer
