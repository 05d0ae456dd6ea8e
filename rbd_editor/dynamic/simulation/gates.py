"""The outages of a structure, from those of its inputs.

What happens at one moment happens together: a unit that fails just as its partner comes back
leaves no gap.
"""

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from rbd_editor.common.arrays import Indices, Mask
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.simulation.outages import NONE, Lanes, Outages, paired
from rbd_editor.dynamic.simulation.ticks import SPARE_BITS, Moments
from rbd_editor.engine.decision_diagram import FAILS, DecisionDiagram
from rbd_editor.engine.network import SINK, SOURCE, Network

_MOST_TABULATED = 1 << SPARE_BITS
# How many states of single inputs are held at once.
_CHUNK = 16_000_000


class Gate(Protocol):
    """It is up while all its inputs are."""

    def outages(self, inputs: Lanes, budget: Budget) -> Outages: ...


@dataclass(frozen=True)
class Count:
    """Down while at least `fatal` inputs are: 1 in series, and all of them in parallel."""

    fatal: int

    def outages(self, inputs: Lanes, budget: Budget) -> Outages:
        moments = inputs.moments
        if len(moments) < 2 * self.fatal:
            return NONE
        if len(inputs.sizes) == 1:
            return moments
        # Enough are down from the (i + fatal − 1)th start until the ith end.
        starts = np.sort(moments[0::2])[self.fatal - 1 :]
        ends = np.sort(moments[1::2])[: len(starts)]
        if self.fatal > 1:
            real = np.flatnonzero(starts < ends)
            starts, ends = starts[real], ends[real]
        gaps = np.ones(len(starts) + 1, dtype=bool)
        np.greater(starts[1:], ends[:-1], out=gaps[1:-1])
        return paired(starts[gaps[:-1]], ends[gaps[1:]])


@dataclass(frozen=True)
class Odd:
    """Down while an odd number of inputs are. With one that is always down, it is a NOT."""

    def outages(self, inputs: Lanes, budget: Budget) -> Outages:
        return _without_instants(np.sort(inputs.moments))


class _ByState:
    """Looks at the state of all inputs after each moment."""

    def is_down(self, failed: Mask) -> Mask:
        """`failed` has a row for each input and a column for each state."""
        raise NotImplementedError

    def outages(self, inputs: Lanes, budget: Budget) -> Outages:
        count, order = len(inputs.sizes), np.argsort(inputs.moments, kind="stable")
        changed = np.arange(count).repeat(inputs.sizes)[order]
        down, before = np.empty(len(order), dtype=bool), np.zeros(count, dtype=bool)
        size = max(_CHUNK // count, 64)
        for first in range(0, len(order), size):
            budget.check()
            rows = changed[first : first + size]
            failed = np.zeros((count, len(rows)), dtype=bool)
            failed[rows, np.arange(len(rows))] = True
            failed[:, 0] ^= before
            np.logical_xor.accumulate(failed, axis=1, out=failed)
            down[first : first + size], before = self.is_down(failed), failed[:, -1]
        return _without_instants(inputs.moments[order[_changes(down)]])


@dataclass(frozen=True, eq=False)
class Decision(_ByState):
    diagram: DecisionDiagram
    count: int

    def is_down(self, failed: Mask) -> Mask:
        nodes = np.full(failed.shape[1], self.diagram.root)
        for level in self.diagram.levels:
            nodes = np.where(
                failed[level.variable], level.if_failed[nodes], level.if_working[nodes]
            )
        return nodes == FAILS

    @cached_property
    def _table(self) -> Mask:
        return self.is_down(np.arange(1 << self.count) >> np.arange(self.count)[:, None] & 1 == 1)

    def outages(self, inputs: Lanes, budget: Budget) -> Outages:
        if self.count > _MOST_TABULATED:
            return super().outages(inputs, budget)
        marked = inputs.moments << SPARE_BITS
        marked |= np.arange(self.count, dtype=np.int8).repeat(inputs.sizes)
        marked.sort()
        states = np.uint16(1) << (marked.astype(np.uint16) & (_MOST_TABULATED - 1))
        down = self._table.take(np.bitwise_xor.accumulate(states))
        return _without_instants(marked[_changes(down)] >> SPARE_BITS)


@dataclass(frozen=True, eq=False)
class Reach(_ByState):
    """Follows the links, for a diagram too interlinked to compile. Parts number the inputs."""

    network: Network

    def is_down(self, failed: Mask) -> Mask:
        network, states = self.network, failed.shape[1]
        # A Python integer holds one bit for each state.
        works = [int.from_bytes(row.tobytes()) for row in np.packbits(~failed, axis=1)]
        size = (states + 7) // 8
        live = dict.fromkeys(network.pred, 0) | {SOURCE: (1 << 8 * size) - 1}
        pending, listed = deque(network.succ[SOURCE]), set(network.succ[SOURCE])
        while pending:
            listed.remove(node := pending.popleft())
            at_least = [live[SOURCE]] + [0] * network.need.get(node, 1)
            for source in network.pred[node]:
                for count in range(len(at_least) - 1, 0, -1):
                    at_least[count] |= at_least[count - 1] & live[source]
            now = at_least[-1] & works[network.part[node]] if node in network.part else at_least[-1]
            if now != live[node]:
                live[node] = now
                pending.extend(network.succ[node] - listed)
                listed |= network.succ[node]
        return np.unpackbits(np.frombuffer(live[SINK].to_bytes(size), np.uint8), count=states) == 0


def _changes(down: Mask) -> Indices:
    changed = down.copy()
    changed[1:] ^= down[:-1]
    return np.flatnonzero(changed)


def _without_instants(changes: Moments) -> Outages:
    """Two changes at one moment come only of taking its events one by one, and cancel."""
    if not (changes[1:] == changes[:-1]).any():
        return changes
    moments, counts = np.unique(changes, return_counts=True)
    return moments[counts % 2 == 1]
