"""The sheet of failures and suspensions."""

from collections.abc import Sequence
from dataclasses import replace

from rbd_editor.common.i18n import tr
from rbd_editor.formats.life_columns import STATUS_WORDS, word_of
from rbd_editor.formats.life_layout import LIFE_DATA
from rbd_editor.formats.life_tables import life_table
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_data import LifeRow

_ORDER = ("time", "status", "count", "time_upper", "mode", "stress")


def life_sheet(rows: Lens, order: Sequence[str] = _ORDER) -> Sheet:
    """`rows` reads a tuple of `LifeRow`, and `order` names the columns."""

    def take(project: Project, table: Rows) -> Project:
        found = life_table(table)
        table.remarks.extend(set(found.remarks) - set(table.remarks))
        return rows.put(project, tuple(LifeRow(**entry.values) for entry in found.entries))

    columns = _columns()
    return Sheet(rows, lambda _: [columns[n] for n in order], lambda _: LifeRow(), LIFE_DATA, take)


def _columns() -> dict[str, Column]:
    numbers = {name: field_column(LifeRow, name) for name in LifeRow.described_fields()}
    statuses = tr(
        "F: failed at that time. S: suspended, still working. I: failed between Time and Until. "
        "L: failed before that time."
    )
    return numbers | {
        "status": Column(tr("Status"), lambda row: row.status, _with_status, help=statuses),
        "count": replace(numbers["count"], put=_with_count),
        "time_upper": replace(numbers["time_upper"], put=_with_end),
        "mode": field_column(LifeRow, "mode", tr("Mode")),
    }


def _with_status(row: LifeRow, text: str) -> LifeRow:
    if not (status := STATUS_WORDS.get(word_of(text or "F"))):
        raise ValueError(tr("write F (failed), S (suspended), I (interval) or L (left censored)."))
    return row.changed(status=status)


def _with_count(row: LifeRow, count: float | None) -> LifeRow:
    return row.changed(count=1 if count is None else count)


def _with_end(row: LifeRow, end: float | None) -> LifeRow:
    """A failure that is given an end becomes an interval."""
    is_interval = end is not None and end != row.time and row.status == "F"
    return row.changed(time_upper=end, status="I" if is_interval else row.status)
