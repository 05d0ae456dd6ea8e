"""What the diagram says of each block: its rate, its quantity, and whether the system needs it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.analysis.durations import is_timeless, rate_of
from rbd_editor.analysis.nest import Copy
from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.parts import Key, Part
from rbd_editor.design.fmeca.listing import Listing
from rbd_editor.design.fmeca.single_points import SinglePoint, single_points
from rbd_editor.model.blocks import Component, Equipment, Standby, Subdiagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import nesting_of


@dataclass(frozen=True)
class Basis:
    """`hazard` is one unit's cumulative hazard over the time, and `rate` that over the time.

    `law` is "constant", "fixed", or "mean" where the rate changes with age.
    """

    quantity: int
    hazard: float | None
    rate: float | None
    law: str = "constant"
    single_point: SinglePoint | None = None


@dataclass(frozen=True)
class Bases:
    """`doubt` says why single points are not known, if they are not."""

    time: float
    by_key: dict[Key, Basis]
    doubt: str = ""


def bases_of(listing: Listing, time: float, budget: Budget) -> Bases:
    if not listing.all:
        return Bases(time, {})
    project = listing.project
    system = System(project.replaced(mission_time=time), listing.diagram, budget=budget)
    family = {copy.diagram.name: copy for copy in system.nest.top.family()}
    order = nx.topological_sort(nesting_of(project.diagrams))
    inward = [family[name] for name in order if name in family]
    uses = Counter({inward[0].diagram.name: 1})
    for copy in inward:
        for inner in copy.inner.values():
            uses[inner.diagram.name] += uses[copy.diagram.name]
    points, doubt = _points(system, inward)
    parts = list(listing.all.values())
    by_key = {}
    for part, (count, hazard, law) in zip(parts, _hazards(system, family, parts), strict=True):
        known = hazard if math.isfinite(hazard) else None
        rate = float(f"{known / time:.14g}") if known is not None and time else None
        quantity = count * (uses[part.key[0]] if part.key[0] else 1)
        by_key[part.key] = Basis(quantity, known, rate, law, points.get(part.key))
    return Bases(time, by_key, doubt)


def _points(system: System, inward: Sequence[Copy]) -> tuple[dict[Key, SinglePoint], str]:
    for copy in (copy for copy in inward if not copy.structure.connected):
        return {}, tr('The diagram "{name}" is not complete.', name=copy.diagram.name)
    try:
        points = single_points(system.nest, inward, system.budget)
    except RbdError as error:
        system.budget.check()
        return {}, str(error)
    return points, "" if points else tr("The system has failed even while every block works.")


def _hazards(
    system: System, family: dict[str, Copy], parts: Sequence[Part]
) -> list[tuple[int, float, str]]:
    """For each part: how many units run, the mean of their cumulative hazards, and its kind."""
    project, times = system.project, np.array([float(system.project.mission_time)])
    units = [_running_units(part) for part in parts]
    lives = BlockLives(project, [unit for each in units for unit in each], {})
    values = iter(lives.cumulative_hazard(times)[:, 0].tolist() if any(units) else ())
    found = []
    for part, each in zip(parts, units, strict=True):
        block = part.block
        if isinstance(block, Subdiagram):
            found.append((1, _of_whole(system, family[part.key[0]], block), "mean"))
            continue
        count = block.k_and_n()[1] if isinstance(block, Equipment) else len(each)
        hazard = math.fsum(next(values) for _ in each) / len(each)
        laws = {_kind_of_law(project, unit) for unit in each}
        found.append((count, hazard, laws.pop() if len(laws) == 1 else "mean"))
    return found


def _running_units(part: Part) -> list[Component]:
    """One stands for all that are alike."""
    block, unit = part.block, Component.model_construct
    if isinstance(block, Component):
        return [block]
    if isinstance(block, Equipment):
        return [unit(id=block.id, life=block.life, duty=block.duty)]
    running = block.units[: block.k] if isinstance(block, Standby) else ()
    return [unit(id=block.id, life=each.life) for each in running]


def _kind_of_law(project: Project, unit: Component) -> str:
    law = project.resolve(unit.life)
    return "fixed" if is_timeless(law) else "mean" if rate_of(law) is None else "constant"


def _of_whole(system: System, around: Copy, block: Subdiagram) -> float:
    times = np.array([float(system.project.mission_time)])
    try:
        if inner := around.inner.get(block.id):
            evaluator = system.solver.evaluator(inner)
            return math.nan if evaluator.bounds() else float(evaluator.cumulative_hazard(times)[0])
        lives = BlockLives(system.project, [block], {}, wholes=system.solver.net_lives([block]))
        return float(lives.cumulative_hazard(times)[0, 0])
    except RbdError:
        system.budget.check()
        return math.nan
