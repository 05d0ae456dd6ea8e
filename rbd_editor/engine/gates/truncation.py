"""Bounds a circuit by a sweep that follows only the likeliest states of each level.

In one bound the states given up end in the top event, and in the other they never do. Neither bound
is monotone, so this serves only trees that are not coherent anyway.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rbd_editor.common.arrays import Array, Indices
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram, Level
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.modules import Module
from rbd_editor.engine.gates.orders import orders
from rbd_editor.engine.gates.sweep import Sweep

_GIVEN_UP = -1
_ORDERS = 3
# Of the work allowed, the share that the states of the final sweep may number, and of a trial one.
_FINAL = 1 / 8
_TRIAL = 1 / 100


def truncated(
    module: Module, chances: Array, weights: Array, effort: Effort
) -> list[DecisionDiagram]:
    """The pessimistic diagram and the optimistic one; none if the effort does not reach.

    `chances` has a column for each trial, and `weights` says how much a gap counts in each.
    """

    def swept(order: list[int], share: float) -> tuple[float, list[Level]]:
        width = 1 + int(effort.work * share) // len(order)
        return _swept(module, order, chances, weights, width, effort)

    best = min(itertools.islice(orders(module), _ORDERS), key=lambda order: swept(order, _TRIAL)[0])
    if not (levels := swept(best, _FINAL)[1]):
        return []
    return [_ending(levels, end) for end in (FAILS, WORKS)]


def _swept(
    module: Module, order: list[int], chances: Array, weights: Array, width: int, effort: Effort
) -> tuple[float, list[Level]]:
    """The weight of the states given up, and the levels."""
    sweep, reach, lost = Sweep(module, order), weights[:, None], 0.0
    if sweep.overhead > effort.work:
        return math.inf, []
    narrow = 1 + width // 20
    while sweep.width:
        width = narrow if effort.is_spent else width
        before = sweep.work
        sweep.advance()
        effort.spend(sweep.work - before)
        level = sweep.levels[-1]
        targets, q = np.r_[level.if_failed, level.if_working], chances[level.variable, :, None]
        arriving = np.hstack([reach * q, reach * (1 - q)])
        reach = np.array([np.bincount(targets, row, sweep.width + 2)[2:] for row in arriving])
        if sweep.width > width:
            total = reach.sum(axis=0)
            kept = np.sort(np.argsort(-total, kind="stable")[:width])
            lost += float(total.sum() - total[kept].sum())
            reach = reach[:, kept]
            sweep.keep(kept, _GIVEN_UP)
    return lost, sweep.levels


def _ending(levels: Sequence[Level], end: int) -> DecisionDiagram:
    def ended(targets: Indices) -> Indices:
        return np.where(targets == _GIVEN_UP, end, targets)

    levels = [Level(one.variable, ended(one.if_failed), ended(one.if_working)) for one in levels]
    return replace(DecisionDiagram.from_levels(levels), monotone=False)
