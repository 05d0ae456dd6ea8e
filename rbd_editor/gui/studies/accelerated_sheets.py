"""The tables of an accelerated test. An imported one brings the unit of its stresses."""

from collections.abc import Sequence
from dataclasses import replace

from rbd_editor.common.i18n import tr
from rbd_editor.formats.stress_tables import KNOWN_LIVES, stress_unit_of
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.gui.studies.life_sheet import life_sheet
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.lifedata.accelerated.relations import CELSIUS, Relation, temperature_scale
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy, KnownLife
from rbd_editor.present.quantities import with_unit


def data_sheet(study: Lens) -> Sheet:
    order = "stress", "time", "status", "count", "time_upper", "mode"
    return _with_stress_unit(life_sheet(study.field("data"), order), study)


def lives_sheet(study: Lens) -> Sheet:
    rows = study.field("lives")

    def take(project: Project, table: Rows) -> Project:
        return rows.put(project, tuple(map(_known_life, table.entries)))

    columns = [field_column(KnownLife, name) for name in ("stress", "life")]
    sheet = Sheet(rows, lambda _: columns, lambda _: KnownLife(), KNOWN_LIVES, take)
    return _with_stress_unit(sheet, study)


def _known_life(entry: Entry) -> KnownLife:
    try:
        return KnownLife(**entry.values)
    except ValueError:
        value = f"{entry.values['life']:g}"
        raise entry.fault(
            tr("a life must be a number above 0, not {value}.", value=value)
        ) from None


def _with_stress_unit(sheet: Sheet, study: Lens) -> Sheet:
    """The stress is the sheet's first column."""

    def columns(project: Project) -> Sequence[Column]:
        now, (stress, *others) = study.get(project), sheet.columns(project)
        unit = now.stress_unit or CELSIUS * (now.relation == "arrhenius")
        return replace(stress, label=with_unit(stress.label, unit)), *others

    def take(project: Project, table: Rows) -> Project:
        assert sheet.take
        now = study.get(project := sheet.take(project, table))
        if not now.is_from_lives and now.mode not in {row.mode for row in now.data}:
            now = now.replaced(mode=None)
        new = _in_unit(now, stress_unit_of(table)[:20])
        remark = tr(
            "The relation is now inverse power, as this is no temperature. Check the use stress."
        )
        if new.relation != now.relation and remark not in table.remarks:
            table.remarks.append(remark)
        return study.put(project, new)

    return replace(sheet, columns=columns, take=take)


def _in_unit(study: AcceleratedStudy, unit: str) -> AcceleratedStudy:
    """The use temperature, and those in the other table, stay as warm as they were."""
    if not unit:
        return study
    old, new = temperature_scale(study.stress_unit), temperature_scale(unit)
    if study.relation != "arrhenius" or not old or not new:
        return study.changed(stress_unit=unit, relation=study.relation if new else "inverse_power")

    def converted(stress: float) -> float:
        return Relation(study.relation, new).from_scale(stress, old)

    other = "data" if study.is_from_lives else "lives"
    rows = tuple(
        row if row.stress is None else row.changed(stress=converted(row.stress))
        for row in getattr(study, other)
    )
    return study.changed(stress_unit=new, use=converted(study.use), **{other: rows})
