"""Finds, in families of ever wider networks, the plans that fit in a number of nodes.

A family is searched in strides and then by halving, which takes about ten decompositions, each
given up at a few times the nodes allowed. Any member is a valid bound, so the search decides only
how tight the result is.
"""

import time
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.network import Network
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.solver import Solver

# Merging leaves a fraction of the subproblems as nodes.
_SUBPROBLEMS_A_NODE = 4
_GROWTH = 1.06
_LONGEST_STRIDE = 8


@dataclass(frozen=True)
class Family:
    sizes: list[int]
    # The member of a size, as networks in series.
    build: Callable[[int], list[Network]]


def growing_sizes(largest: int) -> list[int]:
    sizes = [1]
    while sizes[-1] < largest:
        sizes.append(min(int(sizes[-1] * _GROWTH) + 1, largest))
    return sizes


@dataclass(kw_only=True)
class Share(Budget):
    """A part of a budget, which is cancelled with the whole and reports the whole's progress."""

    whole: Budget
    progress: float
    nodes: int
    deadline: float

    def __post_init__(self) -> None:
        self.subproblems = min(self.whole.subproblems, _SUBPROBLEMS_A_NODE * self.nodes)

    def check(self, progress: float | None = None) -> None:
        self.whole.check(None if progress is None else self.progress)


def plans_that_fit(family: Family, blocks: int, share: Share) -> Iterator[Plan]:
    fits, too_wide, stride = -1, len(family.sizes), 1
    while too_wide - fits > 1:
        tried = min(fits + stride, (fits + too_wide + 1) // 2)
        try:
            yield _compile(family.build(family.sizes[tried]), blocks, share)
        except TooComplexError:
            too_wide = tried
        else:
            fits, stride = tried, min(2 * stride, _LONGEST_STRIDE)
        if time.monotonic() > share.deadline:
            return


def _compile(networks: list[Network], blocks: int, share: Share) -> Plan:
    solved: dict[Hashable, DecisionDiagram] = {}
    nodes = 0

    def diagram_of(core: Network, key: Hashable) -> DecisionDiagram:
        nonlocal nodes
        if key not in solved:
            solved[key] = decompose(core, share, share.deadline)
        if (nodes := nodes + solved[key].size) > share.nodes:
            raise TooComplexError
        return solved[key]

    return Solver(blocks, share, diagram_of).compile(*networks)
