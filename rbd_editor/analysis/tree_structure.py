"""A fault tree on the gate engine, with the interface of a block diagram's `Structure`."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from rbd_editor.analysis.logic import Logic, without_negation
from rbd_editor.common.budget import Budget
from rbd_editor.engine.compiler import Method
from rbd_editor.engine.gates import graph
from rbd_editor.engine.gates.structure import GateStructure
from rbd_editor.engine.gates.tabulation import tabulated
from rbd_editor.engine.plan import Plan
from rbd_editor.model.fault_tree import FaultTree, inputs_first
from rbd_editor.model.gates import House
from rbd_editor.model.references import first_places

_NEGATING = graph.GateKind.NOT, graph.GateKind.XOR


class Outline(NamedTuple):
    """All of a tree that its structure depends on. A gate is its id, kind, k and inputs."""

    events: tuple[str, ...]
    houses: tuple[tuple[str, bool], ...]
    gates: tuple[tuple[str, str, int, tuple[str, ...]], ...]
    top: str | None
    # Each event that is one more place of a shared item, with its first place.
    twins: tuple[tuple[str, str], ...]


def outline_of(tree: FaultTree) -> Outline:
    inputs = tree.inputs()
    return Outline(
        tuple([block.id for block in tree.blocks if block.can_fail]),
        tuple([(block.id, block.occurred) for block in tree.blocks if type(block) is House]),
        tuple([(g.id, g.kind, g.k or 0, tuple(inputs[g.id])) for g in tree.gates]),
        tree.top,
        tuple(first_places(tree).items()),
    )


def is_complete(kind: str, k: int | None, inputs: Sequence[str]) -> bool:
    """Whether a gate has the inputs that its kind needs."""
    if kind == "not":
        return len(inputs) == 1
    counts = kind in ("atleast", "xor")
    return len(inputs) >= (k or 1) and not (counts and len(set(inputs)) < len(inputs))


class Wiring:
    """The parts of the engine for each id."""

    def __init__(self, outline: Outline) -> None:
        self.events = list(outline.events)
        ids = [*outline.events, *(gate[0] for gate in outline.gates)]
        self.part = {name: part for part, name in enumerate(ids, graph.FIRST_EVENT)}
        self.part |= {name: graph.HAPPENED if on else graph.NEVER for name, on in outline.houses}
        self.twins = {self.part[place]: self.part[first] for place, first in outline.twins}
        self.inputs = {name: inputs for name, _, _, inputs in outline.gates}
        self.incomplete = {
            name for name, kind, k, inputs in outline.gates if not is_complete(kind, k, inputs)
        }
        self.gates = [
            graph.Gate(graph.GateKind(kind), tuple([self.part[one] for one in inputs]), k)
            for _, kind, k, inputs in outline.gates
        ]

    def occurred(self, events: Iterable[str]) -> set[str]:
        """These, and the house events and complete gates that have occurred if no other has."""
        found = {*events, *(name for name, part in self.part.items() if part == graph.HAPPENED)}
        gates = dict(zip(self.inputs, self.gates, strict=True))
        for name in inputs_first(self.inputs, self.inputs):
            if name in gates and name not in self.incomplete:
                kind, inputs, k = gates[name]
                count = sum(one in found for one in self.inputs[name])
                least = {graph.GateKind.OR: 1, graph.GateKind.AND: len(inputs)}.get(kind, k)
                if count % 2 == (kind == "xor") if kind in _NEGATING else count >= least:
                    found.add(name)
        return found


class TreeStructure:
    """`connected` says that there is a top, and that every gate under it is complete.

    `unused` are the gates and events that are not under it.
    """

    def __init__(self, wiring: Wiring, top: str | None) -> None:
        self.wiring, self.blocks = wiring, wiring.events
        self.top = top if top in wiring.part else None
        self._used = inputs_first([self.top] if self.top else [], wiring.inputs)
        self.connected = bool(self.top) and wiring.incomplete.isdisjoint(self._used)
        self._table: Plan | None = None

    @cached_property
    def unused(self) -> list[str]:
        used = set(self._used)
        return [name for name in self.wiring.part if name not in used]

    @cached_property
    def negations(self) -> list[str]:
        """The NOT and XOR gates under the top."""
        wiring, first = self.wiring, graph.FIRST_EVENT + len(self.blocks)
        return [
            name
            for name in self._used
            if name in wiring.inputs and wiring.gates[wiring.part[name] - first].kind in _NEGATING
        ]

    @cached_property
    def logic(self) -> tuple[Logic, int] | None:
        """The same function with no NOT or XOR, and its top; if De Morgan's laws can give it."""
        assert self.connected and self.top
        return without_negation(len(self.blocks), self.wiring.gates, self.wiring.part[self.top])

    @property
    def coherent(self) -> bool:
        """Whether it is sure that no event can undo the top event by occurring."""
        return not (self.connected and self.negations) or self.logic is not None

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        if method is not Method.TRUTH_TABLE:
            return self._engine.plan(method, budget)
        self._table = self._table or tabulated(*self._for_the_engine(), budget or Budget())
        return self._table

    def bounds(self, budget: Budget | None = None) -> tuple[Plan, Plan]:
        return self._engine.bounds(budget)

    @cached_property
    def _engine(self) -> GateStructure:
        return GateStructure(*self._for_the_engine())

    def _for_the_engine(self) -> tuple[int, list[graph.Gate], int]:
        assert self.connected and self.top
        gates, top = self.wiring.gates, self.wiring.part[self.top]
        if self.negations and self.logic:
            gates, top = self.logic[0].gates, self.logic[1]
        # The gate engine deals with a repeated event far better than an assembly of plans can.
        if twins := self.wiring.twins:
            gates = [g._replace(inputs=tuple([twins.get(p, p) for p in g.inputs])) for g in gates]
        return len(self.blocks), gates, top
