"""A system as a model for the simulation, within the simulation's limits."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rbd_editor.analysis.durations import is_timeless
from rbd_editor.analysis.expansion import Placed
from rbd_editor.analysis.repairables import Part, parts_of
from rbd_editor.analysis.simulated_parts import is_repaired_as_a_whole, sources_of
from rbd_editor.analysis.system import System
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.dynamic.simulation.draws import Span
from rbd_editor.dynamic.simulation.gates import Count, Decision, Gate, Odd, Reach
from rbd_editor.dynamic.simulation.model import Item, Model, Source, Store
from rbd_editor.dynamic.simulation.ticks import Clock
from rbd_editor.dynamic.simulation.workload import (
    MOST_COUPLED_UNITS,
    MOST_EVENTS,
    MOST_STEPS,
    Workload,
    is_too_brief,
    workload_of,
)
from rbd_editor.engine.decision_diagram import FAILS, WORKS
from rbd_editor.engine.gates.graph import GateKind, inputs_first
from rbd_editor.engine.network import Network
from rbd_editor.engine.steps import FIRST_BLOCK, StepKind
from rbd_editor.model.maintenance import Maintenance
from rbd_editor.model.project import Project

# Past this, following the links is quicker than compiling them.
_MOST_SUBPROBLEMS = 100_000


@dataclass(frozen=True, eq=False)
class Simulated:
    """`parts` go with the model's items, and `stocks` name its stores."""

    model: Model
    workload: Workload
    parts: Sequence[Part]
    stocks: Sequence[str]
    # For each part, the blocks of the outermost diagram that stand for it.
    drawn: Sequence[tuple[str, ...]]
    warnings: tuple[str, ...]


def simulated(system: System, time: float, crews: int | None) -> Simulated:
    parts, expansion = parts_of(system)
    project, upkeeps = system.project, list(map(_upkeep, parts))
    if any(upkeep.every for upkeep in upkeeps):
        system.require_coherent(
            tr("So a simulation cannot tell its failures from the outages for planned replacement.")
        )
    names = dict.fromkeys(upkeep.stock for upkeep in upkeeps if upkeep.stock)
    stocks = {name: number for number, name in enumerate(names)}
    sources: list[Source] = []
    items = []
    for part, upkeep in zip(parts, upkeeps, strict=True):
        system.budget.check()
        own = sources_of(part, stocks, time)
        numbers = tuple(range(len(sources), len(sources) + len(own)))
        items.append(
            Item(numbers, upkeep.repair_cost, upkeep.preventive_cost, part.forced == "failed")
        )
        sources += own
    wiring = _Wiring(len(parts), system.budget)
    root = wiring.add(expansion.top)
    model = Model(
        Clock.until(time),
        tuple(sources),
        tuple(items),
        tuple(wiring.steps),
        root,
        crews,
        tuple(_store(project, name) for name in stocks),
        project.downtime_cost,
    )
    workload = workload_of(model)
    _check_size(model, workload, parts)
    drawn = [expansion.drawn_as([part.block.id]) for part in parts]
    warnings = list(_warnings(model, parts))
    if not system.coherent:
        warnings.append(
            tr(
                "With NOT or XOR, an outage can begin with a repair, or with the run. It counts as "
                "a failure, and is put down to no event."
            )
        )
    return Simulated(model, workload, parts, list(stocks), drawn, tuple(warnings))


def too_many_events() -> str:
    return tr(
        "A run may have {events} failures and repairs, and {steps} of those that are taken one by "
        "one (limited crews, stocks, standby, load sharing, replacement by the calendar, Markov "
        "diagrams, Petri nets). Shorten the time, or look for a life or an interval that is next "
        "to nothing.",
        events=MOST_EVENTS,
        steps=MOST_STEPS,
    )


def _upkeep(part: Part) -> Maintenance:
    return (not part.forced and getattr(part.block, "maintenance", None)) or _NO_UPKEEP


_NO_UPKEEP = Maintenance()


def _store(project: Project, name: str) -> Store:
    stock = project.stocks[name]
    if stock.lead_time is None:
        return Store(stock.spares, None)
    if is_timeless(law := project.resolve(stock.lead_time)):
        message = tr('stock "{name}": the lead time needs a law of time.', name=name)
        raise InputError(message)
    return Store(stock.spares, Span(law))


def _check_size(model: Model, workload: Workload, parts: Sequence[Part]) -> None:
    if workload.coupled_units > MOST_COUPLED_UNITS or workload.units > MOST_EVENTS:
        raise TooComplexError(
            tr(
                "A simulation takes at most {most} units, and {coupled} that share crews or "
                "stocks, stand by, share a load or are replaced by the calendar.",
                most=MOST_EVENTS,
                coupled=MOST_COUPLED_UNITS,
            )
        )
    if sum(workload.events) > MOST_EVENTS or workload.steps > MOST_STEPS:
        events = [sum(workload.events[i] for i in item.sources) for item in model.items]
        busiest = tr(
            'A run would have about {total} events, {own} of them in block "{id}".',
            total=format_number(sum(events), 2),
            own=format_number(max(events), 2),
            id=parts[events.index(max(events))].block.label,
        )
        raise TooComplexError(f"{busiest} {too_many_events()}")


def _warnings(model: Model, parts: Sequence[Part]) -> Iterator[str]:
    if any(map(is_repaired_as_a_whole, parts)):
        yield tr("A member of a common cause that has several units is repaired as a whole.")
    for item, part in zip(model.items, parts, strict=True):
        if any(is_too_brief(model.sources[i], model.clock) for i in item.sources):
            yield tr(
                "In a run of this length, times are rounded to {tick}. That is too coarse for the "
                'repairs of block "{id}", so their downtime is not accurate.',
                tick=format_number(1 / model.clock.rate),
                id=part.block.id,
            )
            return


class _Wiring:
    """Each diagram's own steps, in place of its block. A shared item just feeds several of them."""

    def __init__(self, parts: int, budget: Budget) -> None:
        self.steps: list[tuple[Gate, tuple[int, ...]]] = []
        self._first_step = FIRST_BLOCK + parts
        self._budget = _Compiling(budget)
        self._decision = functools.cache(Decision)

    def add(self, placed: Placed) -> int:
        signals = [FAILS, WORKS]
        for entry in placed.entries:
            if isinstance(entry, Placed):
                signals.append(self.add(entry))
            else:
                rows = [FIRST_BLOCK + row for row in entry]
                signals.append(self._step(Count(1), rows) if len(rows) > 1 else rows[0])
        structure = placed.copy.structure
        if isinstance(structure, TreeStructure):
            return self._gate_by_gate(structure, signals)
        try:
            plan = structure.plan(budget=self._budget)
        except TooComplexError:
            return self._followed(structure.network, signals)
        if (
            sum(step.diagram.size for step in plan.steps if step.diagram and not step.need)
            > _MOST_SUBPROBLEMS
        ):
            return self._followed(structure.network, signals)
        for step in plan.steps:
            count = len(step.inputs)
            gate: Gate = Count(1 if step.kind is StepKind.SERIES else count - max(step.need, 1) + 1)
            if step.diagram and step.kind is not StepKind.VOTE:
                gate = self._decision(step.diagram, count)
            signals.append(self._step(gate, [signals[part] for part in step.inputs]))
        return signals[plan.root]

    def _gate_by_gate(self, structure: TreeStructure, signals: Sequence[int]) -> int:
        """Nothing is compiled, so no tree is too complex."""
        assert structure.top
        gates = dict(enumerate(structure.wiring.gates, len(signals)))
        top, signal_of = structure.wiring.part[structure.top], dict(enumerate(signals))
        for part in inputs_first(top, lambda p: gates[p].inputs if p in gates else ()):
            if part in gates:
                kind, inputs, k = gates[part]
                feeds = [signal_of[one] for one in inputs] + [FAILS] * (kind == GateKind.NOT)
                counts = {GateKind.OR: 1, GateKind.AND: len(feeds), GateKind.AT_LEAST: k}
                signal_of[part] = self._step(
                    Count(counts[kind]) if kind in counts else Odd(), feeds
                )
        return signal_of[top]

    def _followed(self, network: Network, signals: Sequence[int]) -> int:
        inputs = {node: place for place, node in enumerate(network.part)}
        gate = Reach(Network(network.pred, network.succ, inputs, network.need))
        return self._step(gate, [signals[part] for part in network.part.values()])

    def _step(self, gate: Gate, inputs: Sequence[int]) -> int:
        self.steps.append((gate, tuple(inputs)))
        return self._first_step + len(self.steps) - 1


class _Compiling(Budget):
    """A small budget that is cancelled with the whole, and is no part of its progress."""

    def __init__(self, whole: Budget) -> None:
        super().__init__(whole.seconds, min(whole.subproblems, _MOST_SUBPROBLEMS))
        self._whole = whole

    def check(self, progress: float | None = None) -> None:
        self._whole.check()
