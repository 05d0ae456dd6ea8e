"""The calculation as a teacher would write it: reduce, else pivot and solve two simpler diagrams.

The engine merges subproblems and picks pivots for speed, which no reader could follow. This solves
the diagram again, the textbook's way, and so suits only small ones.
"""

import itertools
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from rbd_editor.analysis.converting.to_blocks import blocks_of
from rbd_editor.analysis.expansion import Placed
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.engine.arithmetic import PLAIN
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.gates.graph import HAPPENED
from rbd_editor.engine.network import SINK, SOURCE, Network
from rbd_editor.engine.prune import prune
from rbd_editor.engine.reduction import reduce_network
from rbd_editor.engine.split import split_in_series
from rbd_editor.engine.steps import StepKind
from rbd_editor.model.blocks import Block, Junction, Shared
from rbd_editor.model.diagram import END, START, Diagram

MOST_BLOCKS = 40
_MOST_PIVOTS = 7


@dataclass(frozen=True, eq=False)
class Term:
    """A block, a constant, or what a step made of `inputs`.

    A decomposition's inputs are its pivot, and the result with the pivot working and failed.
    """

    name: str
    r: float
    q: float
    block: Block | None = None
    kind: StepKind | None = None
    inputs: tuple["Term", ...] = ()
    need: int = 0

    def contains(self, block: str | None) -> bool:
        own = self.block is not None and self.block.id == block
        return own or any(term.contains(block) for term in self.inputs)


ALWAYS, NEVER = Term("1", 1, 0), Term("0", 0, 1)


@dataclass(frozen=True)
class Case:
    """The simpler diagram that is left once `pivot` is known to work or to have failed."""

    pivot: Term
    works: bool
    network: Network


@dataclass
class Working:
    """`steps` are in reading order. A network's parts index `terms`."""

    terms: list[Term] = field(default_factory=list)
    steps: list[Term | Case] = field(default_factory=list)
    result: Term = NEVER

    def pivots_on(self, block: str) -> bool:
        return any(isinstance(step, Case) and step.pivot.contains(block) for step in self.steps)


class _TooLongError(Exception):
    pass


def work_out(system: System, time: float, pivot: str | None = None) -> Working | None:
    """None if it would be too long to read. `pivot` is the id of a block to decompose on first."""
    if system.nest.top.size > MOST_BLOCKS or not (system.exact and system.coherent):
        return None
    working = _work_out(system, time, pivot, insist=False)
    if pivot and working and not working.pivots_on(pivot):
        # The diagram needs no decomposition there, but the user has asked to see one.
        return _work_out(system, time, pivot, insist=True) or working
    return working


def _work_out(system: System, time: float, pivot: str | None, insist: bool) -> Working | None:
    teacher, network = _Teacher(pivot), Network()
    r, q = (p[:, 0].tolist() for p in system.lives.chances(np.array([time], dtype=float)))
    for row, block in enumerate(system.blocks):
        teacher.hold(Term(block.label, r[row], q[row], block))
    try:
        _draw(network, system.expansion.top, SOURCE, SINK)
        teacher.working.result = teacher.pivot_first(network) if insist else teacher.solve(network)
    except _TooLongError:
        return None
    return teacher.working


def _draw(network: Network, placed: Placed, start: int, end: int) -> None:
    """Add a copy's blocks: a subdiagram's between two junctions, a member in series with causes."""

    def new_node() -> int:
        network.add_node(node := len(network.pred))
        return node

    ends = {START: (start, start), END: (end, end)}
    diagram, entries = _as_blocks(placed)
    for block in diagram.blocks:
        entry = entries.get(block.id, [])
        nodes = [new_node() for _ in range(2 if isinstance(entry, Placed) else len(entry) or 1)]
        ends[block.id] = nodes[0], nodes[-1]
        if isinstance(entry, Placed):
            _draw(network, entry, *nodes)
        elif entry:
            network.part |= zip(nodes, entry, strict=True)
            for pair in itertools.pairwise(nodes):
                network.link(*pair)
        elif isinstance(block, Junction) and block.k > 1:
            network.need[nodes[0]] = block.k
    for source, target in diagram.arcs():
        if source not in (END, target) and target != START:
            network.link(ends[source][1], ends[target][0])


def _as_blocks(placed: Placed) -> tuple[Diagram, dict[str, list[int] | Placed]]:
    """A copy's block diagram, and what each block stands for."""
    diagram, structure = placed.copy.diagram, placed.copy.structure
    entries = dict(zip((block.id for block in placed.copy.blocks), placed.entries, strict=True))
    if not isinstance(structure, TreeStructure):
        return diagram, entries
    if not (structure.connected and structure.logic) or structure.logic[1] == HAPPENED:
        raise _TooLongError
    # As shared items named by their ids, the events are drawn in each place that they feed.
    events = tuple(Shared(id=name, item=name) for name in entries)
    drawn, _ = blocks_of(
        diagram.replaced(blocks=events, common_causes=()), *structure.logic, (), False
    )
    if len(drawn.blocks) > 3 * MOST_BLOCKS:
        raise _TooLongError
    return drawn, {b.id: entries[b.item] for b in drawn.blocks if isinstance(b, Shared)}


class _Teacher:
    def __init__(self, pivot: str | None) -> None:
        self.working = Working()
        self.pivot = pivot
        self.pivots = self.named = 0

    def hold(self, term: Term) -> int:
        self.working.terms.append(term)
        return len(self.working.terms) - 1

    def series(self, parts: list[int]) -> int:
        return self._at_least(StepKind.SERIES, len(parts), parts)

    def parallel(self, parts: list[int]) -> int:
        return self._at_least(StepKind.PARALLEL, 1, parts)

    def vote(self, need: int, parts: list[int]) -> int:
        return self._at_least(StepKind.VOTE, need, parts)

    def solve(self, network: Network) -> Term:
        size = None
        while size != (size := len(network.pred)):
            if not _simplify(network):
                return NEVER
            # The rules for series and parallel hold only once no block stands in two places.
            if repeated := [part for part, n in Counter(network.part.values()).items() if n > 1]:
                return self._by_stages(network, repeated)
            reduce_network(network, self)
        if not network.part:
            return ALWAYS
        if len(network.pred) == 3:
            return self.working.terms[next(iter(network.part.values()))]
        return self._by_stages(network, list(network.part.values()))

    def pivot_first(self, network: Network) -> Term:
        """Unless the pivot lies on no path, where there is nothing to decompose."""
        terms = self.working.terms
        parts = network.part.values() if _simplify(network) else ()
        chosen = [part for part in parts if terms[part].contains(self.pivot)]
        return self._decompose(network, chosen) if chosen else self.solve(network)

    def _by_stages(self, network: Network, pivots: list[int]) -> Term:
        """Stages in series are solved apart, unless a block stands in two of them."""
        stages = [s for s in split_in_series(network) if isinstance(s, int) or s.part]
        held = [{s} if isinstance(s, int) else set(s.part.values()) for s in stages]
        if len(stages) == 1 or sum(map(len, held)) > len(set(network.part.values())):
            return self._decompose(network, pivots)
        parts = [s if isinstance(s, int) else self.hold(self.solve(s)) for s in stages]
        return self.working.terms[self.series(parts)]

    def _decompose(self, network: Network, candidates: list[int]) -> Term:
        self.pivots += 1
        if self.pivots > _MOST_PIVOTS:
            raise _TooLongError
        terms = self.working.terms

        def places(part: int) -> list[int]:
            return [node for node, own in network.part.items() if own == part]

        def merit(part: int) -> tuple[bool, int]:
            links = sum(len(network.pred[node]) + len(network.succ[node]) for node in places(part))
            return terms[part].contains(self.pivot), links

        chosen = max(candidates, key=merit)
        pivot, results = terms[chosen], []
        for works in (True, False):
            simpler = network.copy()
            for node in places(chosen):
                if works:
                    del simpler.part[node]
                else:
                    simpler.remove(node)
            _simplify(simpler)
            self.working.steps.append(Case(pivot, works, simpler.copy()))
            results.append(self.solve(simpler))
        up, down = results
        r, q = pivot.r * up.r + pivot.q * down.r, pivot.r * up.q + pivot.q * down.q
        return terms[self._record(r, q, StepKind.DECOMPOSITION, (pivot, up, down))]

    def _at_least(self, kind: StepKind, need: int, parts: list[int]) -> int:
        inputs = tuple(self.working.terms[part] for part in parts)
        rows = np.array([[term.r for term in inputs], [term.q for term in inputs]])[..., None]
        r, q = DecisionDiagram.at_least(need, len(inputs)).chances(rows[0], rows[1], PLAIN)
        return self._record(float(r[0]), float(q[0]), kind, inputs, need)

    def _record(
        self, r: float, q: float, kind: StepKind, inputs: tuple[Term, ...], need: int = 0
    ) -> int:
        self.named += 1
        term = Term(f"[{self.named}]", r, q, None, kind, inputs, need)
        self.working.steps.append(term)
        return self.hold(term)


def _simplify(network: Network) -> bool:
    """Do what a reader does at a glance, and tell whether the end can still be reached."""
    for node in network.inner_nodes():
        sources, targets = network.pred[node], network.succ[node]
        # A vote must keep exactly one link for a junction.
        counted = network.feeds_vote(node) and (
            len(sources) > 1 or any(network.succ[source] & targets for source in sources)
        )
        if node not in network.part and node not in network.need and not counted:
            for source in list(network.pred[node]):
                for target in list(network.succ[node]):
                    network.link(source, target)
            network.remove(node)
    # What the start feeds needs no other input, and what feeds the end no other output.
    for node in network.succ[SOURCE] - network.need.keys():
        for source in network.pred[node] - {SOURCE}:
            network.unlink(source, node)
    for node in list(network.pred[SINK]):
        for target in network.succ[node] - {SINK}:
            network.unlink(node, target)
    return prune(network)
