"""The inputs of a study of a demonstration test."""

from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.outcome_rows import add_mode_row, usual_time
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.demonstrating import DemonstrationStudy

_USUAL_UNITS = 10


def _start(document: Document) -> dict[str, Any]:
    return {"mtbf": 5 * usual_time(document.project), "units": _USUAL_UNITS}


def _goal(study: DemonstrationStudy) -> str:
    return "mtbf" if study.reliability is None else "run" if study.shape is None else "weibull"


def _to_goal(project: Project, old: DemonstrationStudy, goal: str) -> dict[str, Any]:
    required = project.required_reliability or 0
    reliability = old.reliability or (required if 0.5 <= required < 1 else 0.9)
    test = {"units": old.units or _USUAL_UNITS, "test_time": None}
    if goal == "mtbf":
        return (
            dict.fromkeys(("reliability", "time", "shape"))
            | test
            | {"mtbf": 5 * usual_time(project)}
        )
    if goal == "run":
        return dict.fromkeys(("mtbf", "shape", *test)) | {"reliability": reliability}
    return test | {"mtbf": None, "reliability": reliability, "shape": 2}


def _sought(study: DemonstrationStudy) -> str:
    """A unit of a Weibull test runs for the target's time unless it is told otherwise."""
    if study.units is not None:
        return "test_time"
    return "total_time" if study.test_time is None and _goal(study) == "mtbf" else "units"


def _to_sought(project: Project, old: DemonstrationStudy, sought: str) -> dict[str, Any]:
    return {
        "units": _USUAL_UNITS + old.failures if sought == "test_time" else None,
        "test_time": (old.time or usual_time(project)) if sought == "units" else None,
    }


def _build(form: Form, study: Lens) -> None:
    goals = {"mtbf": tr("MTBF"), "run": tr("R, by success run"), "weibull": tr("R, shape known")}
    goal = add_mode_row(form, study, tr("Target"), goals, _goal, _to_goal)
    add_number(form, study, "mtbf" if goal == "mtbf" else "reliability")
    if goal != "mtbf":
        add_number(form, study, "time", tr("mission time"))
    if goal == "weibull":
        add_number(form, study, "shape")
    add_number(form, study, "confidence")
    form.heading(tr("The test"))
    add_number(form, study, "failures")
    if goal == "run":
        return
    figures = {"test_time": tr("The test time"), "units": tr("The units")}
    if goal == "mtbf":
        figures["total_time"] = tr("The total time")
    sought = add_mode_row(form, study, tr("Find"), figures, _sought, _to_sought)
    if sought != "total_time":
        add_number(form, study, "units" if sought == "test_time" else "test_time")


DEMONSTRATION = Kind(
    "flag-checkered",
    mark("The test time or the number of units that shows a target with a confidence."),
    _build,
    _start,
    width=21,
)
