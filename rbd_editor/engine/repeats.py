"""Turns steps that use some blocks more than once into a plan that uses each once.

Series and parallel rules hold only for independent parts. So the least that holds every use of a
block becomes one decision diagram, and whatever is independent stays a step of its own.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import networkx as nx

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.bdd import NodeTable, TableFullError
from rbd_editor.engine.decision_diagram import WORKS, DecisionDiagram
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind, StepRecorder

# Each order of the variables is tried with a small table before any is given a large one.
_TABLE_SIZES = (40_000, 400_000, 2_000_000)


@dataclass(eq=False)
class _Open:
    """A step that must wait, because a block of it has uses elsewhere too."""

    kind: StepKind
    inputs: list["_Open | int"]
    diagram: DecisionDiagram | None
    uses: Counter[int]

    def in_test_order(self) -> list["_Open | int"]:
        levels = self.diagram.levels if self.diagram else ()
        return [self.inputs[level.variable] for level in levels] or self.inputs


def repeated_blocks(blocks: int, steps: Sequence[Step]) -> dict[int, int]:
    """How often each part is used, of those that are blocks and are used more than once."""
    uses = Counter(part for step in steps for part in step.inputs)
    return {p: n for p, n in uses.items() if n > 1 and FIRST_BLOCK <= p < FIRST_BLOCK + blocks}


def without_repeats(blocks: int, steps: Sequence[Step], root: int, budget: Budget) -> Plan:
    """`steps` form a tree under `root`, in which blocks and constants may stand anywhere."""
    folder = _Folder(StepRecorder(blocks), repeated_blocks(blocks, steps), budget)
    done: list[_Open | int] = list(range(FIRST_BLOCK + blocks))
    for step in steps:
        done.append(folder.take(step, [done[part] for part in step.inputs]))
    result = done[root]
    assert isinstance(result, int)
    return Plan(blocks, folder.recorder.steps, result)


class _Folder:
    def __init__(self, recorder: StepRecorder, repeated: dict[int, int], budget: Budget) -> None:
        self.recorder, self.repeated, self.budget = recorder, repeated, budget
        self.alike: dict[object, tuple[DecisionDiagram, list[int]] | int] = {}

    def take(self, step: Step, inputs: list[_Open | int]) -> _Open | int:
        free = [p for p in inputs if isinstance(p, int) and p not in self.repeated]
        if step.diagram:
            if len(free) == len(inputs) and min(free) > WORKS:
                return self.recorder.record(Step(step.kind, tuple(free), step.diagram, step.need))
            return self._settled(step, inputs)
        join = self.recorder.series if step.kind is StepKind.SERIES else self.recorder.parallel
        waiting: list[_Open | int] = []
        for tangle in self._tangles([p for p in inputs if self._uses(p)]):
            settled = self._settled(step, tangle)
            if isinstance(settled, int):
                free.append(settled)
            else:
                waiting += tangle
        return self._settled(step, [*waiting, join(free)]) if waiting else join(free)

    def _uses(self, part: _Open | int) -> dict[int, int]:
        if isinstance(part, _Open):
            return part.uses
        return {part: 1} if part in self.repeated else {}

    def _tangles(self, parts: list[_Open | int]) -> list[list[_Open | int]]:
        """The parts, grouped so that no two groups have a block in common."""
        joined = nx.utils.UnionFind()
        for part in parts:
            joined.union(*self._uses(part))
        groups: dict[int, list[_Open | int]] = {}
        for part in parts:
            groups.setdefault(joined[next(iter(self._uses(part)))], []).append(part)
        return list(groups.values())

    def _settled(self, step: Step, inputs: list[_Open | int]) -> _Open | int:
        uses = Counter[int]()
        for part in inputs:
            uses.update(self._uses(part))
        uses = Counter({block: n for block, n in uses.items() if n < self.repeated[block]})
        gate = _Open(step.kind, inputs, step.diagram, uses)
        return gate if uses else self._fold(gate)

    def _fold(self, top: _Open) -> int:
        gates, visits = _walk(top)
        parts = list(dict.fromkeys(visits))
        for part in parts:
            self.repeated.pop(part, None)
        # Numbered afresh, so that like tangles share one diagram and are evaluated together.
        number: dict[_Open | int, int] = {part: FIRST_BLOCK + i for i, part in enumerate(parts)}
        number |= {gate: -1 - i for i, gate in enumerate(gates)}
        shape = tuple((g.kind, g.diagram, tuple(number.get(p, p) for p in g.inputs)) for g in gates)
        if shape not in self.alike:
            self.alike[shape] = self._solve(gates, visits)
        solved = self.alike[shape]
        if isinstance(solved, int):
            return solved
        diagram, places = solved
        inputs = tuple(parts[place] for place in places)
        if len(inputs) == 1 and diagram.levels[0].if_working[diagram.root] == WORKS:
            return inputs[0]
        return self.recorder.record(Step(StepKind.DECOMPOSITION, inputs, diagram))

    def _solve(
        self, gates: list[_Open], visits: list[int]
    ) -> tuple[DecisionDiagram, list[int]] | int:
        """A constant, or a diagram with its inputs' places in the order of first visit."""
        place = {part: i for i, part in enumerate(dict.fromkeys(visits))}
        orders = dict.fromkeys([tuple(place), _interleaved(visits)])
        least = 2 * sum(gate.diagram.size for gate in gates if gate.diagram)
        for size in (size for size in _TABLE_SIZES if size > least):
            for order in orders:
                table = NodeTable(size, self.budget)
                try:
                    if (root := _build(table, gates, order)) <= WORKS:
                        return root
                    diagram, tested = table.layered(root)
                except TableFullError:
                    continue
                if not all(gate.diagram.monotone for gate in gates if gate.diagram):
                    diagram = replace(diagram, monotone=False)
                return diagram, [place[order[variable]] for variable in tested]
        raise TooComplexError(
            tr(
                "The shared items and common causes tie so many blocks together that this would "
                "pass the limit on time or memory."
            )
        )


def _walk(top: _Open) -> tuple[list[_Open], list[int]]:
    """Depth first: the gates, each before its inputs, and every use of a part that can fail."""
    gates, visits = [], []
    pending: list[_Open | int] = [top]
    while pending:
        part = pending.pop()
        if isinstance(part, _Open):
            gates.append(part)
            pending += reversed(part.in_test_order())
        elif part > WORKS:
            visits.append(part)
    return gates, visits


def _interleaved(visits: list[int]) -> tuple[int, ...]:
    """Each new part goes after the one visited last, so that like trains run side by side."""
    following: dict[int, int] = {}
    last = first = -1
    for part in visits:
        if part not in following:
            following[part], following[last] = following.get(last, first), part
        last = part
    order = [following.get(first, first)]
    while order[-1] != first:
        order.append(following[order[-1]])
    return tuple(order[:-1])


def _build(table: NodeTable, gates: list[_Open], order: Sequence[int]) -> int:
    node: dict[_Open | int, int] = {end: end for end in range(FIRST_BLOCK)}
    node |= {part: table.variable(number) for number, part in enumerate(order)}
    for gate in reversed(gates):
        # An input that a diagram never tests was not visited.
        inputs = [node.get(part, WORKS) for part in gate.inputs]
        node[gate] = (
            table.substitute(gate.diagram, inputs)
            if gate.diagram
            else table.join(inputs, gate.kind is StepKind.SERIES)
        )
    return node[gates[0]]
