"""Tries a circuit on random states of its events, to tell which gates matter least.

A literal's value is one integer with a bit for each state. The states are in bands, from chances at
which the top seldom happens to chances at which it mostly does. They only guide the choice of
bounds, which are true whatever is chosen.
"""

import functools
import heapq
import operator
from collections import Counter
from collections.abc import Callable

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.engine.gates.circuit import Circuit, Node
from rbd_editor.engine.gates.effort import Effort
from rbd_editor.engine.gates.graph import FIRST_EVENT

# From a chance common to the tree's events to those of the circuit's, one column each.
ChancesOfEvents = Callable[[Array], Array]

_PILOT_CHANCES = np.geomspace(1e-4, 0.95, 24)
_PILOT_STATES = 1024
_BANDS = 16384, 8192, 4096, 2048, 2048
_MOST_BITS = 400_000_000
# A harm within this factor of the least will do.
_NEARLY = 1.3


class Trials:
    """For a circuit that negates only events."""

    def __init__(self, circuit: Circuit, chances: Array, bands: list[int]) -> None:
        self.circuit, self.everywhere = circuit, (1 << sum(bands)) - 1
        self.chances = chances
        self.parents: dict[int, list[int]] = {}
        for gate, node in circuit.gates.items():
            for literal in node.inputs:
                self.parents.setdefault(literal, []).append(gate)
        uses = Counter(x & ~1 for node in circuit.gates.values() for x in node.inputs)
        self.shared = {literal for literal in self.parents if uses[literal & ~1] > 1}
        self.values: dict[int, int] = {}
        random = np.random.default_rng(0)
        for event in sorted({x & ~1 for x in self.parents if x not in circuit.gates}):
            drawn = random.random(sum(bands)) < chances[(event >> 1) - FIRST_EVENT].repeat(bands)
            packed = np.packbits(drawn, bitorder="little").tobytes()
            self.values[event] = int.from_bytes(packed, "little")
            self.values[event ^ 1] = self.values[event] ^ self.everywhere
        for gate, node in circuit.gates.items():
            self.values[gate] = self._outcome(node)
        ends = np.cumsum(bands).tolist()
        self._masks = [(1 << end) - (1 << end - n) for end, n in zip(ends, bands, strict=True)]
        happened = self._counts(self.values[circuit.top])
        self.shares = np.array(happened) / bands
        # A change counts against the rarer of the top's two outcomes.
        self._scales = [min(k, n - k) + 3 for k, n in zip(happened, bands, strict=True)]

    @classmethod
    def in_bands(cls, circuit: Circuit, chances: Array) -> "Trials":
        """`chances` are those of the events at each of the `telling_chances`."""
        return cls(circuit, chances, [_thinned(states, circuit) for states in _BANDS])

    def least_needed_first(self, happened: bool, effort: Effort) -> list[int]:
        """Literals to take as `happened`, or as not, each time the one that changes the top least.

        The list ends with the top. A harm is worked out again only when it seems to be the least.
        """
        gates, top = self.circuit.gates, self.circuit.top
        start, value = self.values.copy(), self.everywhere if happened else 0
        uses = {literal: len(parents) for literal, parents in self.parents.items()}
        heap = [(0.0, x) for x in sorted(uses) if x in gates or x in self.shared]
        taken: dict[int, None] = {}
        while heap and not effort.is_spent:
            _, literal = heapq.heappop(heap)
            if not uses[literal]:
                continue
            before = self._set(literal, value, taken, effort)
            changes = self._counts(before.get(top, self.values[top]) ^ self.values[top])
            harm = sum(n / scale for n, scale in zip(changes, self._scales, strict=True))
            if heap and harm > _NEARLY * heap[0][0]:
                self.values.update(before)
                heapq.heappush(heap, (harm, literal))
                continue
            taken[literal], uses[literal] = None, 0
            self._release(literal, uses)
        self.values = start
        return [*taken, *(literal for _, literal in sorted(heap)), top]

    def _release(self, literal: int, uses: dict[int, int]) -> None:
        """Take a literal's own inputs out of `uses`, and those of all that this leaves unused."""
        gates, pending = self.circuit.gates, [literal]
        while pending:
            for one in gates[gate].inputs if (gate := pending.pop()) in gates else ():
                if uses[one]:
                    uses[one] -= 1
                    if not uses[one]:
                        pending.append(one)

    def _set(
        self, literal: int, value: int, fixed: dict[int, None], effort: Effort
    ) -> dict[int, int]:
        """Give a literal a value, and follow it upwards. Returns the values that were replaced."""
        values, gates = self.values, self.circuit.gates
        before, values[literal] = {literal: values[literal]}, value
        pending, last, work = self.parents[literal].copy(), None, 0
        while pending:
            if (gate := heapq.heappop(pending)) != last and gate not in fixed:
                last, work = gate, work + len(gates[gate].inputs)
                if (outcome := self._outcome(gates[gate])) != values[gate]:
                    before[gate], values[gate] = values[gate], outcome
                    for parent in self.parents.get(gate, ()):
                        heapq.heappush(pending, parent)
        effort.spend(50 + 4 * work)
        return before

    def _outcome(self, node: Node) -> int:
        values = [self.values[literal] for literal in node.inputs]
        if node.is_plain:
            return functools.reduce(operator.or_ if node.need == 1 else operator.and_, values)
        # Count in binary, from a start that `need` inputs bring to overflow.
        size, overflow = node.need.bit_length(), 0
        digits = [self.everywhere * (-node.need >> i & 1) for i in range(size)]
        for carry in values:
            for i in range(size):
                digits[i], carry = digits[i] ^ carry, digits[i] & carry
            overflow |= carry
        return overflow

    def _counts(self, states: int) -> list[int]:
        return [(states & mask).bit_count() for mask in self._masks]


def telling_chances(circuit: Circuit, chances_of: ChancesOfEvents) -> Array:
    """Common chances from where the top begins to be affected to where it mostly is."""
    bands = [_thinned(_PILOT_STATES, circuit)] * len(_PILOT_CHANCES)
    shares = Trials(circuit, chances_of(_PILOT_CHANCES), bands).shares
    moved = abs(shares - shares[0])
    low, high = (_PILOT_CHANCES[np.argmax(at)] for at in (moved > 0, moved >= 0.6 * moved.max()))
    return np.geomspace(low / 1.5, high, len(_BANDS))


def _thinned(states: int, circuit: Circuit) -> int:
    parts = len(circuit.gates) + circuit.events
    return max(states // (1 + 2 * parts * sum(_BANDS) // _MOST_BITS), 8)
