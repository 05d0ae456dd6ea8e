"""The inputs of a study of MTBF against MTTR."""

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_diagram_row, add_number
from rbd_editor.model.lenses import Lens


def _build(form: Form, study: Lens) -> None:
    add_diagram_row(form, study, optional=True)
    add_number(form, study, "target")
    add_number(form, study, "least_mtbf", tr("no limit"))
    add_number(form, study, "greatest_mttr", tr("no limit"))
    if study.get(form.document.project).diagram is not None:
        options = (tr("Repair times"), "repair"), (tr("Lives"), "life")
        form.choice(tr("Change"), study.field("vary"), options)


TRADE_OFF = Kind(
    "scale-balance",
    mark("Fail less often, or repair sooner: the ways to reach an availability."),
    _build,
)
