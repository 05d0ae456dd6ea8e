"""Prunes, reduces and splits a network into steps, and hands on the cores that are left."""

from collections.abc import Callable, Generator, Hashable, Iterable

from rbd_editor.common.budget import Budget
from rbd_editor.engine.decision_diagram import FAILS, WORKS, DecisionDiagram
from rbd_editor.engine.flow import Shape
from rbd_editor.engine.network import SINK, SOURCE, Network, distances
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.prune import prune
from rbd_editor.engine.reduction import reduce_network
from rbd_editor.engine.split import split_in_parallel, split_in_series
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind, StepRecorder

# Yields the smaller networks that it needs solved, is sent their parts, and returns its own.
_Solving = Generator[Network, int, int]


# Is given a core, numbered from 0, and a key that equal cores share.
CoreSolver = Callable[[Network, Hashable], DecisionDiagram]


class Solver:
    def __init__(
        self,
        blocks: int,
        budget: Budget,
        diagram_of: CoreSolver,
        core_kind: StepKind = StepKind.DECOMPOSITION,
    ) -> None:
        self.blocks = blocks
        self.budget = budget
        self.diagram_of = diagram_of
        self.core_kind = core_kind
        self.recorder = StepRecorder(blocks)

    def compile(self, *networks: Network) -> Plan:
        """The plan of networks in series, which it uses up."""
        root = self.recorder.series([self.run(self.solve(network)) for network in networks])
        return Plan(self.blocks, self.recorder.steps, root)

    def compile_whole(self, network: Network) -> Plan:
        """The plan of a network as one core, with no reduction."""
        root = self.solve_core(network)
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
        return self.recorder.record(Step(self.core_kind, inputs, self.diagram_of(core, key)))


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
