"""Turns a networkx graph into a plan: prune, reduce, split, and decompose what is left."""

import time
from collections.abc import Generator, Hashable
from enum import StrEnum

import networkx as nx

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.network import SINK, SOURCE, Network, distances
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.prune import prune
from rbd_editor.engine.reduction import reduce_network
from rbd_editor.engine.split import split_in_parallel, split_in_series
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind, StepRecorder
from rbd_editor.engine.truth_table import MOST_PARTS, tabulate


class Method(StrEnum):
    AUTO = "auto"
    DECOMPOSITION = "decomposition"
    TRUTH_TABLE = "truth-table"


class Structure:
    """A pruned graph, and its plan for each method asked for.

    A node with the attribute `need` never fails, and is live when that many predecessors are.
    Every other node but the terminals is a block; `blocks` gives their order in a plan's rows.
    """

    def __init__(self, graph: nx.DiGraph, source: Hashable, sink: Hashable) -> None:
        inner = [(name, need) for name, need in graph.nodes("need") if name not in (source, sink)]
        self.blocks = [name for name, need in inner if need is None]
        number = {name: node for node, (name, _) in enumerate(inner)}
        network = Network()
        for node in number.values():
            network.add_node(node)
        network.part = {number[name]: FIRST_BLOCK + row for row, name in enumerate(self.blocks)}
        network.need = {number[name]: need for name, need in inner if need and need > 1}
        number |= {source: SOURCE, sink: SINK}
        for first, second in graph.edges:
            network.link(number[first], number[second])
        self.connected = prune(network)
        self.unused = [name for name, _ in inner if number[name] not in network.pred]
        self._network = network
        self._plans: dict[Method, Plan] = {}

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        if method not in self._plans:
            compiler = _Compiler(len(self.blocks), method, budget or Budget())
            self._plans[method] = compiler.compile(self._network.copy())
        return self._plans[method]


# Yields the smaller networks that it needs solved, is sent their parts, and returns its own.
_Solving = Generator[Network, int, int]


class _Compiler:
    def __init__(self, blocks: int, method: Method, budget: Budget) -> None:
        self.blocks = blocks
        self.method = method
        self.budget = budget
        self.deadline = time.monotonic() + budget.seconds
        self.recorder = StepRecorder(blocks)
        self.solved_cores: dict[Hashable, DecisionDiagram] = {}

    def compile(self, network: Network) -> Plan:
        # A method chosen by name gets a small diagram whole, so that it checks the reduction too.
        whole = self.method is not Method.AUTO and 0 < len(network.part) <= MOST_PARTS
        if whole and SINK not in network.succ[SOURCE]:
            root = self.solve_core(network)
        else:
            root = self.run(self.solve(network))
        return Plan(self.blocks, self.recorder.steps, root)

    def run(self, first: _Solving) -> int:
        """Drive the nested solutions from a list, which no depth of nesting can overflow."""
        pending, answer = [first], None
        while pending:
            self.budget.check()
            try:
                smaller = next(pending[-1]) if answer is None else pending[-1].send(answer)
            except StopIteration as finished:
                pending.pop()
                answer = finished.value
            else:
                pending.append(self.solve(smaller))
                answer = None
        assert answer is not None
        return answer

    def solve(self, network: Network) -> _Solving:
        if SINK in network.succ[SOURCE]:
            return WORKS
        if not prune(network):
            return FAILS
        reduce_network(network, self.recorder)
        if not prune(network):
            return FAILS
        if SINK in network.succ[SOURCE] or not network.part:
            return WORKS
        if len(network.pred) == 3:
            return next(iter(network.part.values()))
        parts = []
        if len(branches := split_in_parallel(network)) > 1:
            for branch in branches:
                parts.append((yield branch))
            return self.recorder.parallel(parts)
        stages = [stage for stage in split_in_series(network) if not _is_plain_link(stage)]
        if len(stages) == 1 and not isinstance(stages[0], int):
            return self.solve_core(network)
        for stage in stages:
            parts.append(stage if isinstance(stage, int) else (yield stage))
        return self.recorder.series(parts)

    def solve_core(self, network: Network) -> int:
        core, inputs, key = _renumbered(network)
        tabulated = self.method is Method.TRUTH_TABLE
        if key not in self.solved_cores:
            self.solved_cores[key] = (
                tabulate(core, self.budget)
                if tabulated
                else decompose(core, self.budget, self.deadline)
            )
        kind = StepKind.TRUTH_TABLE if tabulated else StepKind.DECOMPOSITION
        return self.recorder.record(Step(kind, inputs, self.solved_cores[key]))


def _is_plain_link(stage: Network | int) -> bool:
    return isinstance(stage, Network) and SINK in stage.succ[SOURCE]


def _renumbered(network: Network) -> tuple[Network, tuple[int, ...], Hashable]:
    """A copy with nodes and parts numbered from 0, its real parts, and a key for its shape."""
    depth = distances(SOURCE, network.succ)
    nodes = sorted(
        network.inner_nodes(),
        key=lambda n: (depth[n], len(network.pred[n]), len(network.succ[n]), n),
    )
    number = {node: i for i, node in enumerate(nodes)} | {SOURCE: SOURCE, SINK: SINK}
    links = sorted((number[node], number[t]) for node in number for t in network.succ[node])
    fallible = [node for node in nodes if node in network.part]
    core = Network()
    for node in range(len(nodes)):
        core.add_node(node)
    for link in links:
        core.link(*link)
    core.part = {number[node]: variable for variable, node in enumerate(fallible)}
    core.need = {number[node]: network.need[node] for node in nodes if node in network.need}
    key = tuple(links), tuple(core.part), tuple(core.need.items())
    return core, tuple(network.part[node] for node in fallible), key
