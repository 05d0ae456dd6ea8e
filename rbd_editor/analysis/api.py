"""The analyses as scripts call them: on a project, with the options of the commands."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from rbd_editor.analysis.arguments import checked_times
from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.importance import Importance, importance_of
from rbd_editor.analysis.life import Life, life_of
from rbd_editor.analysis.minimal_sets import MinimalSets, minimal_sets_of
from rbd_editor.analysis.nets.as_tree import with_blocks
from rbd_editor.analysis.sweeping import Solution, Sweeper, Swept
from rbd_editor.analysis.system import System
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError, TooComplexError
from rbd_editor.common.i18n import tr
from rbd_editor.common.units import conversion
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.settings import Sweep
from rbd_editor.model.subdiagrams import free_diagram_name, rename_diagram
from rbd_editor.model.time_unit import with_time_unit


def evaluate(
    project: Project,
    times: ArrayLike | None = None,
    *,
    diagram: str | None = None,
    method: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
    age: float | None = None,
) -> Evaluation:
    """R, Q, density and hazard at `times` (default: the mission time). Repair is left out.

    With `age`, they are for missions of those lengths, given survival to that age.
    """
    system = System(project, diagram, method=method, failed=failed, working=working)
    return evaluate_system(system, times, age)


def chances(
    project: Project, times: ArrayLike | None = None, *, diagram: str | None = None
) -> tuple[Array, Array]:
    """Just R and Q, which is quicker. Raises TooComplexError rather than give an estimate."""
    system = System(project, diagram)
    if system.simulated:
        raise TooComplexError(f"{system.simulated[0]} {tr('Use evaluate, which gives intervals.')}")
    if not system.exact:
        raise TooComplexError(tr("The diagram is too closely interlinked for this."))
    r, q = system.chances(
        checked_times(project.mission_time if times is None else times, tr("The time"))
    )
    return r, q


def life(
    project: Project,
    reliabilities: ArrayLike = (),
    *,
    until: float | None = None,
    diagram: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
) -> Life:
    """MTTF, B10 and the like, the life at each of `reliabilities`, and ∫ R up to `until`."""
    return life_of(System(project, diagram, failed=failed, working=working), reliabilities, until)


def sweep(
    project: Project,
    parameter: str,
    values: ArrayLike | None = None,
    *,
    block: str | None = None,
    law: str | None = None,
    figure: str = "reliability",
    diagram: str | None = None,
) -> Swept:
    """R and Q, and with `figure="mttf"` the MTTF too, at each value of one parameter.

    The parameter belongs to a `block`, to a named `law`, or is "mission_time".
    """
    settings = {"parameter": parameter, "block": block, "law": law, "figure": figure}
    return Sweeper(System(project, diagram), parse(Sweep, settings)).run(values)


def solve(
    project: Project,
    parameter: str,
    target: float | Project,
    *,
    block: str | None = None,
    law: str | None = None,
    figure: str = "reliability",
    diagram: str | None = None,
) -> Solution:
    """The value of a parameter at which `figure` meets a target, or equals another project's."""
    settings: dict[str, object] = {
        "parameter": parameter,
        "block": block,
        "law": law,
        "figure": figure,
    }
    if isinstance(target, Project):
        if not conversion(target.time_unit, project.time_unit):
            raise InputError(tr("The two projects measure life in different ways."))
        other = with_time_unit(target, project.time_unit)
        name = project.diagram(diagram).name
        if any(inner.name == name for inner in other.diagrams[1:]):
            other = rename_diagram(other, name, free_diagram_name(other))
        other = rename_diagram(other, other.diagram().name, name)
        project = project.replaced(baseline=other.pinned().baseline)
        settings["match_baseline"] = True
    else:
        settings["target"] = target
    return Sweeper(System(project, diagram), parse(Sweep, settings)).solve()


def importance(
    project: Project,
    time: float | None = None,
    *,
    diagram: str | None = None,
    failed: Iterable[str] = (),
    working: Iterable[str] = (),
) -> Importance:
    """Six measures of each block's importance, at `time` (default: the mission time)."""
    return importance_of(
        with_blocks(System(project, diagram, failed=failed, working=working)), time
    )


def cut_sets(
    project: Project,
    *,
    max_order: int | None = None,
    limit: int = 100,
    time: float | None = None,
    diagram: str | None = None,
) -> MinimalSets:
    """How many minimal cut sets there are, and the `limit` most probable of them."""
    return minimal_sets_of(with_blocks(System(project, diagram)), True, time, max_order, limit)


def path_sets(
    project: Project,
    *,
    max_order: int | None = None,
    limit: int = 100,
    time: float | None = None,
    diagram: str | None = None,
) -> MinimalSets:
    """How many minimal path sets there are, and the `limit` most probable of them."""
    return minimal_sets_of(with_blocks(System(project, diagram)), False, time, max_order, limit)
