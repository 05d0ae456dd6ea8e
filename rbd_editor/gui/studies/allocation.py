"""The inputs of an allocation."""

from dataclasses import replace
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.formats.allocation_layouts import ANY_METHOD, RATINGS
from rbd_editor.formats.allocation_tables import with_allocation_table
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.block_rows import (
    add_subject_rows,
    first_inputs,
    line_columns,
    lines_lens,
    new_line,
)
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.ratings import add_rating_rows, usual_factors
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Sheet
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import (
    METHODS,
    AllocationItem,
    AllocationRow,
    AllocationStudy,
)
from rbd_editor.model.studies.edits import with_allocation_on_canvas
from rbd_editor.present.allocation_marks import study_on_canvas

_WEIGHTS = {
    "equal": mark("Every item gets the same share."),
    "arinc": mark("Shares follow the present failure rates."),
    "agree": mark("Shares follow the number of parts, and grow where a failure matters less."),
    "rating-product": mark("Shares follow the product of the mean scores."),
    "rating-sum": mark("Shares follow the sum of the mean scores."),
}


def _sample(project: Project, old: AllocationStudy | None) -> dict[str, Any]:
    rows = (
        (tr("Power supply"), 0.012, 30, 1, (4, 3, 10, 5)),
        (tr("Controller"), 0.004, 100, 1, (9, 6, 10, 2)),
        (tr("Sensor"), 0.008, 20, 0.9, (3, 5, 10, 9)),
        (tr("Actuator"), 0.016, 50, 1, (6, 4, 5, 8)),
    )
    time = max(project.mission_time, 1e-90)
    items = tuple(
        AllocationItem(
            name=name,
            rate=float(f"{hazard / time:.3g}"),
            parts=parts,
            importance=importance,
            scores=(scores,),
        )
        for name, hazard, parts, importance, scores in rows
    )
    # The scores are for the usual factors, and the study may have others.
    if old and old.factors not in ((), usual_factors()):
        return {"items": tuple(item.replaced(scores=()) for item in items)}
    return {"items": items, "factors": usual_factors()}


def _start(document: Document) -> dict[str, Any]:
    inputs = first_inputs(document, _sample)
    shown = any(isinstance(s, AllocationStudy) and s.on_canvas for s in document.project.studies)
    return inputs | {"factors": usual_factors(), "on_canvas": "diagram" in inputs and not shown}


def _build(form: Form, study: Lens) -> None:
    now: AllocationStudy = study.get(form.document.project)
    add_subject_rows(form, study, _sample)
    add_number(form, study, "time", tr("mission time"))
    form.choice(tr("Method"), study.field("method"), [(tr(t), m) for m, t in METHODS.items()])
    form.assume(lambda project: study.get(project).method)
    forms = (tr("Exact: shares of −ln R"), False), (tr("Linear: shares of 1 − R"), True)
    form.choice(tr("Form"), study.field("linear"), forms)
    if now.diagram:
        on_canvas = Lens(
            lambda p: study_on_canvas(p, study.get(p).diagram) is study.get(p),
            lambda p, on: (
                with_allocation_on_canvas(p, now.name)
                if on
                else study.field("on_canvas").put(p, False)
            ),
        )
        form.choice(
            tr("Canvas"),
            on_canvas,
            [(tr("Shows this allocation"), True), (tr("Does not show it"), False)],
        )
    form.remark(tr(_WEIGHTS[now.method])).setContentsMargins(0, 4, 0, 2)

    def take(project: Project, rows: Rows) -> Project:
        return study.put(project, _imported(project, study.get(project), rows))

    lines, is_rated = lines_lens(study, AllocationRow), now.method.startswith("rating")
    # Blocks need only their scores, but items must first be named.
    if is_rated and now.diagram:
        add_rating_rows(form, study, lines, take)
    kind = AllocationRow if now.diagram else AllocationItem
    names = [*(["parts", "importance", "time"] * (now.method == "agree")), "rate", "quantity"]
    columns = line_columns(kind, names)
    new = None if now.diagram else new_line(AllocationItem)
    sheet = Sheet(lines, lambda _: columns, new, RATINGS if is_rated else ANY_METHOD, take)
    add_table(form, tr("Items"), sheet, with_buttons=not (is_rated and now.diagram))
    if is_rated and not now.diagram:
        add_rating_rows(form, study, lines, take)


def _imported(project: Project, study: AllocationStudy, rows: Rows) -> AllocationStudy:
    """Under another method, further columns count only if they look like ratings."""
    if study.method.startswith("rating"):
        return with_allocation_table(project, study, rows)
    if not all(1 <= score <= 10 for entry in rows.entries for score in entry.others):
        rows.remarks.append(
            tr("Columns left out: {names}.", names=", ".join(n for n, _ in rows.others))
        )
        rows = replace(rows, others=[])
    if rows.others and "parts" not in rows.units and rows.units.keys() & {"time", "importance"}:
        raise InputError(tr("To read a table of ratings, first choose a rating method."))
    new = with_allocation_table(project, study, rows)
    offered = {
        "arinc": bool(study.diagram or rows.units.keys() & {"rate", "mtbf"}),
        "agree": "parts" in rows.units,
        "rating-product": bool(rows.others),
    }
    fitting = [method for method, fits in offered.items() if fits]
    return new if offered.get(study.method, True) or not fitting else new.changed(method=fitting[0])


ALLOCATION = Kind(
    "chart-pie",
    mark("Shares a reliability target out among the blocks."),
    _build,
    _start,
    width=37,
)
