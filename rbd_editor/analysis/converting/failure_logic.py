"""The failure of a block diagram, in gates.

Series, parallel and voting groups are one gate each. A core that they leave is written in the first
of these ways that suits it: its minimal cut sets if they are few; a gate for each node if it has no
loop; its decision diagram; or a gate for each node and each pass round its loops.
"""

import contextlib
import time
from collections.abc import Hashable, Sequence

import networkx as nx

from rbd_editor.analysis.logic import Logic
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.engine.compiler import Structure
from rbd_editor.engine.decision_diagram import WORKS, DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.gates.graph import FIRST_EVENT, HAPPENED, NEVER
from rbd_editor.engine.minimal_sets import minimal_sets
from rbd_editor.engine.network import SINK, SOURCE, Network, distances, has_loops
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.solver import Solver
from rbd_editor.engine.steps import Step, StepKind

_MOST_CUT_SETS = 16
# A core with more parts has more cut sets, or longer ones, than anyone would read.
_MOST_PARTS_IN_CUT_SETS = 16
# A decision takes two gates. Their tree can be solved exactly, unlike one of many passes.
_MOST_DECISIONS = 80_000
_MOST_SUBPROBLEMS = 1_000_000


def failure_logic(
    structure: Structure, budget: Budget, rows: Sequence[int] | None = None
) -> tuple[Logic, int]:
    """The gates, and their top. The structure's block i is event i, or else event `rows[i]`."""
    cores: dict[DecisionDiagram, _Core] = {}
    stand_ins: dict[Hashable, DecisionDiagram] = {}

    def stand_in(core: Network, key: Hashable) -> DecisionDiagram:
        if key not in stand_ins:
            stand_ins[key] = DecisionDiagram((), WORKS)
            cores[stand_ins[key]] = _Core(core, budget)
        return stand_ins[key]

    outline = Solver(len(structure.blocks), budget, stand_in).compile(structure.network.copy())
    logic = Logic(len(structure.blocks))
    parts = [HAPPENED, NEVER, *(FIRST_EVENT + row for row in rows or range(logic.events))]
    for step in outline.steps:
        inputs = [parts[part] for part in step.inputs]
        core = cores.get(step.diagram) if step.diagram else None
        parts.append(core.failure(logic, inputs) if core else logic.of_step(step, inputs))
        _check_size(logic, budget)
    return logic, parts[outline.root]


def _check_size(logic: Logic, budget: Budget) -> None:
    budget.check()
    if logic.events + len(logic.gates) > limits.BLOCKS:
        message = tr("Its fault tree would have more than {n} gates and events.", n=limits.BLOCKS)
        raise TooComplexError(message)


class _Core:
    def __init__(self, network: Network, budget: Budget) -> None:
        self.network, self.budget = network, budget
        self.cut_sets: list[list[int]] | None = None
        self.decisions: DecisionDiagram | None = None
        count, looped = len(network.part), has_loops(network)
        if count > _MOST_PARTS_IN_CUT_SETS and not looped:
            return
        with contextlib.suppress(TooComplexError):
            small = Budget(budget.seconds, _MOST_SUBPROBLEMS, lambda _: budget.check())
            diagram = decompose(network, small, time.monotonic() + budget.seconds)
            if looped and diagram.size <= _MOST_DECISIONS:
                self.decisions = diagram
            if count <= _MOST_PARTS_IN_CUT_SETS:
                self.cut_sets = _few_cut_sets(diagram, count, budget)

    def failure(self, logic: Logic, inputs: Sequence[int]) -> int:
        if self.cut_sets is not None:
            return logic.any_of([logic.all_of([inputs[i] for i in cut]) for cut in self.cut_sets])
        if self.decisions:
            return logic.of_decisions(self.decisions, inputs)
        return self._node_by_node(logic, inputs)

    def _node_by_node(self, logic: Logic, inputs: Sequence[int]) -> int:
        network = self.network
        dead = dict.fromkeys(network.pred, HAPPENED) | {SOURCE: NEVER}
        depth = distances(SOURCE, network.succ)
        loops = nx.condensation(nx.DiGraph(network.succ))
        for number in nx.topological_sort(loops):
            nodes = sorted(loops.nodes[number]["members"] - {SOURCE}, key=depth.__getitem__)
            # Each pass brings the signal to one more node of a loop, if it ever gets there.
            for _ in nodes:
                for node in nodes:
                    feeds = [dead[source] for source in sorted(network.pred[node])]
                    starved = logic.at_least(len(feeds) - network.need.get(node, 1) + 1, feeds)
                    own = inputs[network.part[node]] if node in network.part else NEVER
                    dead[node] = logic.any_of([own, starved])
                _check_size(logic, self.budget)
        return dead[SINK]


def _few_cut_sets(diagram: DecisionDiagram, count: int, budget: Budget) -> list[list[int]] | None:
    step = Step(StepKind.DECOMPOSITION, tuple(range(FIRST_EVENT, FIRST_EVENT + count)), diagram)
    family = minimal_sets(Plan(count, [step], FIRST_EVENT + count), True, budget)
    if family.count() > _MOST_CUT_SETS:
        return None
    return sorted(family.ranked([0.5] * count), key=lambda cut: (len(cut), cut))
