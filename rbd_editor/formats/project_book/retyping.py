"""A cell does not say what it is meant to be. Where the project refuses one, it is read again
as the number, truth value, list or name that is wanted there."""

from typing import Any

from pydantic_core import ErrorDetails

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.formats.project_book.cells import compound_of
from rbd_editor.formats.project_book.origins import Spot
from rbd_editor.formats.tables.numbers import NumberReader

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "x", "1", "wahr", "ja", "是", "真"), True),
    **dict.fromkeys(("false", "no", "n", "0", "falsch", "nein", "否", "假"), False),
}


def retype(spot: Spot, error: ErrorDetails) -> bool:
    """Returns whether the value has changed. Raises InputError for one that will not do."""
    value = error["input"]
    if not isinstance(value, str | int | float) or isinstance(value, bool):
        return False
    try:
        new = _as_wanted(str(value), error["type"], isinstance(value, str))
    except InputError as cause:
        raise spot.fault(str(cause)) from None
    if new is not None:
        spot.holder[spot.key] = new
    return new is not None


def _as_wanted(text: str, wanted: str, is_text: bool) -> Any:
    if wanted == "bool_type":
        if text.casefold() not in _TRUTHS:
            raise InputError(tr('must be TRUE or FALSE, not "{text}".', text=text[:40]))
        return _TRUTHS[text.casefold()]
    if wanted in ("float_type", "int_type") and is_text:
        return _number(text)
    if wanted == "tuple_type" or (wanted in ("dict_type", "model_type") and text[:1] == "{"):
        return compound_of(text)
    # A law whose name is a number.
    return text if wanted == "union_tag_not_found" and not is_text else None


def _number(text: str) -> float:
    if text.isascii() and text.isdecimal() and len(text) < 30:
        return int(text)
    number = NumberReader(Dimension.PLAIN, "", "h", None)(text.removesuffix("%").strip())
    return float(f"{number / 100:.15g}") if text.endswith("%") else number
