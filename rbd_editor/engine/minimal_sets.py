"""The minimal cut sets or path sets of a plan.

The parts of a step share no block, so a step's sets are those over its parts, with each part's own
put in. For a decision diagram they follow Rauzy's rule: the sets without the pivot, and the pivot
with each set that the other branch has and this one has not. It holds because no block's failure
ever helps the system.
"""

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.set_family import EMPTY_SET, MOST_NODES, NO_SET, SetFamily, too_many_nodes
from rbd_editor.engine.steps import FIRST_BLOCK, StepKind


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
    """A zero-suppressed diagram. A node is (depth, sets with its variable, sets without)."""

    def __init__(self, diagram: DecisionDiagram, cuts: bool, budget: Budget) -> None:
        if 3 * diagram.size > MOST_NODES:
            raise too_many_nodes()
        self.budget = budget
        self.variables = [level.variable for level in diagram.levels]
        self.nodes = [(len(diagram.levels), NO_SET, NO_SET)] * 2
        self._number: dict[tuple[int, int, int], int] = {}
        self._differences: dict[tuple[int, int], int] = {}
        below = _of_ends(cuts)
        for depth, level in reversed(list(enumerate(diagram.levels))):
            branches = level.if_failed.tolist(), level.if_working.tolist()
            below = [
                self._node(depth, self._minus(below[chosen], below[other]), below[other])
                for chosen, other in zip(*(branches if cuts else branches[::-1]), strict=True)
            ]
        self.root = below[diagram.root]
        self._used = self._reachable()

    def copy_into(self, family: SetFamily, parts: list[int]) -> int:
        copies = {NO_SET: NO_SET, EMPTY_SET: EMPTY_SET}
        for node in self._used:
            depth, with_it, without = self.nodes[node]
            copies[node] = family.add(
                parts[self.variables[depth]], copies[with_it], copies[without]
            )
        return copies[self.root]

    def _node(self, depth: int, with_it: int, without: int) -> int:
        if with_it == NO_SET:
            return without
        key = depth, with_it, without
        if key not in self._number:
            self._number[key] = len(self.nodes)
            self.nodes.append(key)
        return self._number[key]

    def _known(self, first: int, second: int) -> int | None:
        if first in (NO_SET, second):
            return NO_SET
        return first if second == NO_SET else self._differences.get((first, second))

    def _minus(self, first: int, second: int) -> int:
        """The sets of `first` that `second` lacks, from a list instead of by recursion."""
        pending = [(first, second)]
        while (result := self._known(first, second)) is None:
            self.budget.check()
            if len(self._differences) > MOST_NODES:
                raise too_many_nodes()
            a, b = pending[-1]
            depth = min(self.nodes[a][0], self.nodes[b][0])
            halves = [
                self.nodes[n][1:] if self.nodes[n][0] == depth else (NO_SET, n) for n in (a, b)
            ]
            pairs = [(halves[0][side], halves[1][side]) for side in (0, 1)]
            with_it, without = (self._known(*pair) for pair in pairs)
            if with_it is None or without is None:
                pending.append(pairs[with_it is not None])
            else:
                self._differences[pending.pop()] = self._node(depth, with_it, without)
        return result

    def _reachable(self) -> list[int]:
        used = {self.root}
        for node in range(self.root, EMPTY_SET, -1):
            if node in used:
                used.update(self.nodes[node][1:])
        return sorted(used - {NO_SET, EMPTY_SET})
