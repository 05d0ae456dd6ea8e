"""The equations of `elimination`, for a chain that passes through stages and never goes back.

Blocks without repair make such chains. Each stage is solved by itself, and feeds those after it.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from rbd_editor.common.arrays import Array, Indices

_MOST_STAGES = 600
_FEWEST_STATES = 100


class Solver(Protocol):
    @property
    def iterates(self) -> bool: ...

    def solve(self, entries: Array) -> Array: ...


class Stages:
    def __init__(
        self,
        rates: sparse.csr_array,
        exits: Array,
        stages: list[Indices],
        solver: Callable[[sparse.csr_array, Array], Solver],
    ) -> None:
        self._stages = []
        inflow = rates.T.tocsr()
        for states in stages:
            outside = np.ones(len(exits))
            outside[states] = 0
            own = rates[states]
            inner = solver(own[:, states], exits[states] + own @ outside)
            self._stages.append((states, inflow[states], inner))
        self.iterates = any(inner.iterates for _, _, inner in self._stages)

    def solve(self, entries: Array) -> Array:
        times = np.zeros(len(entries))
        for states, inflow, inner in self._stages:
            if (arriving := entries[states] + inflow @ times).any():
                times[states] = inner.solve(arriving)
        return times


def stages_of(rates: sparse.csr_array) -> list[Indices]:
    """Sets of states, such that no transition leads to an earlier one."""
    count, classes = csgraph.connected_components(rates, connection="strong")
    sources, targets = (classes[ends] for ends in rates.nonzero())
    # scipy finishes a class only after all that it leads to, but does not promise so.
    if (sources < targets).any():
        return [np.arange(len(classes))]
    order, sizes = np.argsort(-classes, kind="stable"), np.bincount(classes, minlength=count)[::-1]
    fewest, cuts, end = max(_FEWEST_STATES, len(classes) // _MOST_STAGES), [0], 0
    for size in sizes[:-1].tolist():
        if (end := end + size) - cuts[-1] >= fewest:
            cuts.append(end)
    return np.split(order, cuts[1:])
