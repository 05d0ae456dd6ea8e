"""Gates in one normal form, in which equal gates are one and no constant is an input.

A literal is twice a part's number, plus 1 for its negation; HAPPENED and NEVER stand for
themselves. A gate needs some of its inputs (1 is OR, all is AND), or an ODD number of them.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rbd_editor.engine.gates.graph import (
    FIRST_EVENT,
    HAPPENED,
    NEVER,
    Gate,
    GateKind,
    inputs_first,
)

ODD = -1


class Node(NamedTuple):
    need: int
    inputs: tuple[int, ...]

    @property
    def is_plain(self) -> bool:
        """AND or OR."""
        return self.need in (1, len(self.inputs))


class Circuit:
    """`gates` are keyed by their even literals. Each comes after its inputs."""

    def __init__(self, events: int) -> None:
        self.events = events
        self.gates: dict[int, Node] = {}
        self.top = NEVER
        self._known: dict[tuple[int, ...], int] = {}
        self._next = 2 * (FIRST_EVENT + events)

    @classmethod
    def of(cls, events: int, gates: Iterable[tuple[int, Gate]], top: int) -> "Circuit":
        """From gates with their parts' numbers, each after its inputs."""
        circuit = cls(events)
        literal = {HAPPENED: HAPPENED, NEVER: NEVER}
        for part, (kind, parts, k) in gates:
            inputs = [literal.get(p, 2 * p) for p in parts]
            if kind == GateKind.NOT:
                literal[part] = inputs[0] ^ 1
            elif kind in (GateKind.AND, GateKind.OR):
                literal[part] = circuit.join(kind == GateKind.AND, inputs)
            else:
                literal[part] = circuit.add(ODD if kind == GateKind.XOR else max(k, 0), inputs)
        return circuit.topped(literal.get(top, 2 * top))

    def topped(self, top: int) -> "Circuit":
        """Drop the gates that are not under `top`."""
        used = {top & ~1}
        for gate, node in reversed(self.gates.items()):
            if gate in used:
                used.update([literal & ~1 for literal in node.inputs])
        self.gates = {gate: node for gate, node in self.gates.items() if gate in used}
        self.top, self._known = top, {}
        return self

    def add(self, need: int, inputs: Sequence[int]) -> int:
        if need == ODD:
            return self._parity(inputs)
        need -= inputs.count(HAPPENED)
        inputs = [literal for literal in inputs if literal > NEVER]
        if not 0 < need <= len(inputs):
            return HAPPENED if need <= 0 else NEVER
        if need in (1, len(inputs)):
            return self.join(need > 1, inputs)
        return self._gate(need, inputs)

    def join(self, all_needed: bool, inputs: Iterable[int]) -> int:
        neutral = HAPPENED if all_needed else NEVER
        distinct = dict.fromkeys(inputs)
        if neutral ^ 1 in distinct or any(literal ^ 1 in distinct for literal in distinct):
            return neutral ^ 1
        distinct.pop(neutral, None)
        if len(distinct) <= 1:
            return next(iter(distinct), neutral)
        return self._gate(len(distinct) if all_needed else 1, list(distinct))

    def inputs_of(self, part: int) -> list[int]:
        """Without their signs. An event has none."""
        node = self.gates.get(part)
        return [literal & ~1 for literal in node.inputs] if node else []

    def parts(self) -> list[int]:
        return inputs_first(self.top & ~1, self.inputs_of)

    def _parity(self, inputs: Sequence[int]) -> int:
        odd: dict[int, bool] = {}
        negated = 0
        for literal in inputs:
            negated ^= literal & 1
            odd[literal & ~1] = not odd.get(literal & ~1)
        negated ^= odd.pop(HAPPENED, False)
        left = [literal for literal, kept in odd.items() if kept]
        return (self._gate(ODD, left) if len(left) > 1 else left[0] if left else NEVER) ^ negated

    def _gate(self, need: int, inputs: list[int]) -> int:
        gate = self._known.setdefault((need, *sorted(inputs)), self._next)
        if gate == self._next:
            self.gates[gate] = Node(need, tuple(inputs))
            self._next += 2
        return gate
