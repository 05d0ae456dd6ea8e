"""Weighs MTBF against MTTR for an availability target, and allocates the target to the blocks.

The allocation scales every repair time, or every life, by one factor, so that the blocks keep
their proportions. The factor is found on the diagram's own steady availability.
"""

import functools
import math
from dataclasses import dataclass

from rbd_editor.analysis.availability import LongRun, steady_of
from rbd_editor.analysis.durations import is_timeless, mean_of
from rbd_editor.analysis.evaluation import estimate_warning
from rbd_editor.analysis.repairables import has_repair
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.design.availability_goal import MOST_EFFORT, Demand, Goal, least_effort
from rbd_editor.design.rounding import rounded
from rbd_editor.design.scaling import Varied, repaired_units, with_laws_stretched
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project, blank_project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.state_model import StateModel
from rbd_editor.model.studies.planning import TradeOffStudy

# Rounding the factor leaves up to this much slack, which is not worth a second allocation.
_NEAR_ENOUGH = 1.1e-3


@dataclass(frozen=True)
class BlockAllocation:
    """The means of one unit's laws, as they are and as allocated."""

    diagram: str
    name: str
    mttf: float
    mttr: float
    allocated_mttf: float
    allocated_mttr: float


@dataclass(frozen=True)
class Allocation:
    """`project` has the scaled laws. `binding` is the demand that sets the factor."""

    vary: Varied
    factor: float
    design: LongRun
    binding: Demand
    blocks: tuple[BlockAllocation, ...]
    project: Project


@dataclass(frozen=True)
class TradeOff:
    """`reason` says why there is no `present` design or no `allocation`."""

    goal: Goal
    present: LongRun | None = None
    allocation: Allocation | None = None
    reason: str = ""
    warnings: tuple[str, ...] = ()


def trade_off(
    project: Project | None,
    target: float,
    *,
    least_mtbf: float | None = None,
    greatest_mttr: float | None = None,
    vary: str = "repair",
    diagram: str | None = None,
) -> TradeOff:
    """The MTBF and MTTR that reach a steady availability and, for a project, their allocation.

    `vary` is "repair" or "life".

    >>> trade_off(None, 0.99, greatest_mttr=8).goal.needed_mtbf(2)
    198.0
    """
    inputs = {"target": target, "least_mtbf": least_mtbf, "greatest_mttr": greatest_mttr}
    name = project.diagram(diagram).name if project else None
    study = parse(TradeOffStudy, {"name": "-", "diagram": name, "vary": vary, **inputs})
    return trade_off_for(project or blank_project(), study, Budget())


def trade_off_for(project: Project, study: TradeOffStudy, budget: Budget) -> TradeOff:
    goal = Goal(study.target, study.least_mtbf, study.greatest_mttr)
    if study.diagram is None:
        return TradeOff(goal)
    present = None
    warnings: tuple[str, ...] = ()
    try:
        system = _repaired_system(project, study.diagram, budget)
        present = steady_of(system)
        inside = diagrams_inside(project.diagrams, study.diagram)
        has_chains = any(isinstance(diagram, StateModel) for diagram in inside)
        warnings = (
            *(problem.text for problem in system.problems),
            *[tr("The Markov diagrams and Petri nets inside keep their rates.")] * has_chains,
            *[estimate_warning()] * bool(present.unavailability_bounds),
        )
        return TradeOff(goal, present, _allocate(system, goal, study.vary, present), "", warnings)
    except RbdError as error:
        return TradeOff(goal, present, None, str(error), warnings)


def _repaired_system(project: Project, diagram: str, budget: Budget) -> System:
    system = System(project, diagram, budget=budget)
    if not system.coherent:
        system.require_coherent(tr("So quicker repairs or longer lives need not raise A."))
    if not (isinstance(system.diagram, StateModel) or has_repair(system)):
        raise InputError(
            tr("No block has a repair law yet. Give some, to place the design and allocate to it.")
        )
    return system


def _allocate(system: System, goal: Goal, vary: Varied, present: LongRun) -> Allocation:
    project, name = system.project, system.diagram.name
    if not any(repaired_units(project, name)):
        raise InputError(tr("The rates of a Markov diagram are not allocated."))
    sign = -1 if vary == "repair" else 1

    def scaled(factor: float) -> Project:
        try:
            return with_laws_stretched(project, name, vary, factor)
        except ValueError:
            raise InputError(tr("The laws would have to leave their range.")) from None

    @functools.cache
    def design_at(effort: float) -> LongRun:
        system.budget.check()
        return steady_of(system.for_project(scaled(math.exp(sign * effort)))) if effort else present

    # A limit that this kind of change cannot reach is given up, and reported as missed.
    own: Demand = "mttr" if vary == "repair" else "mtbf"
    demands: tuple[Demand, ...]
    for demands in (("availability", "mtbf", "mttr"), ("availability", own), ("availability",)):
        if (effort := least_effort(goal, demands, design_at)) < math.inf:
            break
    if math.isinf(effort):
        raise InputError(_why_not(effort, vary, design_at(MOST_EFFORT) if effort > 0 else present))
    factor = 1.0
    if not -_NEAR_ENOUGH < effort <= 0:
        # The search's own error must not push a round answer to the next figure.
        factor = rounded(math.exp(sign * (effort - 1e-10)), up=vary == "life")
    design = steady_of(system.for_project(scaled(factor)))
    if set(goal.missed(design)) & set(demands):
        factor = rounded(math.exp(sign * (effort + 1e-10)), up=vary == "life")
        design = steady_of(system.for_project(scaled(factor)))
    margins = goal.margins(design)
    binding = min((demand for demand in demands if demand in margins), key=margins.__getitem__)
    blocks = _blocks(project, name, *((1, factor) if vary == "repair" else (factor, 1)))
    return Allocation(vary, factor, design, binding, blocks, scaled(factor))


def _why_not(effort: float, vary: Varied, best: LongRun) -> str:
    if effort < 0:
        return tr("The target is met whatever these laws are, so there is nothing to allocate.")
    if not best.availability:
        return tr("In the long run the system stays down: a block that it needs is not repaired.")
    reached = format_reliability(best.availability, best.unavailability, 6)
    if vary == "repair":
        return tr("Even the quickest repairs give an availability of only {a}.", a=reached)
    return tr("Even the longest lives give an availability of only {a}.", a=reached)


def _blocks(
    project: Project, diagram: str, life_factor: float, repair_factor: float
) -> tuple[BlockAllocation, ...]:
    rows = []
    for place, label, unit in repaired_units(project, diagram):
        life, repair = (project.resolve(getattr(unit, key)) for key in ("life", "repair"))
        if not is_timeless(life):
            mttf, mttr = mean_of(life), mean_of(repair)
            allocated = mttf * life_factor, mttr * repair_factor
            rows.append(BlockAllocation(place.name, label, mttf, mttr, *allocated))
    return tuple(rows)
