"""Turns a networkx graph into a plan: prune, reduce, split, and decompose what is left."""

import time
from collections.abc import Hashable, Mapping, Sequence
from enum import StrEnum
from functools import cached_property
from itertools import count
from typing import Any, Self

import networkx as nx
import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import TooComplexError
from rbd_editor.engine.bounds import OpenCores
from rbd_editor.engine.decision_diagram import DecisionDiagram
from rbd_editor.engine.decomposition import decompose
from rbd_editor.engine.flow import flow_of
from rbd_editor.engine.network import SINK, SOURCE, Network
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.prune import prune
from rbd_editor.engine.solver import Solver
from rbd_editor.engine.steps import FIRST_BLOCK, StepKind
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
        self._refusals: dict[Method, list[tuple[float, int, str]]] = {m: [] for m in Method}
        # Outlives a refusal, so that neither a second try nor the bounds solve a core again.
        self._decomposed: dict[Hashable, DecisionDiagram] = {}
        self._bounds: tuple[Plan, Plan] | None = None
        self._budget_of_bounds = 0.0, 0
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

    @property
    def network(self) -> Network:
        """The pruned graph, which is not to be changed."""
        return self._network

    def plan(self, method: Method = Method.AUTO, budget: Budget | None = None) -> Plan:
        """The exact plan. What was too complex is tried again only with a larger budget."""
        if method not in self._plans:
            budget = budget or Budget()
            for seconds, subproblems, message in self._refusals[method]:
                if budget.seconds <= seconds and budget.subproblems <= subproblems:
                    raise TooComplexError(message)
            try:
                self._plans[method] = self._exact_plan(method, budget)
            except TooComplexError as error:
                self._refusals[method].append((budget.seconds, budget.subproblems, str(error)))
                raise
        return self._plans[method]

    def bounds(self, budget: Budget | None = None) -> tuple[Plan, Plan]:
        """A pessimistic and an optimistic plan, for a graph that is too complex for `plan`.

        Both are monotone, and in every state of the blocks pessimistic ≤ true ≤ optimistic. They
        are one and the same plan if nothing had to be left out. A larger budget renews them.
        """
        if exact := self._plans.get(Method.AUTO):
            return exact, exact
        budget = budget or Budget()
        seconds, subproblems = self._budget_of_bounds
        if not self._bounds or budget.seconds > seconds or budget.subproblems > subproblems:
            cores = OpenCores(self._decomposed)
            outline = self._compile(Solver(len(self.blocks), budget, cores.stand_in))
            self._bounds = cores.bound(outline, budget)
            self._budget_of_bounds = budget.seconds, budget.subproblems
        return self._bounds

    def _exact_plan(self, method: Method, budget: Budget) -> Plan:
        deadline = time.monotonic() + budget.seconds
        tabulated = method is Method.TRUTH_TABLE
        solved = {} if tabulated else self._decomposed

        def diagram_of(core: Network, key: Hashable) -> DecisionDiagram:
            if key not in solved:
                solved[key] = (
                    tabulate(core, budget) if tabulated else decompose(core, budget, deadline)
                )
            return solved[key]

        kind = StepKind.TRUTH_TABLE if tabulated else StepKind.DECOMPOSITION
        solver = Solver(len(self.blocks), budget, diagram_of, kind)
        if method is Method.AUTO:
            return self._compile(solver)
        network = self._network.copy()
        # A method chosen by name gets a small diagram whole, so that it checks the reduction too.
        if 0 < len(network.part) <= MOST_PARTS and SINK not in network.succ[SOURCE]:
            return solver.compile_whole(network)
        return solver.compile(network)

    def _compile(self, solver: Solver) -> Plan:
        if self._flow:
            return solver.compile_stages(self._flow.stages(self._part))
        return solver.compile(self._network.copy())
