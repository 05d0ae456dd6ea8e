"""The cheapest improvement, for scripts and for studies."""

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.api import Inputs, study_data
from rbd_editor.design.allocation.applying import with_hazards
from rbd_editor.design.allocation.binding import why_unreachable
from rbd_editor.design.allocation.hazards import NOISE, hazard_of, reliability_text
from rbd_editor.design.allocation.on_table import check_names
from rbd_editor.design.allocation.parts import Key, parts_of, rows_by_part
from rbd_editor.design.allocation.response import KEPT, Response
from rbd_editor.design.allocation.result import Figures
from rbd_editor.design.improvement.problem import Problem
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Component
from rbd_editor.model.diagram import END, START, Diagram, Link
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import ImprovementItem, ImprovementRow, ImprovementStudy


@dataclass(frozen=True, kw_only=True)
class Upgrade(Figures):
    """`cost` is that of all its `halvings` of Q, and is counted once for all its copies."""

    label: str
    names: tuple[str, ...]
    copies: float
    halvings: float
    halving_cost: float
    ceiling: float | None
    at_ceiling: bool
    kept: str

    @property
    def cost(self) -> float:
        return self.halvings * self.halving_cost


@dataclass(frozen=True, kw_only=True)
class Improvement(Figures):
    """Its own figures are the system's. No design that meets the target costs under `bound`."""

    target: float
    time: float | None
    cost: float
    bound: float
    proven: bool
    upgrades: tuple[Upgrade, ...]
    warnings: tuple[str, ...]
    apply: Callable[[], Project] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def items(self) -> dict[str, Upgrade]:
        return {name: upgrade for upgrade in self.upgrades for name in upgrade.names}

    @cached_property
    def project(self) -> Project:
        """With the laws of the improved blocks scaled."""
        if not self.apply:
            raise InputError(tr("A table has no laws to scale. Improve a diagram."))
        return self.apply()


def improve(
    subject: Project | Inputs,
    target: float,
    *,
    time: float | None = None,
    cost: float = 1,
    lock: Iterable[str] = (),
    inputs: Inputs | None = None,
    diagram: str | None = None,
) -> Improvement:
    """The cheapest way to a reliability target, for a project or for items in series.

    `inputs` gives a block its `cost` of halving Q, and its `ceiling`. An item has those keys too,
    and its `reliability`.

    >>> result = improve({"A": {"reliability": 0.9}, "B": {"reliability": 1}}, 0.975)
    >>> round(result.cost, 9), result.proven
    (2.0, True)
    """
    data = study_data(subject, inputs, lock, diagram)
    study = parse(ImprovementStudy, data | {"target": target, "time": time, "cost": cost})
    return improvement_for(subject if isinstance(subject, Project) else None, study, Budget())


def improvement_for(
    project: Project | None, study: ImprovementStudy, budget: Budget
) -> Improvement:
    # It needs scipy.optimize, which is slow to load.
    from rbd_editor.design.improvement.search import GAP, cheapest

    response, rows = _response(project, study, budget)
    given = [rows.get(part.key) for part in response.parts]
    costs = np.array([(row and row.cost) or study.cost for row in given])
    ceilings = [row.ceiling if row else None for row in given]
    limits = np.array([0 if ceiling is None else hazard_of(ceiling) for ceiling in ceilings])
    problem = Problem(response, goal := hazard_of(study.target), costs, limits)
    whole, point, bound = response.whole, np.zeros(problem.size), 0.0
    if whole.at(response.present) > goal * (1 + NOISE):
        best = problem.hazards(problem.room[:, None])[:, 0]
        if (least := whole.at(best)) > goal * (1 + NOISE):
            limit = np.where(response.free, problem.limits, response.present)
            raise why_unreachable(response, limit, goal, _reasons(response, limit))
        problem.goal = max(goal, least)
        point, bound = cheapest(problem)
    hazards = problem.hazards(point[:, None])[:, 0]
    halvings = np.zeros(len(given))
    halvings[problem.moving] = point[problem.variables] / math.log(2)
    upgrades = tuple(
        Upgrade(
            label=part.label,
            names=response.names[n],
            copies=float(response.copies[n]),
            hazard=float(hazards[n]),
            present_hazard=float(response.present[n]),
            halvings=float(halvings[n]),
            halving_cost=float(costs[n]),
            ceiling=ceilings[n],
            at_ceiling=bool(problem.limits[n] and hazards[n] <= problem.limits[n] * (1 + 1e-9)),
            kept=response.kept[n],
        )
        for n, part in enumerate(response.parts)
    )
    cost = math.fsum(upgrade.cost for upgrade in upgrades)
    return Improvement(
        target=study.target,
        time=response.time if study.diagram else None,
        cost=cost,
        bound=min(bound, cost),
        proven=bound >= cost * (1 - GAP) * (1 - NOISE),
        upgrades=upgrades,
        hazard=whole.at(hazards),
        present_hazard=whole.at(response.present),
        warnings=response.warnings(),
        apply=(lambda: with_hazards(response, hazards, goal)) if study.diagram else None,
    )


def _response(
    project: Project | None, study: ImprovementStudy, budget: Budget
) -> tuple[Response, dict[Key, ImprovementRow | ImprovementItem]]:
    rows: dict[Key, ImprovementRow | ImprovementItem]
    if project and study.diagram:
        system = System(project, study.diagram, budget=budget)
        rows = {**rows_by_part(parts_of(project, study.diagram).values(), study, study.inputs)}
    else:
        system = System(_in_series(study.items), budget=budget)
        rows = dict(zip(parts_of(system.project, system.diagram.name), study.items, strict=True))
    locked = [key for key, row in rows.items() if row.locked]
    response = Response(system, study.time or system.project.mission_time, locked)
    if not study.diagram:
        response.names = [(item.name,) for item in study.items]
    return response, rows


def _in_series(items: tuple[ImprovementItem, ...]) -> Project:
    check_names([item.name for item in items])
    blocks = tuple(
        Component(id=str(n), name=item.name, life=Fixed(reliability=item.reliability))
        for n, item in enumerate(items)
    )
    ids = START, *(block.id for block in blocks), END
    links = tuple(itertools.starmap(Link.between, itertools.pairwise(ids)))
    return Project(diagrams=(Diagram(blocks=blocks, links=links),))


def _reasons(response: Response, limits: Array) -> list[str]:
    return [
        tr(KEPT[kept]) if kept else tr("ceiling {r}", r=reliability_text(limit))
        for kept, limit in zip(response.kept, limits.tolist(), strict=True)
    ]
