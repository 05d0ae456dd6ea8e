"""Presents how the result was reached: the method, its assumptions and the recorded steps."""

import contextlib
from collections.abc import Iterator

import numpy as np

from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.engine.plan import Plan
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind
from rbd_editor.model.blocks import LoadSharing, Shared, Standby, Subdiagram
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.state_model import StateModel
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Item, Note, Section, Table

_MOST_STEPS = 40
_MOST_INPUTS = 12
_RULES = {
    StepKind.SERIES: mark("Series: R is the product of the parts' R."),
    StepKind.PARALLEL: mark("Parallel: Q is the product of the parts' Q."),
    StepKind.VOTE: mark("Vote: R is the chance that enough of the parts work."),
    StepKind.DECOMPOSITION: mark(
        "Decomposition: R = r · R(pivot works) + q · R(pivot failed), taking the parts as pivots "
        "in the order listed."
    ),
    StepKind.TRUTH_TABLE: mark(
        "Truth table: R is the sum of the chances of all combinations in which the system works."
    ),
}
_TREE_RULES = {
    StepKind.SERIES: mark("OR: 1 − Q is the product of the parts' 1 − Q."),
    StepKind.PARALLEL: mark("AND: Q is the product of the parts' Q."),
    StepKind.VOTE: mark("At least k: Q is the chance that enough of the parts have occurred."),
    StepKind.DECOMPOSITION: mark(
        "Decomposition, as a decision diagram: Q = q · Q(pivot has occurred) + (1 − q) · Q(it has "
        "not), taking the parts as pivots in the order listed."
    ),
    StepKind.TRUTH_TABLE: mark(
        "Truth table: Q is the sum of the chances of all combinations that give the top event."
    ),
}
_KINDS = {
    Shared: mark("Shared item: it is one item, and fails in all its places at once."),
    Subdiagram: mark("Subdiagram: each use is a copy of its own; only shared items cross copies."),
    Standby: mark(
        "Standby: spares are called in order, and one that failed while waiting is skipped. A "
        "warm spare starts at the age at which its active law has the R that it has left. A "
        "switch-over that fails ends the block."
    ),
    LoadSharing: mark(
        "Load sharing: with j of n units left, each ages (n/j)^exponent times as fast."
    ),
}
_NET_RULES = mark(
    "Petri net: an enabled immediate transition fires before any timed one, chosen by weight. A "
    "timed transition draws its delay when it becomes enabled, and forgets it when disabled or "
    "fired. R is the chance of no token in the down place so far, and A the chance of none now."
)
_NAMES = {
    StepKind.SERIES: mark("Series"),
    StepKind.PARALLEL: mark("Parallel"),
    StepKind.DECOMPOSITION: mark("Decomposition"),
    StepKind.TRUTH_TABLE: mark("Truth table"),
}


def method_section(system: System, time: float) -> Section:
    items: list[Item] = [Note(tr(text)) for text in _assumptions(system)]
    nets = [net for net in system.nest.chains(used_only=True) if isinstance(net, PetriNet)]
    items += [Note(tr(_NET_RULES))] * bool(nets)
    items += [Note(system.solver.net_life(net.name).method) for net in nets]
    if not isinstance(system.diagram, StateModel):
        with contextlib.suppress(TooComplexError):
            items += _steps(system, system.plan, time)
    return Section(tr("Method"), tuple(items))


def _assumptions(system: System) -> Iterator[str]:
    family = system.nest.top.family()
    kinds = {type(block) for copy in family for block in copy.blocks}
    if not any(copy.inner for copy in family):
        kinds.discard(Subdiagram)
    if isinstance(system.diagram, MarkovDiagram):
        yield mark(
            "The chain is solved exactly: no simulation is used. Every rate is constant, so the "
            "time in each state is exponential. R is the chance of not having been in a down "
            "state yet, and A the chance of being in an up state."
        )
        return
    if system.is_tree:
        yield mark(
            "The system is down while the top event is present. An event that feeds several gates "
            "is one event."
        )
    if isinstance(system.diagram, PetriNet):
        return
    if system.simulated and not system.solver.estimated:
        yield mark(
            "The diagram is solved exactly, but a Petri net in it is simulated. The bounds take "
            "each such net at the ends of its own 95% interval."
        )
    elif not system.exact:
        yield mark(
            "The result is an estimate, midway between two simpler systems that are solved "
            "exactly: one never better than the real diagram, and one never worse. The true R "
            "lies between them at every time."
        )
    elif kinds.isdisjoint([Standby, LoadSharing]):
        yield mark("The result is exact: no simulation and no approximation is used.")
    else:
        yield mark(
            "The diagram is solved exactly. Within a standby or load-sharing block, exponential "
            "units are solved as a Markov chain, and others by numerical integration to 1e-6."
        )
    if not system.coherent:
        yield mark(
            "With NOT or XOR, Q is the chance of being down at that time if nothing is repaired. "
            "Events are independent, unless it is said otherwise below."
        )
    elif system.is_tree:
        yield mark(
            "Q and the life figures leave out repair. Life figures are integrated numerically "
            "from R(t) = 1 − Q(t). Events are independent, unless it is said otherwise below."
        )
    else:
        yield mark(
            "R and the life figures leave out the repair of blocks; links and junctions never "
            "fail. Life figures are integrated numerically from R(t). Blocks fail independently, "
            "unless it is said otherwise below."
        )
    if has_repair(system):
        yield mark(
            "Availability: a repair makes a unit as good as new, and blocks go on failing while "
            "the system is down. A block without a repair law stays failed. Constant rates are "
            "solved in closed form or as a Markov chain, and other laws by the renewal equation."
        )
    if any(isinstance(inner, MarkovDiagram) for inner in system.nest.chains(used_only=True)):
        yield mark(
            "Markov diagram: as a block it survives until it is first in a down state, with all "
            "its transitions running. Each use is a copy of its own."
        )
    yield from (text for kind, text in _KINDS.items() if kind in kinds)
    if any(system.nest.ties_of(copy, block) for copy in family for block in copy.blocks):
        yield mark(
            "Common cause: each member survives its own causes with R^(1−β), and all survive the "
            "common one with R^β."
        )


def _steps(system: System, plan: Plan, time: float) -> list[Item]:
    kinds = {step.kind for step in plan.steps}
    rules = _TREE_RULES if system.is_tree else _RULES
    items: list[Item] = [Note(tr(rule)) for kind, rule in rules.items() if kind in kinds]
    r, q = plan.chances_of_parts(*system.lives.chances(np.array([time], dtype=float)))
    rows = tuple(
        (
            f"#{number}",
            _gate_name(step)
            if system.is_tree
            else step_name(step.kind, step.need, len(step.inputs)),
            _inputs(system, step),
            format_reliability(r[part, 0], q[part, 0]),
            quantity(q[part, 0], digits=4),
        )
        for number, step in enumerate(plan.steps[:_MOST_STEPS], 1)
        for part in [plan.first_step + number - 1]
    )
    if rows:
        items.append(Table((tr("Step"), tr("Rule"), tr("Parts"), "R", "Q"), rows, 2))
    if more := len(plan.steps) - len(rows):
        items.append(Note(tr_n("{n} more step follows.", "{n} more steps follow.", more)))
    return items


def step_name(kind: StepKind | None, need: int, inputs: int) -> str:
    return tr(_NAMES[kind]) if kind in _NAMES else tr("Vote, {k} of {n}", k=need, n=inputs)


def _gate_name(step: Step) -> str:
    if step.kind is StepKind.VOTE:
        count = len(step.inputs)
        return tr("At least {k} of {n}", k=count - step.need + 1, n=count)
    names = {StepKind.SERIES: "OR", StepKind.PARALLEL: "AND"}
    return names.get(step.kind) or tr(_NAMES[step.kind])


def _inputs(system: System, step: Step) -> str:
    first_step = system.plan.first_step
    parts = step.pivots() if step.kind is StepKind.DECOMPOSITION else step.inputs
    names = [
        f"#{part - first_step + 1}"
        if part >= first_step
        else system.blocks[part - FIRST_BLOCK].label
        for part in parts[:_MOST_INPUTS]
    ]
    if more := len(parts) - len(names):
        names.append(tr("and {n} more", n=more))
    return ", ".join(names)
