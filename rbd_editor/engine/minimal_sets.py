"""The minimal cut sets or path sets of a plan.

The parts of a step share no block, so a step's sets are those over its parts, with each part's own
put in. For a decision diagram they follow Rauzy's rule: the sets without the pivot, and the pivot
with each set that the other branch has and this one has not. It holds because no block's failure
ever helps the system.
"""

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.set_family import EMPTY_SET, MOST_NODES, NO_SET, SetFamily, too_many_nodes
from rbd_editor.engine.steps import FIRST_BLOCK, StepKind

_MOST_DIFFERENCES = 4_000_000
_BITS = 32


def minimal_sets(plan: Plan, cuts: bool, budget: Budget) -> SetFamily:
    family = SetFamily(plan.first_step - FIRST_BLOCK, budget)
    of_part = [*_of_ends(cuts), *range(FIRST_BLOCK, plan.first_step)]
    solved: dict[DecisionDiagram, _Sets] = {}
    for step in plan.steps:
        parts = [of_part[part] for part in step.inputs]
        if step.diagram:
            if step.diagram not in solved:
                solved[step.diagram] = _Sets(step.diagram, cuts, budget)
            node = solved[step.diagram].copy_into(family, parts)
        elif (step.kind is StepKind.SERIES) == cuts:
            node = NO_SET
            for part in reversed(parts):
                node = family.add(part, EMPTY_SET, node)
        else:
            node = EMPTY_SET
            for part in reversed(parts):
                node = family.add(part, node, NO_SET)
        of_part.append(node)
    family.root = of_part[plan.root]
    return family


def _of_ends(cuts: bool) -> list[int]:
    return [EMPTY_SET if (end == FAILS) == cuts else NO_SET for end in (FAILS, WORKS)]


class _Sets:
    """A zero-suppressed diagram. A node has a depth, and sets with its variable and without."""

    def __init__(self, diagram: DecisionDiagram, cuts: bool, budget: Budget) -> None:
        tests = sum(int((level.if_failed != level.if_working).sum()) for level in diagram.levels)
        if 3 * tests > MOST_NODES:
            raise too_many_nodes()
        self.budget = budget
        self.variables = [level.variable for level in diagram.levels]
        self.depth = [len(diagram.levels)] * 2
        self.with_it, self.without = [NO_SET] * 2, [NO_SET] * 2
        # One table a depth, by the pair of branches.
        self._numbers: list[dict[int, int]] = [{} for _ in diagram.levels]
        self._differences: dict[int, int] = {}
        below = np.array(_of_ends(cuts))
        for depth, level in reversed(list(enumerate(diagram.levels))):
            budget.check()
            branches = below[level.if_failed], below[level.if_working]
            chosen, below = branches if cuts else branches[::-1]
            differ = np.flatnonzero(chosen != below)
            below[differ] = [
                self._node(depth, self._minus(first, second), second)
                for first, second in zip(
                    chosen[differ].tolist(), below[differ].tolist(), strict=True
                )
            ]
        self.root = int(below[diagram.root])
        self._numbers, self._differences = [], {}
        self._used = self._reachable()

    def copy_into(self, family: SetFamily, parts: list[int]) -> int:
        copies = {NO_SET: NO_SET, EMPTY_SET: EMPTY_SET}
        for node in self._used:
            head = parts[self.variables[self.depth[node]]]
            copies[node] = family.add(head, copies[self.with_it[node]], copies[self.without[node]])
        return copies[self.root]

    def _node(self, depth: int, with_it: int, without: int) -> int:
        if with_it == NO_SET:
            return without
        node = self._numbers[depth].setdefault(with_it << _BITS | without, len(self.depth))
        if node == len(self.depth):
            self.depth.append(depth)
            self.with_it.append(with_it)
            self.without.append(without)
        return node

    def _minus(self, a: int, b: int) -> int:
        """The sets of `a` that `b` lacks, from a list instead of by recursion.

        In a family of minimal sets the empty set stands alone, which ends the descent early.
        """
        depth, with_it, without, known = self.depth, self.with_it, self.without, self._differences
        # A pair, its first node, what to take from its sets with the variable, and the others.
        pending: list[tuple[int, int, int, int | None]] = []
        while True:
            if a > EMPTY_SET:
                top = depth[a]
                while depth[b] < top:
                    b = without[b]
            if a == b:
                result = NO_SET
            elif a <= EMPTY_SET or b <= EMPTY_SET:
                result = a
            elif (result := known.get(pair := a << _BITS | b, -1)) < 0:
                pending.append((pair, a, with_it[b] if depth[b] == top else NO_SET, None))
                a = without[a]
                continue
            while pending:
                pair, a, b, rest = pending.pop()
                if rest is not None:
                    kept = result
                elif b == NO_SET:
                    kept, rest = with_it[a], result
                else:
                    pending.append((pair, a, b, result))
                    a = with_it[a]
                    break
                same = kept == with_it[a] and rest == without[a]
                result = known[pair] = a if same else self._node(depth[a], kept, rest)
                if not len(known) % 8192:
                    self._check()
            else:
                return result

    def _check(self) -> None:
        self.budget.check()
        if len(self._differences) > _MOST_DIFFERENCES:
            raise too_many_nodes()

    def _reachable(self) -> list[int]:
        used = {self.root}
        for node in range(self.root, EMPTY_SET, -1):
            if node in used:
                used.update((self.with_it[node], self.without[node]))
        return sorted(used - {NO_SET, EMPTY_SET})
