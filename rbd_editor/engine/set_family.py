"""A family of sets of blocks that can be counted, summed and ranked without being listed.

A node (head, rest, others) holds every union of a set of `head` with a set of `rest`, and beside
those the sets of `others`. No set arises twice, and a node refers only to earlier ones.
"""

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.steps import FIRST_BLOCK

NO_SET = 0
EMPTY_SET = 1
MOST_NODES = 1_500_000
# Stands for ln 0, so that differences of logarithms stay numbers.
_IMPOSSIBLE = -1e4


def too_many_nodes() -> TooComplexError:
    return TooComplexError(
        tr("The diagram is too closely interlinked to work out its minimal sets.")
    )


class SetFamily:
    def __init__(self, blocks: int, budget: Budget) -> None:
        self.blocks, self.budget = blocks, budget
        self.nodes: list[tuple[int, int, int]] = []
        self.root = NO_SET

    def add(self, head: int, rest: int, others: int) -> int:
        if head == NO_SET or rest == NO_SET:
            return others
        if not len(self.nodes) % 4096:
            self.budget.check()
            if len(self.nodes) > MOST_NODES:
                raise too_many_nodes()
        self.nodes.append((head, rest, others))
        return FIRST_BLOCK + self.blocks + len(self.nodes) - 1

    def count(self) -> int:
        counts = [0, 1, *[1] * self.blocks]
        for head, rest, others in self.nodes:
            counts.append(counts[head] * counts[rest] + counts[others])
        return counts[self.root]

    def log_total(self, chances: Sequence[float]) -> float:
        """ln of the sum, over the sets, of the product of their blocks' chances."""
        totals = [-math.inf, 0.0, *(math.log(p) if p else -math.inf for p in chances)]
        for head, rest, others in self.nodes:
            low, high = sorted((totals[head] + totals[rest], totals[others]))
            totals.append(high if low == -math.inf else high + math.log1p(math.exp(low - high)))
        return totals[self.root]

    def up_to_order(self, most: int) -> "SetFamily":
        """The sets of at most that many blocks."""
        largest = [0, 0, *[1] * self.blocks]
        for head, rest, others in self.nodes:
            largest.append(max(largest[head] + largest[rest], largest[others]))
        if largest[self.root] <= most:
            return self
        limited = SetFamily(self.blocks, self.budget)
        by_order: list[dict[int, int]] = [{}, {0: EMPTY_SET}]
        by_order += [{1: FIRST_BLOCK + row} for row in range(self.blocks)]
        for head, rest, others in self.nodes:
            found = dict(by_order[others])
            for (i, first), (j, second) in itertools.product(
                by_order[head].items(), by_order[rest].items()
            ):
                if i + j <= most:
                    found[i + j] = limited.add(first, second, found.get(i + j, NO_SET))
            by_order.append(found)
        for order, node in by_order[self.root].items():
            if order <= most:
                limited.root = limited.add(node, EMPTY_SET, limited.root)
        return limited

    def ranked(self, chances: Sequence[float]) -> Iterator[list[int]]:
        """The rows of each set's blocks, from the most probable set down."""
        best = [-math.inf, 0.0, *(math.log(p) if p else _IMPOSSIBLE for p in chances)]
        for head, rest, others in self.nodes:
            best.append(max(best[head] + best[rest], best[others]))
        first_node, serial = FIRST_BLOCK + self.blocks, itertools.count()
        # Each entry is a turn not taken: how much less probable its best set is, the nodes still
        # to expand, and the blocks so far. Both are linked lists, which entries share.
        heap: list[tuple[float, int, Any, Any]] = [(0.0, 0, (self.root, None), None)]
        while heap and self.root != NO_SET:
            self.budget.check()
            loss, _, pending, chosen = heapq.heappop(heap)
            while pending:
                node, pending = pending
                if node >= first_node:
                    head, rest, others = self.nodes[node - first_node]
                    gap = best[head] + best[rest] - best[others]
                    turns = (head, (rest, pending)), (others, pending)
                    pending, other = turns if gap >= 0 else turns[::-1]
                    if others != NO_SET:
                        heapq.heappush(heap, (loss + abs(gap), -1 - next(serial), other, chosen))
                elif node >= FIRST_BLOCK:
                    chosen = node - FIRST_BLOCK, chosen
            rows = []
            while chosen:
                row, chosen = chosen
                rows.append(row)
            yield sorted(rows)
