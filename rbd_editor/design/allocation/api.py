"""Allocation for scripts and for studies."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from rbd_editor.analysis.system import System
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.on_diagram import DiagramAllocator
from rbd_editor.design.allocation.on_table import allocate_table
from rbd_editor.design.allocation.parts import PartFinder
from rbd_editor.design.allocation.result import Allocation
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import METHODS, AllocationStudy, Method

# For each name, the keys of its row.
Inputs = Mapping[str, Mapping[str, Any]]


def allocate(
    method: str,
    subject: Project | Inputs,
    target: float,
    *,
    time: float | None = None,
    linear: bool = False,
    lock: Iterable[str] = (),
    inputs: Inputs | None = None,
    diagram: str | None = None,
) -> Allocation:
    """Shares a reliability target out among a project's blocks, or among items in series.

    An item has the keys `rate`, `quantity`, `parts`, `importance`, `time` and `scores`, with a
    list for each rater. `inputs` gives `parts`, `importance` and `scores` to a project's blocks.

    >>> result = allocate("arinc", {"A": {"rate": 1e-4}, "B": {"rate": 3e-4}}, 0.99)
    >>> round(result.items["B"].weight, 4)
    0.75
    """
    data = study_data(subject, inputs, lock, diagram)
    rows = data.get("inputs") or data.get("items") or ()
    try:
        scores = [[list(one) for one in row.get("scores", ())] for row in rows]
    except TypeError:
        raise InputError(tr('"scores" must hold a list of scores for each rater.')) from None
    factors = max((len(one) for row in scores for one in row), default=0)
    data |= {"raters": numbered(max(map(len, scores), default=0)), "factors": numbered(factors)}
    study = parse(AllocationStudy, data | {"target": target, "time": time, "linear": linear})
    project = subject if isinstance(subject, Project) else None
    return allocator(project, study, Budget())(method_named(method))


def allocator(
    project: Project | None, study: AllocationStudy, budget: Budget
) -> Callable[[Method], Allocation]:
    if project and study.diagram:
        return DiagramAllocator(System(project, study.diagram, budget=budget), study).allocate
    time = study.time or (project.mission_time if project else None) or None
    return lambda method: allocate_table(study, method, time)


def method_named(name: str) -> Method:
    for method in METHODS:
        if method == name.casefold().replace("_", "-"):
            return method
    raise InputError(with_suggestion(tr('There is no method "{name}".', name=name), name, METHODS))


def numbered(count: int) -> tuple[str, ...]:
    return tuple(str(number + 1) for number in range(count))


def study_data(
    subject: Project | Inputs, inputs: Inputs | None, lock: Iterable[str], diagram: str | None
) -> dict[str, Any]:
    """The keys of a study that say what it is about."""
    locks: Sequence[str] = [lock] if isinstance(lock, str) else list(lock)
    given = (inputs or {}) if isinstance(subject, Project) else subject
    if not (isinstance(given, Mapping) and all(isinstance(r, Mapping) for r in given.values())):
        raise InputError(tr("Give a project, or a mapping from each name to its inputs."))
    if not isinstance(subject, Project):
        for name in (name for name in locks if name not in subject):
            message = tr('There is no item "{name}".', name=name)
            raise InputError(with_suggestion(message, name, subject))
        items = [{"name": name, "locked": name in locks, **row} for name, row in subject.items()]
        return {"name": "-", "items": items}
    top = subject.diagram(diagram).name
    find, rows = PartFinder(subject, top), dict[tuple[str, str], dict[str, Any]]()
    for name, row in (*given.items(), *((name, {"locked": True}) for name in locks)):
        place = find(name).places[0]
        rows.setdefault(place, {"diagram": place[0], "block": place[1]}).update(row)
    return {"name": "-", "diagram": top, "inputs": list(rows.values())}
