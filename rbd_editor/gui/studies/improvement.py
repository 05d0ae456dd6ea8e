"""The inputs of a study of the cheapest improvement."""

from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.formats.allocation_layouts import IMPROVEMENTS
from rbd_editor.formats.allocation_tables import with_improvement_table
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.block_rows import (
    add_subject_rows,
    first_inputs,
    line_columns,
    lines_lens,
    new_line,
)
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Sheet
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import ImprovementItem, ImprovementRow


def _sample(project: Project, old: object) -> dict[str, Any]:
    items = (
        ImprovementItem(name=tr("Power supply"), reliability=0.988, cost=200),
        ImprovementItem(name=tr("Controller"), reliability=0.996, cost=900),
        ImprovementItem(name=tr("Sensor"), reliability=0.992, cost=100, ceiling=0.998),
        ImprovementItem(name=tr("Actuator"), reliability=0.984, cost=500),
    )
    return {"items": items}


def _build(form: Form, study: Lens) -> None:
    on_diagram = study.get(form.document.project).diagram is not None
    add_subject_rows(form, study, _sample)
    if on_diagram:
        add_number(form, study, "time", tr("mission time"))
    add_number(form, study, "cost")
    remark = tr("Each halving of a block's Q costs the same. An empty cost is the usual one.")
    form.remark(remark).setContentsMargins(0, 4, 0, 2)
    kind = ImprovementRow if on_diagram else ImprovementItem
    columns = line_columns(kind, ("reliability", "cost", "ceiling"))

    def take(project: Project, rows: Rows) -> Project:
        return study.put(project, with_improvement_table(project, study.get(project), rows))

    new = None if on_diagram else new_line(ImprovementItem, reliability=0.99)
    sheet = Sheet(lines_lens(study, ImprovementRow), lambda _: columns, new, IMPROVEMENTS, take)
    add_table(form, tr("Items"), sheet, most_rows=16)


IMPROVEMENT = Kind(
    "trending-up",
    mark("Which blocks to improve, and how far, to reach a target at the least cost."),
    _build,
    lambda document: first_inputs(document, _sample, beyond=True),
    width=33,
)
