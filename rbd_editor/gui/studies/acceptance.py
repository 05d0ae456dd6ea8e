"""The inputs of a study of an acceptance test."""

import contextlib
import dataclasses
from typing import Any

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.design.rounding import rounded
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.outcome_rows import add_failure_times, add_mode_row, usual_time
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.lifedata.acceptance import acceptance_for, is_given
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.demonstrating import AcceptanceStudy

_SHARES = {"good_share": 0.01, "bad_share": 0.05}
_NOT_GIVEN = dict.fromkeys(("units", "total_time", "failures"))


def _mtbfs(project: Project) -> dict[str, Any]:
    return {"good_mtbf": 2 * usual_time(project), "bad_mtbf": usual_time(project)}


def _start(document: Document) -> dict[str, Any]:
    return {"plan": "fixed", **_mtbfs(document.project)}


def _to_plan(project: Project, old: AcceptanceStudy, plan: str) -> dict[str, Any]:
    values = {"plan": plan, "wald": False, "failure_times": (), "elapsed": None, **_NOT_GIVEN}
    if plan == "attributes":
        return values | dict.fromkeys(_mtbfs(project)) | _SHARES
    return values | dict.fromkeys(_SHARES) | (_mtbfs(project) if old.plan == "attributes" else {})


def _to_given(project: Project, old: AcceptanceStudy, given: bool) -> dict[str, Any]:
    """One's own plan starts as the least one."""
    if not given:
        return _NOT_GIVEN
    with contextlib.suppress(RbdError):
        plan = dataclasses.asdict(acceptance_for(old, Budget()).plan)
        if old.plan == "fixed":
            plan["total_time"] = rounded(plan["total_time"], up=True, digits=6)
        return plan
    size = {"total_time": usual_time(project)} if old.plan == "fixed" else {"units": 50}
    return {"failures": 0, **size}


def _build(form: Form, study: Lens) -> None:
    plans = {
        "fixed": tr("MTBF, fixed time"),
        "sequential": tr("MTBF, sequential"),
        "attributes": tr("Sample of a lot"),
    }
    plan = add_mode_row(form, study, tr("Test"), plans, lambda now: now.plan, _to_plan)
    qualities = _SHARES if plan == "attributes" else ("good_mtbf", "bad_mtbf")
    for key in (*qualities, "producer_risk", "consumer_risk"):
        add_number(form, study, key)
    if plan == "sequential":
        form.choice(tr("Lines"), study.field("wald"), [(tr("Exact"), False), (tr("Wald's"), True)])
        form.heading(tr("The test so far"))
        form.remark(tr("Times add up over all units."))
        add_number(form, study, "elapsed", tr("the last failure"))
        add_failure_times(form, study, 8)
        return
    origins = {False: tr("The least"), True: tr("My own")}
    if add_mode_row(form, study, tr("Plan"), origins, is_given, _to_given):
        add_number(form, study, "units" if plan == "attributes" else "total_time")
        add_number(form, study, "failures")


ACCEPTANCE = Kind(
    "clipboard-check-outline",
    mark("A test that accepts a good product and rejects a bad one, within given risks."),
    _build,
    _start,
    width=21,
)
