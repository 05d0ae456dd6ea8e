"""Turns a networkx graph into a plan: prune, reduce, split, and decompose what is left."""

import time
from collections.abc import Generator, Hashable, Iterable, Mapping, Sequence
from enum import StrEnum
from functools import cached_property
from itertools import count
from typing import Any, Self

import networkx as nx
import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.flow import Shape, flow_of
from rbd_editor.engine.network import SINK, SOURCE, Network, distances
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.prune import prune
from rbd_editor.engine.reduction import reduce_network
from rbd_editor.engine.split import split_in_parallel, split_in_series
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind, StepRecorder
from rbd_editor.engine.truth_table import MOST_PARTS, tabulate

# From this many nodes on, it pays to find the stages on arrays first.
LARGE = 200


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
        needs = {name: need for name, need in graph.nodes("need") if name not in (source, sink)}
        sources, targets = ([link[end] for link in graph.edges] for end in (0, 1))
        self._build(needs, sources, targets, source, sink)

    @classmethod
    def from_links(
        cls,
        needs: Mapping[Any, int | None],
        sources: Sequence[Hashable],
        targets: Sequence[Hashable],
        source: Hashable,
        sink: Hashable,
    ) -> Self:
        """The same without the cost of a graph. `needs` names every node but the terminals."""
        structure = cls.__new__(cls)
        structure._build(needs, sources, targets, source, sink)
        return structure

    def _build(
        self,
        needs: Mapping[Any, int | None],
        sources: Sequence[Hashable],
        targets: Sequence[Hashable],
        source: Hashable,
        sink: Hashable,
    ) -> None:
        self.blocks = [name for name, need in needs.items() if need is None]
        number = dict(zip(needs, count())) | {source: SOURCE, sink: SINK}
        self._needs = [0 if need is None else max(need, 1) for need in needs.values()]
        fallible = (node for node, need in enumerate(self._needs) if not need)
        self._part = dict(zip(fallible, count(FIRST_BLOCK)))
        self._sources, self._targets = (
            np.fromiter(map(number.__getitem__, ends), np.intp) for ends in (sources, targets)
        )
        self._plans: dict[Method, Plan] = {}
        large = len(needs) >= LARGE
        self._flow = flow_of(self._needs, self._sources, self._targets) if large else None
        used = set(self._flow.nodes.tolist() if self._flow else self._network.pred)
        self.connected = bool(self._flow or self._network.pred[SINK])
        self.unused = [name for node, name in enumerate(needs) if node not in used]
        if large and not self._flow:
            links = [(a, b) for a, onward in self._network.succ.items() for b in onward]
            self._flow = flow_of(self._needs, *np.array(links, dtype=np.intp).reshape(-1, 2).T)

    @cached_property
    def has_odd_links(self) -> bool:
        """Whether a link repeats, loops, leaves the sink, enters the source or joins the two."""
        sources, targets = self._sources, self._targets
        odd = (sources == targets) | (sources == SINK) | (targets == SOURCE)
        odd |= (sources == SOURCE) & (targets == SINK)
        links = np.sort(sources * (len(self._needs) + 2) + targets)
        return bool(odd.any() or (links[1:] == links[:-1]).any())

    @cached_property
    def _network(self) -> Network:
        links = zip(self._sources.tolist(), self._targets.tolist(), strict=True)
        votes = {node: need for node, need in enumerate(self._needs) if need > 1}
        network = Network.of(len(self._needs), links, self._part.copy(), votes)
        prune(network)
        return network

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        if method not in self._plans:
            compiler = _Compiler(len(self.blocks), method, budget or Budget())
            if self._flow and method is Method.AUTO:
                self._plans[method] = compiler.compile_stages(self._flow.stages(self._part))
            else:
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

    def compile_stages(self, stages: Iterable[tuple[Shape, list[int]]]) -> Plan:
        """Solve the first stage of each shape, and repeat its steps for the others."""
        recorder = self.recorder
        solved: dict[Shape, tuple[list[int], range, int]] = {}
        roots = []
        for shape, parts in stages:
            if known := solved.get(shape):
                self.budget.check()
                root = self.repeat(*known, parts)
            else:
                first = len(recorder.steps)
                root = self.run(self.solve(shape.network(parts)))
                solved[shape] = parts, range(first, len(recorder.steps)), root
            roots.append(root)
        root = recorder.series(roots)
        return Plan(self.blocks, recorder.steps, root)

    def repeat(self, parts: list[int], steps: range, root: int, others: list[int]) -> int:
        """Take again, on `others`, the steps that led from `parts` to `root`."""
        recorder = self.recorder
        twin = dict(zip(parts, others, strict=True))
        for number in steps:
            step = recorder.steps[number]
            inputs = tuple([twin[part] for part in step.inputs])
            again = Step(step.kind, inputs, step.diagram, step.need)
            twin[recorder.first_step + number] = recorder.record(again)
        return twin[root] if root >= FIRST_BLOCK else root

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
    part = {number[node]: variable for variable, node in enumerate(fallible)}
    need = {number[node]: network.need[node] for node in nodes if node in network.need}
    core = Network.of(len(nodes), links, part, need)
    key = tuple(links), tuple(core.part), tuple(core.need.items())
    return core, tuple(network.part[node] for node in fallible), key
