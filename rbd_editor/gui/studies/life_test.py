"""The inputs of a study of a life test."""

import contextlib
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.outcome_rows import (
    about_the_selected_block,
    add_failure_times,
    add_mode_row,
    add_target_rows,
    usual_time,
)
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.lifedata.life_test import has_totals, life_test_for
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_tests import FailureTime, LifeTestStudy

_NO_TIMES = {"units": None, "duration": None, "replace": False, "failure_times": ()}
_NO_TOTALS = dict.fromkeys(("total_time", "failures", "terminated"))


def _sample(project: Project) -> dict[str, Any]:
    end = usual_time(project)
    rows = tuple(FailureTime(time=float(f"{share * end:.3g}")) for share in (0.35, 0.8))
    return {"units": 10, "duration": end, "failure_times": rows}


def _start(document: Document) -> dict[str, Any]:
    return _sample(document.project) | about_the_selected_block(document)


def _switch(project: Project, old: LifeTestStudy, totals: bool) -> dict[str, Any]:
    """The times of failure are summed up."""
    if not totals:
        return _NO_TOTALS | _sample(project)
    with contextlib.suppress(RbdError):
        result = life_test_for(old)
        return _NO_TIMES | {key: getattr(result, key) for key in _NO_TOTALS}
    return _NO_TIMES | {
        "total_time": _sample(project)["duration"],
        "failures": 0,
        "terminated": "time",
    }


def _build(form: Form, study: Lens) -> None:
    modes = {False: tr("Times of failure"), True: tr("A total time")}
    if add_mode_row(form, study, tr("From"), modes, has_totals, _switch):
        add_number(form, study, "total_time")
        add_number(form, study, "failures")
        ends = [(tr("Time"), "time"), (tr("A failure"), "failure")]
        form.choice(tr("Ended by"), study.field("terminated"), ends).setPlaceholderText("")
    else:
        add_number(form, study, "units")
        fates = [(tr("Not replaced"), False), (tr("Replaced"), True)]
        form.choice(tr("Failed units"), study.field("replace"), fates)
        add_number(form, study, "duration", tr("the last failure"))
        add_failure_times(form, study, 6)
    add_number(form, study, "confidence")
    add_number(form, study, "time", tr("mission time"))
    add_target_rows(form, study, tr("The estimate"))


LIFE_TEST = Kind(
    "timer-check-outline",
    mark("The MTBF that a test shows, with its limits, where the failure rate is constant."),
    _build,
    _start,
)
