"""Finds the blocks of which one unit's failure, with all else working, fails the system.

One block changes only the diagrams around it, so the chain rule on each diagram's own plan settles
it. Shared items and common causes change several blocks at once, and are tried out.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from enum import Enum

import numpy as np

from rbd_editor.analysis.nest import Copy, Nest
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.design.allocation.parts import Key, key_of
from rbd_editor.engine.compiler import Method
from rbd_editor.model.blocks import Block, Equipment, Group, Standby
from rbd_editor.model.references import shared_members

_TRIED_AT_ONCE = 64


class SinglePoint(Enum):
    YES = "yes"
    # Its own failure is survived, but not a common cause that it has.
    COMMON_CAUSE = "common cause"
    NO = "no"


def single_points(nest: Nest, inward: Sequence[Copy], budget: Budget) -> dict[Key, SinglePoint]:
    """`inward` has each copy before those inside it. Empty if the system starts out failed."""
    trials = _Trials(inward, budget)
    [healthy] = trials.states([()])[nest.top]
    if not healthy:
        return {}
    fatal = trials.fatal_blocks()
    items = [("", item) for item in nest.top.all_items]
    fatal |= {
        key for key, fails in zip(items, trials.fail([[k] for k in items]), strict=True) if fails
    }
    by_cause = trials.members_of_fatal_causes(nest)
    found = {}
    for copy in inward:
        for block in copy.blocks:
            key, seen = key_of(copy.diagram, block), nest.project.seen(block)
            if key in fatal and _needs_every_unit(seen):
                found[key] = SinglePoint.YES
            elif key in by_cause or (key in fatal and seen.__dict__.get("beta")):
                found[key] = SinglePoint.COMMON_CAUSE
            else:
                found[key] = SinglePoint.NO
    return found


def _needs_every_unit(block: Block) -> bool:
    """Whether there is a unit that it cannot do without."""
    if isinstance(block, Standby):
        return len(block.units) == block.k or block.switch == 0
    if isinstance(block, Group) and block.rule == "consecutive_failed":
        return block.k == 1
    if isinstance(block, Group) and block.rule == "consecutive_good" and not block.circular:
        return block.n // 2 < block.k
    k, n = block.k_and_n() if isinstance(block, Equipment) else (1, 1)
    return k == n


class _Trials:
    def __init__(self, inward: Sequence[Copy], budget: Budget) -> None:
        self.inward, self.budget = inward, budget
        self.plans = {copy: copy.structure.plan(Method.AUTO, budget) for copy in inward}
        self.rows: dict[Copy, dict[Key, list[int]]] = {copy: defaultdict(list) for copy in inward}
        for copy in inward:
            for row, block in enumerate(copy.blocks):
                self.rows[copy][key_of(copy.diagram, block)].append(row)

    def states(self, trials: Sequence[Collection[Key]]) -> dict[Copy, Array]:
        """Whether each diagram works, in each trial, with its blocks failed in every copy."""
        states: dict[Copy, Array] = {}
        for copy in reversed(self.inward):
            self.budget.check()
            r = self._inputs(copy, trials, states)
            states[copy] = self.plans[copy].chances(r, 1 - r)[0].round()
        return states

    def _inputs(
        self, copy: Copy, trials: Sequence[Collection[Key]], states: dict[Copy, Array]
    ) -> Array:
        r, rows = np.ones((len(copy.blocks), len(trials))), self.rows[copy]
        for name, inner in copy.inner.items():
            r[rows[copy.diagram.name, name]] = states[inner]
        for column, failed in enumerate(trials):
            r[[row for key in failed for row in rows.get(key, ())], column] = 0
        return r

    def fail(self, trials: Sequence[Collection[Key]]) -> list[bool]:
        return [not works for works in self._outcomes(self.inward[0], trials)]

    def _outcomes(self, copy: Copy, trials: Sequence[Collection[Key]]) -> list[float]:
        firsts = range(0, len(trials), _TRIED_AT_ONCE)
        return [s for i in firsts for s in self.states(trials[i : i + _TRIED_AT_ONCE])[copy]]

    def fatal_blocks(self) -> set[Key]:
        """Also finds `slopes`: how the system's state follows that of each use of a diagram."""
        self.healthy = self.states([()])
        self.slopes: dict[Copy, set[float]] = defaultdict(set, {self.inward[0]: {1.0}})
        fatal = set()
        for copy in self.inward:
            r = self._inputs(copy, [()], self.healthy)
            own = self.plans[copy].birnbaum(r, 1 - r)[:, 0].round()
            for row in np.flatnonzero(own):
                block = copy.blocks[row]
                slopes = {own[row] * outer for outer in self.slopes[copy]}
                if block.id in copy.inner:
                    self.slopes[copy.inner[block.id]] |= slopes
                if 1 in slopes and r[row, 0]:
                    fatal.add((copy.diagram.name, block.id))
        return fatal

    def members_of_fatal_causes(self, nest: Nest) -> set[Key]:
        members: set[Key] = set()
        copies = {copy.diagram.name: copy for copy in self.inward}
        for diagram in nest.project.diagrams:
            wide, local = list[list[Key]](), list[list[Key]]()
            for cause in (cause for cause in diagram.common_causes if cause.beta):
                keys = [key_of(diagram, block) for block in diagram.pick(cause.members)]
                (wide if shared_members(diagram, cause) else local).append(keys)
            failing = list(zip(wide, self.fail(wide), strict=True))
            if copy := copies.get(diagram.name):
                for keys, state in zip(local, self._outcomes(copy, local), strict=True):
                    failing.append((keys, self.healthy[copy][0] - state in self.slopes[copy]))
            members.update(key for keys, fails in failing if fails for key in keys)
        return members
