"""Splits a circuit into modules: gates that share nothing below them with the rest.

After Dutuit and Rauzy: in a depth-first walk, all visits to what lies under a module fall between
the walk's entering and leaving it. Inputs of an AND or OR whose visits do not overlap with the
others' are gathered into modules too.
"""

import itertools
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rbd_editor.engine.gates.circuit import ODD, Circuit, Node
from rbd_editor.engine.gates.graph import inputs_first


@dataclass(frozen=True)
class Module:
    """Numbered afresh, so that like modules are equal.

    Literal 2i is variable i, and the gates follow, each after its inputs. The last is the top.
    """

    variables: int
    gates: tuple[Node, ...]

    @property
    def top(self) -> int:
        return self.variables + len(self.gates) - 1

    @cached_property
    def inputs(self) -> list[list[int]]:
        """Of each part, without their signs."""
        of_gates = [[literal >> 1 for literal in gate.inputs] for gate in self.gates]
        return [[] for _ in range(self.variables)] + of_gates

    @cached_property
    def gate_inputs(self) -> list[list[int]]:
        return [[part for part in parts if part >= self.variables] for parts in self.inputs]

    @cached_property
    def parents(self) -> list[list[tuple[int, int]]]:
        """The gates that each part feeds, each with 1 if it takes the part negated."""
        parents: list[list[tuple[int, int]]] = [[] for _ in self.inputs]
        for gate, node in enumerate(self.gates, self.variables):
            for literal in node.inputs:
                parents[literal >> 1].append((gate, literal & 1))
        return parents

    @cached_property
    def is_and(self) -> list[bool]:
        return [False] * self.variables + [gate.need == len(gate.inputs) for gate in self.gates]

    @property
    def is_monotone(self) -> bool:
        return not any(g.need == ODD or any(x & 1 for x in g.inputs) for g in self.gates)

    def spans(self, order: Sequence[int]) -> tuple[list[int], list[int]]:
        """For each part, the first and the last place in `order` of the variables under it."""
        first = [0] * self.variables
        for place, variable in enumerate(order):
            first[variable] = place
        last = first.copy()
        for parts in self.inputs[self.variables :]:
            first.append(min([first[part] for part in parts]))
            last.append(max([last[part] for part in parts]))
        return first, last


def modules_of(circuit: Circuit) -> Iterator[tuple[int, Module, list[int]]]:
    """Each module's gate, itself, and the events or earlier modules that are its variables."""
    gates, tops = _with_modules(circuit)
    for top in tops:
        yield top, *module_under(top, gates, tops)


def module_under(
    top: int, gates: Mapping[int, Node], stops: Container[int] = ()
) -> tuple[Module, list[int]]:
    """The gates from `top` down to the events and `stops`, and those that are its variables."""

    def is_inside(part: int) -> bool:
        return part == top or (part in gates and part not in stops)

    parts = inputs_first(top, lambda p: [x & ~1 for x in gates[p].inputs] if is_inside(p) else [])
    inner = [part for part in parts if is_inside(part)]
    variables = [part for part in parts if not is_inside(part)]
    number = {part: 2 * i for i, part in enumerate(variables + inner)}
    nodes = [
        Node(gates[g].need, tuple([number[x & ~1] | x & 1 for x in gates[g].inputs])) for g in inner
    ]
    return Module(len(variables), tuple(nodes)), variables


def _with_modules(circuit: Circuit) -> tuple[dict[int, Node], dict[int, None]]:
    """The gates with those added that gather inputs, and the modules from the bottom up."""
    entered, left, last = _visits(circuit)
    # The earliest and latest visit to a part or to anything under it.
    span = {part: (entered[part], last[part]) for part in entered}
    gates = dict(circuit.gates)
    tops: dict[int, None] = {}
    fresh = itertools.count(max(gates, default=0) + 2, 2)

    def gathered(all_needed: bool, inputs: list[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        gate = next(fresh)
        gates[gate], tops[gate] = Node(len(inputs) if all_needed else 1, tuple(inputs)), None
        return gate

    for gate, node in circuit.gates.items():
        groups = _overlapping(sorted((*span[x & ~1], x) for x in node.inputs))
        earliest, latest = groups[0][0], groups[-1][1]
        span[gate] = min(earliest, entered[gate]), max(latest, last[gate])
        if is_module := entered[gate] < earliest and latest < left[gate]:
            own = groups
        else:
            own = [group for group in groups if entered[gate] < group[0] and group[1] < left[gate]]
        if node.is_plain and own and len(groups) > 1:
            place, all_needed = {x: i for i, x in enumerate(node.inputs)}, node.need > 1
            inputs = [gathered(all_needed, sorted(g[2], key=place.__getitem__)) for g in own]
            if not is_module:
                taken = {literal for group in own for literal in group[2]}
                inputs = [gathered(all_needed, inputs), *(x for x in node.inputs if x not in taken)]
            gates[gate] = Node(len(inputs) if all_needed else 1, tuple(inputs))
        if is_module:
            tops[gate] = None
    return gates, tops


def _overlapping(spans: list[tuple[int, int, int]]) -> list[tuple[int, int, list[int]]]:
    groups: list[tuple[int, int, list[int]]] = []
    for first, last, literal in spans:
        if groups and first <= groups[-1][1]:
            groups[-1][2].append(literal)
            groups[-1] = groups[-1][0], max(last, groups[-1][1]), groups[-1][2]
        else:
            groups.append((first, last, [literal]))
    return groups


def _visits(circuit: Circuit) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """When the walk first enters each part, when it leaves it, and when it last meets it."""
    top, clock = circuit.top & ~1, 0
    entered, left, last = {top: 0}, {}, {}
    pending = [(top, iter(circuit.inputs_of(top)))]
    while pending:
        for part in pending[-1][1]:
            last[part] = clock = clock + 1
            if part not in entered:
                entered[part] = clock
                if part in circuit.gates:
                    pending.append((part, iter(circuit.inputs_of(part))))
                    break
        else:
            part = pending.pop()[0]
            left[part] = last[part] = clock = clock + 1
    return entered, left, last
