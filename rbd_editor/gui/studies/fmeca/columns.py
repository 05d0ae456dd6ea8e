"""The columns of the worksheet, and the choices of them that fit on a screen."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.design.fmeca.criticality import Fmeca, Mode
from rbd_editor.formats.fmeca.classes import read_class
from rbd_editor.formats.fmeca.layout import COMPUTED, WORKSHEET
from rbd_editor.formats.fmeca.writing import value_of
from rbd_editor.gui.tables.sheet import Column
from rbd_editor.model.studies.fmeca import FailureMode

_EVERY = tuple(key for key in WORKSHEET.by_key if key != "time")
# The first also shows every other column that holds something.
VIEWS = {
    mark("Usual columns"): (
        "item mode cause local_effect system_effect severity_class rate alpha beta criticality "
        "single_point severity occurrence detection rpn detected_by action"
    ),
    mark("Effects"): (
        "item function mode cause local_effect next_effect system_effect severity_class "
        "single_point"
    ),
    mark("Criticality"): (
        "item mode system_effect severity_class quantity rate alpha beta criticality "
        "item_criticality single_point"
    ),
    mark("Risk and actions"): (
        "item mode cause system_effect severity occurrence detection rpn detected_by provisions "
        "action"
    ),
    mark("All columns"): " ".join(_EVERY),
}
_HELP = {
    "item": mark("The name of a block. Any other name is an item with a rate of its own."),
    "severity_class": mark("I catastrophic, II critical, III marginal, IV minor. Or type 1 to 4."),
    "quantity": mark("From the diagram: the units that run, in all copies of its subdiagram."),
    "rate": mark("From the block: one unit's mean rate over the time, with its duty."),
    "alpha": mark("The share of the item's failures that are in this mode. They add up to 1."),
    "beta": mark("The chance that the mode has the effect stated."),
    "criticality": mark("β · α · rate · t, times the quantity."),
    "item_criticality": mark("The sum over the item's modes of this class."),
    "single_point": mark("From the diagram: whether one unit's failure fails the system."),
    "severity": mark("Severity, from 1 to 10, the worst."),
    "occurrence": mark("Occurrence, from 1 to 10, the likeliest."),
    "detection": mark("Detection, from 1 to 10, the hardest to detect."),
    "rpn": mark("Risk priority number: S × O × D."),
}
Naming = Callable[[FailureMode, str], FailureMode]


def keys_in(view: str, result: Fmeca) -> list[str]:
    keys = set(VIEWS[view].split())
    if view == next(iter(VIEWS)):
        keys |= {key for mode in result.modes for key, value in mode.row.__dict__.items() if value}
        keys |= {"quantity" for mode in result.modes if mode.basis.quantity > 1}
    return [key for key in _EVERY if key in keys]


def is_computed(key: str) -> bool:
    return key in (*COMPUTED, "quantity")


def is_prose(key: str) -> bool:
    return not (
        WORKSHEET.by_key[key].dimension or key in (*COMPUTED, "severity_class", "reference")
    )


def columns_of(keys: Sequence[str], named: Naming) -> list[Column]:
    """`named` gives a row to the item of a name."""
    return [_column(key, named) for key in keys]


def _column(key: str, named: Naming) -> Column:
    def put(mode: Mode, value: Any) -> Mode:
        row = mode.row
        if key == "item":
            row = named(row, value)
        elif key == "severity_class":
            row = row.replaced(severity_class=read_class(value))
        elif not (key == "rate" and row.block):
            row = row.changed(**{key: 1 if key == "beta" and value is None else value})
        return replace(mode, row=row)

    field = WORKSHEET.by_key[key]
    is_number = key in COMPUTED and key != "single_point"
    return Column(
        tr(field.label),
        lambda mode: value_of(mode, key),
        None if is_computed(key) else put,
        Dimension.PLAIN if is_number else field.dimension,
        tr(_HELP.get(key, "")),
    )
