"""The analyses as scripts call them: on a project, with the options of the commands."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.life import Life, life_of
from rbd_editor.analysis.system import System
from rbd_editor.model.project import Project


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
