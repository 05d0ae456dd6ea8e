"""The inputs of a derating study."""

from collections.abc import Sequence
from typing import Any

from rbd_editor.common.entry import read_number
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.measures import converted, split_measure, unit_named
from rbd_editor.common.numbers import format_number
from rbd_editor.formats.derating.layout import RULES, STRESSES
from rbd_editor.formats.derating.rows import Measure, limit_keys, rules_of, stresses_of
from rbd_editor.formats.tables.writing import Value
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.rows import add_diagram_row, add_number
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Column, Sheet, field_column
from rbd_editor.model.lenses import Lens
from rbd_editor.model.studies.derating import DeratingRule, Stress


def _start(document: Document) -> dict[str, Any]:
    chosen = document.diagram.pick(document.selection.nodes)
    stresses = [Stress(part=block.label) for block in chosen if block.can_fail]
    return {"diagram": document.diagram.name, "limit": 0.8, "margin": 20, "stresses": stresses}


def _build(form: Form, study: Lens) -> None:
    stresses, rules = study.field("stresses"), study.field("rules")
    sheet = Sheet(
        stresses,
        lambda _: _stress_columns(),
        _new_stress,
        STRESSES,
        lambda project, table: stresses.put(project, stresses_of(table)),
    )
    add_table(form, tr("Stresses"), sheet, most_rows=9)
    form.heading(tr("Limits"))
    add_number(form, study, "limit", tr("none: the rating"))
    add_number(form, study, "margin", tr("none: the rating"))
    form.remark(tr("These hold where neither the row nor a rule below gives one."))
    sheet = Sheet(
        rules,
        lambda _: [
            *_naming_columns(DeratingRule),
            *(field_column(DeratingRule, name) for name in ("limit", "margin")),
        ],
        lambda _: DeratingRule(),
        RULES,
        lambda project, table: rules.put(project, rules_of(table)),
    )
    add_table(form, tr("Derating rules"), sheet, most_rows=5)
    add_diagram_row(form, study, optional=True)
    shown = (tr("Marks blocks named as an offending part"), True), (tr("Marks nothing"), False)
    form.choice(tr("Canvas"), study.field("on_canvas"), shown)


def _new_stress(above: Sequence[Stress]) -> Stress:
    return Stress(part=above[-1].part, part_type=above[-1].part_type) if above else Stress()


def _naming_columns(row: type[Stress | DeratingRule]) -> list[Column]:
    return [field_column(row, "part_type", tr("Type")), field_column(row, "stress", tr("Stress"))]


def _stress_columns() -> list[Column]:
    return [
        field_column(Stress, "part", tr("Part")),
        *_naming_columns(Stress),
        _level_column("applied", tr("Applied")),
        _level_column("rated", tr("Rated")),
        Column(
            tr("Unit"),
            lambda row: row.unit,
            lambda row, unit: row.changed(unit=unit_named(unit)),
            help=tr("Of both values. Changing it converts nothing."),
        ),
        Column(
            tr("Limit"),
            _limit_of,
            _with_limit,
            help=tr("A share such as 80%, or a value such as 40 V. Empty: by the rules."),
        ),
        field_column(Stress, "margin"),
    ]


def _measure(text: str) -> Measure:
    number, divisor, unit = split_measure(text)
    return read_number(number).value / divisor, unit


def _level_column(name: str, label: str) -> Column:
    """It has no dimension, so that it is given the text with its unit."""

    def put(row: Stress, text: str) -> Stress:
        if not text:
            return row.changed(**{name: None})
        value, typed = _measure(text)
        other = row.rated if name == "applied" else row.applied
        is_free = other is None and row.allowed is None
        unit = unit_named((typed or row.unit) if is_free else (row.unit or typed))
        return row.changed(**{name: converted(value, typed, unit)}, unit=unit)

    help_ = tr("A number, or one with a unit such as 250 mW, which is converted.")
    return Column(label, lambda row: getattr(row, name), put, help=help_)


def _limit_of(row: Stress) -> Value:
    if row.limit is None and row.allowed is not None:
        return f"{format_number(row.allowed, 15)} {row.unit}"
    return row.limit


def _with_limit(row: Stress, text: str) -> Stress:
    keys = limit_keys(_measure(text), row.unit) if text else {}
    return row.changed(**{"limit": None, "allowed": None} | keys)


DERATING = Kind(
    "gauge",
    mark("Each stress on a part, against its rating and your derating limit."),
    _build,
    _start,
    width=40,
)
