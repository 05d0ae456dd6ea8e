"""A fault tree worked out as a teacher would: gate by gate, from the events up.

Where the inputs of a gate have an event in common, the formulas of the gates do not hold. That
event is then taken as having occurred, and as not, and two simpler trees are solved.
"""

import functools
from collections import Counter
from dataclasses import dataclass, field, replace
from math import isnan

from rbd_editor.analysis.flat_tree import FALSE, TRUE, Node, flat_tree, gate_node
from rbd_editor.analysis.gate_chances import combined
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.analysis.working import ALWAYS, NEVER, Term
from rbd_editor.engine.gates.graph import GateKind, inputs_first
from rbd_editor.engine.steps import StepKind

_MOST_NODES = 150
_MOST_STEPS = 50
_LONGEST_SYMBOL = 12
_MOST_XOR_INPUTS = 4
_STEP_KINDS = {GateKind.OR: StepKind.SERIES, GateKind.AND: StepKind.PARALLEL}


@dataclass(frozen=True)
class Split:
    """The inputs of `gate` depend on `pivot`. It is `cases` once that has occurred, and has not."""

    gate: Node
    pivot: Node
    cases: tuple[Node, Node]


@dataclass(frozen=True)
class Result:
    """A gate's figure: by its own rule, or from the two cases of a split."""

    gate: Node
    term: Term
    is_split: bool = False


@dataclass
class TreeWorking:
    """`steps` are in reading order. The terms are about R, as those of a block diagram are."""

    top: Node
    leaves: list[Node]
    by_id: bool
    steps: list[Split | Result] = field(default_factory=list)
    result: Term = NEVER


class _TooLongError(Exception):
    pass


def work_out_tree(system: System, time: float, pivot: str | None = None) -> TreeWorking | None:
    """None if it would be too long to read. `pivot` is the id of an event to split on first."""
    system.require_result()
    structure = system.structure
    assert isinstance(structure, TreeStructure) and structure.top
    if len(system.diagram.blocks) > _MOST_NODES or not system.exact:
        return None
    # Names that are sentences would drown the formulas.
    by_id = any(len(block.label) > _LONGEST_SYMBOL for block in system.diagram.blocks)
    top = flat_tree(system, time, by_id)[structure.top]
    nodes = inputs_first(top, lambda node: node.inputs)
    leaves = [node for node in nodes if node.block]
    if len(nodes) > _MOST_NODES or any(isnan(leaf.chances[0]) for leaf in leaves):
        return None
    teacher = _Teacher(TreeWorking(top, leaves, by_id))
    top = _given(top, FALSE, FALSE)
    chosen = next((leaf for leaf in leaves if leaf.block and leaf.block.id == pivot), None)
    try:
        insists = chosen and top.kind and top.leaves & chosen.leaves
        teacher.working.result = (
            teacher.split(top, chosen) if chosen and insists else teacher.solve(top)
        )
    except _TooLongError:
        return None
    return teacher.working


class _Teacher:
    def __init__(self, working: TreeWorking) -> None:
        self.working = working
        self.solve = functools.cache(self._solve)

    def _solve(self, node: Node) -> Term:
        if not node.kind:
            constants = {TRUE: NEVER, FALSE: ALWAYS}
            return constants.get(node) or Term(node.name, *node.chances, node.block)
        if not node.has_independent_inputs:
            return self.split(node, _pivot_of(node))
        term = _by_its_rule(node, tuple(map(self.solve, node.inputs)))
        self._note(Result(node, term))
        return term

    def split(self, node: Node, pivot: Node) -> Term:
        own = self.solve(pivot)
        cases = _given(node, pivot, TRUE), _given(node, pivot, FALSE)
        self._note(Split(node, pivot, cases))
        down, up = map(self.solve, cases)
        r, q = own.r * up.r + own.q * down.r, own.r * up.q + own.q * down.q
        term = Term(node.name, r, q, None, StepKind.DECOMPOSITION, (own, up, down))
        self._note(Result(node, term, is_split=True))
        return term

    def _note(self, step: Split | Result) -> None:
        self.working.steps.append(step)
        if len(self.working.steps) > _MOST_STEPS:
            raise _TooLongError


def _by_its_rule(node: Node, inputs: tuple[Term, ...]) -> Term:
    assert node.kind
    r, q = combined(node.kind, node.k, [(term.r, term.q) for term in inputs])
    if node.kind not in (GateKind.NOT, GateKind.XOR):
        kind = _STEP_KINDS.get(node.kind, StepKind.VOTE)
        return Term(node.name, r, q, None, kind, inputs, len(inputs) - node.k + 1)
    if len(inputs) > _MOST_XOR_INPUTS:
        raise _TooLongError
    even, odd = (NEVER, ALWAYS) if node.kind == GateKind.NOT else (ALWAYS, NEVER)
    for term in reversed(inputs):
        if (even, odd) == (ALWAYS, NEVER):
            even, odd = term, _either(term, odd, even)
        else:
            even, odd = _either(term, even, odd), _either(term, odd, even)
    return replace(even, name=node.name, r=r, q=q)


def _either(pivot: Term, up: Term, down: Term) -> Term:
    """A part of a formula. It has no name, and so is written out wherever it is used."""
    return Term("", 0, 0, None, StepKind.DECOMPOSITION, (pivot, up, down))


def _pivot_of(gate: Node) -> Node:
    """What is under the most inputs: a whole branch, if nothing under it is used elsewhere."""
    under = Counter(n for one in gate.inputs for n in inputs_first(one, lambda n: n.inputs))

    def stands_alone(node: Node) -> bool:
        outside = inputs_first(gate, lambda n: () if n is node else n.inputs)
        return not any(n.leaves & node.leaves for n in outside if n.block and n is not node)

    return max(filter(stands_alone, under), key=lambda n: (under[n], n.leaves.bit_count()))


def _given(top: Node, pivot: Node, value: Node) -> Node:
    """The tree with `value` in the pivot's place, and no constant left as an input."""
    mark = "" if pivot is value else f"{'' if value is TRUE else '¬'}{pivot.name}"
    new = {pivot: value}
    for node in inputs_first(top, lambda node: () if node is pivot else node.inputs):
        if node not in new:
            inputs = [new[one] for one in node.inputs]
            if inputs == list(node.inputs) and not {TRUE, FALSE}.intersection(inputs):
                new[node] = node
            else:
                joint = ", " if " | " in node.name else " | "
                new[node] = _simplified(node, inputs, node.name + (mark and joint + mark))
    return new[top]


def _simplified(gate: Node, inputs: list[Node], name: str) -> Node:
    occurred, free = inputs.count(TRUE), [one for one in inputs if one.leaves]
    if gate.kind in (GateKind.NOT, GateKind.XOR):
        negated = (occurred + (gate.kind == GateKind.NOT)) % 2
        if not free:
            return TRUE if negated else FALSE
        own = f"¬({name})" if negated else name
        odd = gate_node(own, GateKind.XOR, free) if free[1:] else free[0]
        return gate_node(name, GateKind.NOT, [odd]) if negated else odd
    if not 0 < (k := gate.k - occurred) <= len(free):
        return TRUE if k <= 0 else FALSE
    kind = GateKind.OR if k == 1 else GateKind.AND if k == len(free) else GateKind.AT_LEAST
    node = gate_node(name, kind, free, k)
    return node if node.inputs[1:] else node.inputs[0]
