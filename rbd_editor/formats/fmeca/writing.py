"""A worksheet as a table, with what was worked out beside what was typed."""

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.design.fmeca.criticality import Fmeca, Mode
from rbd_editor.design.fmeca.single_points import SinglePoint
from rbd_editor.formats.fmeca.layout import WORKSHEET
from rbd_editor.formats.tables.writing import Value

_ANSWERS = {
    SinglePoint.YES: mark("Yes"),
    SinglePoint.COMMON_CAUSE: mark("By common cause"),
    SinglePoint.NO: mark("No"),
}


def heading_of(key: str, time_unit: str) -> str:
    field = WORKSHEET.by_key[key]
    unit = {Dimension.RATE: f" (/{time_unit})", Dimension.TIME: f" ({time_unit})", None: ""}
    return tr(field.label) + unit.get(field.dimension, "")


def value_of(mode: Mode, key: str) -> Value:
    """Of any column but the time, which is the same for all."""
    match key:
        case "item":
            return mode.item.name
        case "rate":
            return mode.basis.rate
        case "quantity":
            return mode.basis.quantity
        case "criticality" | "rpn":
            return getattr(mode, key)
        case "item_criticality":
            return mode.item.criticality.get(mode.row.severity_class)
        case "single_point":
            return mode.single_point and tr(_ANSWERS[mode.single_point])
    return getattr(mode.row, key)


def worksheet_values(result: Fmeca) -> list[list[Value]]:
    """Every column, under its heading."""
    keys = list(WORKSHEET.by_key)
    headings: list[Value] = [heading_of(key, result.time_unit) for key in keys]
    rows = ([result.time if k == "time" else value_of(m, k) for k in keys] for m in result.modes)
    return [headings, *rows]
