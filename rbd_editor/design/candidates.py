"""Gathers the designs to compare, each under a name of its own."""

from collections.abc import Iterable, Mapping, Sequence

from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.model.copying import free_labels
from rbd_editor.model.project import Project
from rbd_editor.model.references import nesting_of
from rbd_editor.model.time_unit import with_time_unit


def check_design_count(count: int) -> None:
    if count < 2:
        raise InputError(tr("A comparison needs two designs. Give another project or diagram."))
    if count > limits.COMPARED_DESIGNS:
        raise InputError(tr("At most {n} designs can be compared.", n=limits.COMPARED_DESIGNS))


def whole_designs(project: Project) -> list[str]:
    """The system, and the other diagrams that are not inside any."""
    users = nesting_of(project.diagrams).pred
    return [d.name for d in project.diagrams if d is project.diagrams[0] or not users[d.name]]


def candidates_in(
    project: Project, diagrams: Iterable[str], baseline: bool, budget: Budget | None = None
) -> dict[str, System]:
    systems = {name: System(project, name, budget=budget) for name in diagrams}
    if baseline and project.baseline:
        name = free_labels([d.name for d in project.diagrams]).claim(tr("Baseline"))
        systems[name] = System(project.as_pinned(), budget=budget)
    return systems


def candidates_given(
    designs: Project | Iterable[Project] | Mapping[str, Project], diagrams: Iterable[str]
) -> dict[str, System]:
    chosen = [diagrams] if isinstance(diagrams, str) else list(dict.fromkeys(diagrams))
    named = _named(designs)
    if len(named) == 1:
        project = named[0][1]
        return candidates_in(project, chosen or whole_designs(project), not chosen)
    check_design_count(len(named))
    unit, labels, systems = named[0][1].time_unit, free_labels(()), {}
    for name, project in named:
        try:
            if project.time_unit != unit and not conversion(project.time_unit, unit):
                raise InputError(tr("The two projects measure life in different ways."))
            converted = with_time_unit(project, unit)
            for diagram in chosen or [project.diagram().name]:
                label = f"{name}: {diagram}" if len(chosen) > 1 else name
                systems[labels.claim(label)] = System(converted, diagram)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return systems


def _named(designs: object) -> Sequence[tuple[str, Project]]:
    if isinstance(designs, Project) or not isinstance(designs, Iterable):
        designs = [designs]
    entries = designs.items() if isinstance(designs, Mapping) else ((None, d) for d in designs)
    named = []
    for number, (name, project) in enumerate(entries, 1):
        if not isinstance(project, Project):
            raise InputError(tr("Design {n} is no project.", n=number))
        own = project.title or tr("Design {n}", n=number)
        named.append((own if name is None else str(name), project))
    return named
