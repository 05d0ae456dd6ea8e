"""Presents how the result was reached: the method, its assumptions and the recorded steps."""

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import mark, tr, tr_n
from rbd_editor.common.numbers import format_reliability
from rbd_editor.engine.steps import FIRST_BLOCK, Step, StepKind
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
_NAMES = {
    StepKind.SERIES: mark("Series"),
    StepKind.PARALLEL: mark("Parallel"),
    StepKind.DECOMPOSITION: mark("Decomposition"),
    StepKind.TRUTH_TABLE: mark("Truth table"),
}


def method_section(system: System, time: float) -> Section:
    plan = system.plan
    kinds = {step.kind for step in plan.steps}
    items: list[Item] = [
        Note(
            tr(
                "The result is exact: no simulation and no approximation is used. Blocks fail "
                "independently of each other and are not repaired; links and junctions never "
                "fail. Life figures are integrated numerically from the exact R(t)."
            )
        ),
        *(Note(tr(rule)) for kind, rule in _RULES.items() if kind in kinds),
    ]
    r, q = plan.chances_of_parts(*system.lives.chances(np.array([time], dtype=float)))
    rows = tuple(
        (
            f"#{number}",
            step_name(step.kind, step.need, len(step.inputs)),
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
    return Section(tr("Method"), tuple(items))


def step_name(kind: StepKind | None, need: int, inputs: int) -> str:
    return tr(_NAMES[kind]) if kind in _NAMES else tr("Vote, {k} of {n}", k=need, n=inputs)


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
