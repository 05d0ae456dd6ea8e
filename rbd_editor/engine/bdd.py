"""Reduced, ordered binary decision diagrams that can be combined, after Bryant.

They serve where one block stands in several places, so that the parts of a step are no longer
independent. A node is a number: FAILS, WORKS, or an entry of the table. Variable 0 is tested first.
"""

import sys
from collections.abc import Iterator, Sequence

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram, Level

_BITS = 32


class TableFullError(Exception):
    """The variables are in too poor an order, or no order will do."""


class NodeTable:
    def __init__(self, most_entries: int, budget: Budget) -> None:
        self.most_entries, self.budget = most_entries, budget
        self._variable = [sys.maxsize] * 2
        self._failed, self._working = [FAILS, WORKS], [FAILS, WORKS]
        self._nodes: dict[int, int] = {}
        self._choices: dict[int, int] = {}

    def variable(self, number: int) -> int:
        return self._node(number, FAILS, WORKS)

    def join(self, nodes: Sequence[int], all_needed: bool) -> int:
        """In series or in parallel. Taken in pairs, so that no order of them is quadratic."""
        while len(nodes) > 1:
            joined = [
                self.choose(a, b, FAILS) if all_needed else self.choose(a, WORKS, b)
                for a, b in zip(nodes[::2], nodes[1::2], strict=False)
            ]
            nodes = [*joined, *nodes[2 * len(joined) :]]
        return nodes[0]

    def substitute(self, diagram: DecisionDiagram, inputs: Sequence[int]) -> int:
        """`diagram`, with `inputs` in place of its variables."""
        below = [FAILS, WORKS]
        for level in reversed(diagram.levels):
            condition = inputs[level.variable]
            branches = zip(level.if_working.tolist(), level.if_failed.tolist(), strict=True)
            below = [self.choose(condition, below[up], below[down]) for up, down in branches]
        return below[diagram.root]

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        """If-then-else, from a list instead of by recursion."""
        variable, failed, working, known = (
            self._variable,
            self._failed,
            self._working,
            self._choices,
        )
        # An entry that starts with −1 joins the last two results: (−1, variable, key).
        pending = [(condition, then, otherwise)]
        results: list[int] = []
        while pending:
            f, g, h = pending.pop()
            if f < 0:
                up = results.pop()
                results[-1] = known[h] = self._node(g, results[-1], up)
                if not len(known) % 8192:
                    self._check()
            elif f == WORKS or g == h:
                results.append(g)
            elif f == FAILS:
                results.append(h)
            elif g == WORKS and h == FAILS:
                results.append(f)
            elif (key := (f << _BITS | g) << _BITS | h) in known:
                results.append(known[key])
            else:
                top = min(variable[f], variable[g], variable[h])
                f0, f1 = (failed[f], working[f]) if variable[f] == top else (f, f)
                g0, g1 = (failed[g], working[g]) if variable[g] == top else (g, g)
                h0, h1 = (failed[h], working[h]) if variable[h] == top else (h, h)
                pending += ((-1, top, key), (f1, g1, h1), (f0, g0, h0))
        return results[0]

    def nodes_from(self, first: int) -> Iterator[tuple[int, int, int]]:
        """The variable of each node and its branches, failed and working, which come before it."""
        return zip(self._variable[first:], self._failed[first:], self._working[first:], strict=True)

    def layered(self, root: int) -> tuple[DecisionDiagram, list[int]]:
        """A diagram to evaluate, and which of the table's variables each of its own stands for."""
        variable, failed, working = map(np.array, (self._variable, self._failed, self._working))
        nodes = np.array([FAILS, WORKS, root])
        levels: list[Level] = []
        tested: list[int] = []
        size = 0
        while len(nodes) > 2:
            tested.append(int(variable[nodes].min()))
            here = variable[nodes] == tested[-1]
            branches = [np.where(here, branch[nodes], nodes) for branch in (failed, working)]
            nodes, number = np.unique(np.concatenate(branches), return_inverse=True)
            levels.append(Level(len(levels), *np.split(number, 2)))
            if (size := size + len(nodes)) > 10 * self.most_entries:
                raise TableFullError
        return DecisionDiagram(tuple(levels), 2), tested

    def _node(self, variable: int, failed: int, working: int) -> int:
        if failed == working:
            return failed
        key = (variable << _BITS | failed) << _BITS | working
        node = self._nodes.setdefault(key, len(self._variable))
        if node == len(self._variable):
            self._variable.append(variable)
            self._failed.append(failed)
            self._working.append(working)
        return node

    def _check(self) -> None:
        self.budget.check()
        if len(self._choices) > self.most_entries:
            raise TableFullError
