"""The inputs of the study of an up/down log."""

from rbd_editor.common.i18n import mark, tr
from rbd_editor.formats.log_layout import UP_DOWN_LOG
from rbd_editor.formats.log_tables import log_rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.studies.tie_rows import add_tie_rows, chosen_block
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.lifedata.families import FAMILIES
from rbd_editor.model.lenses import Lens
from rbd_editor.model.studies.up_down import REPAIR_LAWS, LogRow


def _columns() -> list[Column]:
    return [
        field_column(LogRow, "unit", tr("Unit")),
        field_column(LogRow, "up"),
        field_column(LogRow, "down"),
        field_column(LogRow, "failed", tr("Failed")),
        field_column(LogRow, "restored", tr("Restored")),
    ]


def _build(form: Form, study: Lens) -> None:
    add_tie_rows(form, study)
    rows = study.field("data")
    sheet = Sheet(
        rows,
        lambda _: _columns(),
        lambda above: LogRow(unit=above[-1].unit if above else ""),
        UP_DOWN_LOG,
        lambda project, table: rows.put(project, log_rows(table)[0]),
    )
    add_table(form, tr("Up/down log"), sheet, most_rows=10)
    form.remark(tr("Give either durations, or dates such as 2024-03-25 14:30."))
    form.line(tr("Watched since"), study.field("since"), tr("the first outage"))
    form.line(tr("Watched until"), study.field("until"), tr("the last date"))
    laws = [(tr(FAMILIES[name].title), name) for name in REPAIR_LAWS]
    form.choice(tr("Repair law"), study.field("law"), [*laws, (tr("The best by AICc"), "best")])
    add_number(form, study, "confidence")


UP_DOWN = Kind(
    "swap-vertical",
    mark("Observed MTBF, MTTR and availability of repairable units, and their repair law."),
    _build,
    chosen_block,
    width=32,
)
