"""All the subproblems at one depth of a decomposition, as arrays.

Once some nodes are decided, what is left is a smaller network. It differs from the original only
among the undecided nodes next to decided ones, the frontier: a working node has joined its
predecessors to its successors, a failed one has not. So a subproblem is the set of links within
the frontier, one bit mask of targets for each frontier node, and a count for each vote.

Each link into a vote is a target of its own, so that it is counted once, and only when it is live.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rbd_editor.common.arrays import Indices
from rbd_editor.engine.decision_diagram import FAILS, WORKS
from rbd_editor.engine.network import SINK, SOURCE, Network

_Masks = NDArray[Any]
# The source needs only a row and the sink only a bit, so they share slot 0.
_SINK_BIT = 1
_MASK_TYPES = ((16, np.uint16), (32, np.uint32), (64, np.uint64))


class Frontier:
    def __init__(self, network: Network) -> None:
        self.network = network = network.copy()
        self.vote_of: dict[int, int] = {}
        self.open_inputs: dict[int, int] = {}
        self._give_votes_input_nodes()
        self.slot = {SOURCE: 0, SINK: 0}
        self.free_slots: list[int] = []
        self.met = {SOURCE, SINK}
        self.unmet_entries = set(network.succ[SOURCE])
        self.unmet_exits = set(network.pred[SINK])
        # One row a slot, one column a subproblem.
        self.targets: _Masks = np.zeros((1, 1), dtype=np.uint16)
        self.counts: dict[int, NDArray[np.int32]] = {}

    def __len__(self) -> int:
        return self.targets.shape[1]

    @property
    def bytes(self) -> int:
        # Beyond a machine word each mask is an object, of which the array counts only the address.
        return self.targets.nbytes * (8 if self.targets.dtype == object else 1)

    def decide(self, node: int) -> tuple[Indices, Indices]:
        """Move past `node`. Returns where each subproblem goes if it fails, and if it works.

        Those are FAILS, WORKS, or 2 plus the number of a new subproblem.
        """
        self._meet([node, *self.network.pred[node], *self.network.succ[node]])
        row, bit = self.slot[node], self._bit(node)
        failed = self.targets & ~bit
        working = failed | (self.targets & bit != 0) * failed[row]
        can_fail = node in self.network.part
        self.targets = np.concatenate([failed, working], axis=1) if can_fail else working
        if can_fail:
            self.counts = {vote: np.tile(count, 2) for vote, count in self.counts.items()}
        self._release(node)
        self._count_votes()
        self._forget_what_cannot_matter()
        outcome = self._merge_equal_subproblems()
        return (outcome[: failed.shape[1]], outcome[-failed.shape[1] :])

    def keep(self, columns: Indices) -> None:
        """Forget all the subproblems but these, which are numbered from 0."""
        self.targets = self.targets.take(columns, axis=1)
        self.counts = {vote: count[columns] for vote, count in self.counts.items()}

    def _give_votes_input_nodes(self) -> None:
        network = self.network
        node = max(network.pred)
        self.fed_by_source = network.succ[SOURCE] & network.need.keys()
        for vote in network.need:
            self.open_inputs[vote] = len(network.pred[vote] - {SOURCE})
            for source in list(network.pred[vote]):
                network.unlink(source, vote)
                if source != SOURCE:
                    node += 1
                    network.add_node(node)
                    network.link(source, node)
                    self.vote_of[node] = vote

    def _bit(self, node: int) -> _Masks:
        return np.array([1 << self.slot[node]], dtype=self.targets.dtype)

    def _meet(self, nodes: list[int]) -> None:
        """Bring nodes into the frontier, with their links to those already in it."""
        network = self.network
        for node in nodes:
            if node in self.met:
                continue
            self.met.add(node)
            self.unmet_entries.discard(node)
            self.unmet_exits.discard(node)
            self.slot[node] = self.free_slots.pop() if self.free_slots else self._new_slot()
            for source in network.pred[node] & self.slot.keys():
                self.targets[self.slot[source]] |= self._bit(node)
            for target in network.succ[node] & self.slot.keys():
                self.targets[self.slot[node]] |= self._bit(target)
            if node in self.vote_of:
                nodes.append(self.vote_of[node])
            elif node in network.need:
                self.counts[node] = np.full(len(self), node in self.fed_by_source, dtype=np.int32)
                nodes += network.succ[node]

    def _new_slot(self) -> int:
        slot = len(self.targets)
        dtype = next((dtype for bits, dtype in _MASK_TYPES if slot < bits), object)
        self.targets = np.vstack([self.targets.astype(dtype), np.zeros((1, len(self)), dtype)])
        return slot

    def _release(self, node: int) -> None:
        slot = self.slot.pop(node)
        self.targets[slot] = 0
        self.free_slots.append(slot)

    def _count_votes(self) -> None:
        passed_on = bool(self.counts)
        inputs = [node for node in self.slot if node in self.vote_of]
        while passed_on:
            passed_on = False
            for node in inputs:
                bit = self._bit(node)
                live = self.targets[0] & bit != 0
                self.counts[self.vote_of[node]] += live
                self.targets[:, live] &= ~bit
            for vote, count in self.counts.items():
                row = self.targets[self.slot[vote]]
                carried = (count >= self.network.need[vote]) & (row != 0)
                self.targets[0, carried] |= row[carried]
                row[carried] = 0
                passed_on |= bool(carried.any())
        for node in inputs:
            if not (self.targets & self._bit(node)).any():
                self.open_inputs[self.vote_of[node]] -= 1
                self._release(node)
        for vote, count in list(self.counts.items()):
            row = self.targets[self.slot[vote]]
            row[count + self.open_inputs[vote] < self.network.need[vote]] = 0
            count[row == 0] = 0
            if not self.open_inputs[vote]:
                del self.counts[vote]
                self._release(vote)

    def _forget_what_cannot_matter(self) -> None:
        """Drop links to itself, to what the source feeds, and beside a link to the sink."""
        rows = self.targets[1:]
        own_bits = np.array([2 << slot for slot in range(len(rows))], dtype=rows.dtype)
        rows &= ~(own_bits[:, None] | self.targets[0])
        rows[rows & _SINK_BIT != 0] = _SINK_BIT

    def _merge_equal_subproblems(self) -> Indices:
        works = self.targets[0] & _SINK_BIT != 0
        undecided = ~works
        if not self.unmet_entries:
            undecided &= self.targets[0] != 0
        if not self.unmet_exits:
            undecided &= np.bitwise_or.reduce(self.targets, axis=0) & _SINK_BIT != 0
        (columns,) = np.nonzero(undecided)
        rows = [row[columns] for row in (*self.targets, *self.counts.values())]
        first, number = _distinct_columns(rows)
        self.keep(columns[first])
        outcome = np.where(works, WORKS, FAILS).astype(np.intp)
        outcome[columns] = number + 2
        return outcome


def _distinct_columns(rows: list[_Masks]) -> tuple[Indices, Indices]:
    """One column of each kind, and every column's kind."""
    # Sorting a hash is many times faster than sorting the columns; it is checked, never trusted.
    if rows[0].dtype != object:
        mixed = np.zeros(len(rows[0]), dtype=np.uint64)
        for row in rows:
            mixed += row.astype(np.uint64)
            mixed *= np.uint64(0x9E3779B97F4A7C15)
            mixed ^= mixed >> np.uint64(29)
        kinds, number = np.unique(mixed, return_inverse=True)
        first = np.empty(len(kinds), dtype=np.intp)
        first[number] = np.arange(len(number))
        alike = first[number]
        if all(np.array_equal(row[alike], row) for row in rows):
            return first, number
    seen: dict[tuple[int, ...], int] = {}
    columns = zip(*(row.tolist() for row in rows), strict=True)
    number = np.array([seen.setdefault(column, len(seen)) for column in columns], dtype=np.intp)
    return np.unique(number, return_index=True)[1], number
