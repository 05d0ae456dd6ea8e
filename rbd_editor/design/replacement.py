"""The age at which replacing a unit that still works costs least in the long run."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.common import limits
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.cost_curve import CostCurve
from rbd_editor.design.subjects import (
    block_named,
    diagram_of,
    has_common_cause,
    is_timeless,
    life_of,
    lifetime_of_law,
    maintained_block,
)
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import LoadSharing, Standby
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project, blank_project
from rbd_editor.model.studies.planning import ReplacementStudy

# A smaller saving is within the error of the integrals.
_LEAST_SAVING = 1e-9
_POINTS = 240


@dataclass(frozen=True, eq=False)
class Replacement:
    """Costs are for one unit and a unit of time. `age` is None where replacing never pays.

    `saving` is a share of `run_to_failure_cost`, and `failed_first` the share of units that fail
    before `age`. `ages` and `costs` are the curve. `present_age` is that of the block's own plan.
    """

    age: float | None
    cost: float
    run_to_failure_cost: float
    saving: float
    failed_first: float
    mean_time_between_replacements: float
    mttf: float
    preventive_cost: float
    failure_cost: float
    ages: Array
    costs: Array
    present_age: float | None = None
    present_cost: float | None = None
    warnings: tuple[str, ...] = ()


def replacement(
    subject: Law | Mapping[str, Any] | Project,
    preventive_cost: float,
    failure_cost: float,
    *,
    block: str | None = None,
    diagram: str | None = None,
) -> Replacement:
    """The best age of replacement, for a life law or for a `block` of a project.

    >>> round(replacement({"kind": "weibull", "shape": 2.5, "scale": 1000}, 1, 5).age, 2)
    493.05
    """
    inputs: dict[str, Any] = {"preventive_cost": preventive_cost, "failure_cost": failure_cost}
    if not isinstance(subject, Project):
        study = parse(ReplacementStudy, {"name": "-", "life": subject, **inputs})
        return replacement_for(blank_project(), study)
    place = subject.diagram(diagram)
    inputs |= {"diagram": place.name, "block": block_named(subject, place, block).id}
    return replacement_for(subject, parse(ReplacementStudy, {"name": "-", **inputs}))


def replacement_for(project: Project, study: ReplacementStudy) -> Replacement:
    if study.block is None:
        if study.life is None:
            raise InputError(tr("Give a life law, or choose a block."))
        return _best(project.resolve(study.life), 1, study, None)
    block = maintained_block(project, diagram := diagram_of(project, study), study.block)
    upkeep = block.maintenance
    present = upkeep.every if upkeep and upkeep.policy == "age" else None
    duty = 1 if isinstance(block, Standby) else block.duty
    caveats = {
        tr("The age is that of a unit that runs all the time, with the first unit's law."): (
            isinstance(block, Standby)
        ),
        tr("The faster ageing of units that carry more load is not counted."): (
            isinstance(block, LoadSharing)
        ),
        tr("The common cause is counted as wear too, so the saving is overstated."): (
            has_common_cause(diagram, block)
        ),
    }
    result = _best(project.resolve(life_of(block)), duty, study, present)
    return replace(result, warnings=tuple(text for text, holds in caveats.items() if holds))


def _best(law: Law, duty: float, study: ReplacementStudy, present: float | None) -> Replacement:
    """Results are in calendar time, of which a unit ages `duty`."""
    lifetime = lifetime_of_law(law, duty)
    if is_timeless(lifetime):
        raise InputError(tr("The unit does not fail with time, so it has no age to replace it at."))
    if not 1 / limits.TIME < lifetime.half_life < limits.TIME:
        raise InputError(tr("The life is too short or too long to plan for."))
    curve = CostCurve(law, study.preventive_cost, study.failure_cost)

    def cost_at(age: float) -> float:
        return duty * float(curve.cost(np.array([age * duty]))[0])

    mttf = lifetime.moments()[0]
    unplanned = study.failure_cost / mttf
    age, cost, failed, cycle = None, unplanned, 1.0, mttf
    dip = curve.cheapest_age()
    if dip and (least := duty * curve.cost(np.array([dip]))[0]) < unplanned * (1 - _LEAST_SAVING):
        age, cost, failed = dip / duty, float(least), float(law.chances(dip)[1])
        cycle = float(curve.lived(np.array([dip]))[0]) / duty
    ages = _ages_to_show(lifetime, age, present)
    return Replacement(
        age,
        cost,
        unplanned,
        1 - cost / unplanned if age else 0.0,
        failed,
        cycle,
        mttf,
        study.preventive_cost,
        study.failure_cost,
        ages,
        duty * curve.cost(ages * duty),
        present,
        present and cost_at(present),
    )


def _ages_to_show(lifetime: Lifetime, best: float | None, present: float | None) -> Array:
    late = float(lifetime.times_at(np.array([lifetime.r_at_start / 50]))[0])
    end = min(1.1 * late, 4 * lifetime.half_life, 6 * best if best else math.inf)
    end = max(end, 1.5 * (best or 0), 1.1 * min(present or 0, 10 * end))
    return np.union1d(np.linspace(0, end, _POINTS + 1)[1:], [best or end])
