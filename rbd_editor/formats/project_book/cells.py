"""An entry of a file as the cells of one row, and back.

A nested value has the path to it as its heading: `life.shape`, `units.2.life`. A list of names is
one cell, with commas. Whatever a cell could not hold as it is, is written as JSON.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.json_text import read_json
from rbd_editor.formats.tables.writing import LONGEST_CELL, Value

NOTHING = "(none)"
FORMULA_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
# The keys under these are the user's own words.
_FREE_KEYS = ("uses",)
_MOST_SPREAD = 8
_KEY = re.compile(r"[a-z][a-z_0-9]*")
_FREE_KEY = re.compile(r"[^\W\d_](?:[\w ]*\w)?")
# A spreadsheet would drop these, or read them as something else.
_FRAGILE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_COMMAS = re.compile(r"[,，、\n]")
# Text that is too long for a cell goes on under `inputs#2`.
_CONTINUED = "#"


def cells_of(entry: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Value]]:
    for key, value in entry.items():
        heading = prefix + key
        if inner := _spread(key, value):
            yield from cells_of(inner, f"{heading}.")
        elif isinstance(cell := _cell(value), str) and len(cell) > LONGEST_CELL // 2:
            text, size = cell if cell[0] in '["{' else _json(value), LONGEST_CELL // 2
            for number, start in enumerate(range(0, len(text), size), 1):
                yield heading + f"{_CONTINUED}{number}" * (number > 1), text[start : start + size]
        else:
            yield heading, cell


def _spread(key: str, value: Any) -> Mapping[str, Any] | None:
    """The parts of a value that gets a column for each."""
    if isinstance(value, dict):
        usable = _FREE_KEY if key in _FREE_KEYS else _KEY
        return value if len(value) < 30 and all(map(usable.fullmatch, value)) else None
    is_short = isinstance(value, list) and len(value) <= _MOST_SPREAD
    if is_short and any(isinstance(entry, dict) for entry in value):
        return {str(number): entry for number, entry in enumerate(value, 1)}
    return None


def _cell(value: Any) -> Value:
    if value is None:
        return NOTHING
    if isinstance(value, str):
        return value if _is_plain(value) else _json(value)
    if isinstance(value, int) and abs(value) > 2**53:
        return str(value)
    if isinstance(value, int | float):
        return value
    is_names = isinstance(value, list) and all(
        isinstance(name, str) and _is_plain(name) and not _COMMAS.search(name) for name in value
    )
    return ", ".join(value) if is_names and value and value[0][0] not in "[{" else _json(value)


def _is_plain(text: str) -> bool:
    is_special = text in ("", NOTHING, *FORMULA_ERRORS) or text[0] == '"'
    return not (is_special or text != text.strip() or _FRAGILE.search(text))


def _json(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return _FRAGILE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def heading_of(text: str) -> str:
    """As it would have been written, whatever its case and spacing."""
    steps = [step.strip() for step in text.split(".")]
    return ".".join(
        step if before.casefold() in _FREE_KEYS else re.sub(r"[\s-]+", "_", step.casefold())
        for before, step in zip(["", *steps], steps, strict=False)
    )


class ClashError(InputError):
    def __init__(self, heading: str, other: str) -> None:
        message = tr('fill in either "{a}" or the columns "{a}.…", not both.', a=other)
        super().__init__(message)
        self.heading = heading


def entry_of(cells: Mapping[str, str | float]) -> dict[str, Any]:
    """Lists and numbers that are written as text stay text: see `retyping`."""
    entry: dict[str, Any] = {}
    for heading, cell in cells.items():
        if _CONTINUED in heading and heading.partition(_CONTINUED)[0] in cells:
            continue
        number = 2
        while (rest := cells.get(f"{heading}{_CONTINUED}{number}")) is not None:
            cell, number = f"{cell}{rest}", number + 1
        *path, key = heading.split(".")
        holder = entry
        for depth, step in enumerate(path, 1):
            if not isinstance(holder := holder.setdefault(step, {}), dict):
                raise ClashError(heading, ".".join(path[:depth]))
        if key in holder:
            raise ClashError(heading, heading)
        holder[key] = _value(cell, key)
    return {key: _with_lists(value) for key, value in entry.items()}


def _value(cell: str | float, key: str) -> Any:
    if not isinstance(cell, str):
        return int(cell) if cell.is_integer() and abs(cell) <= 2**53 else cell
    if (text := cell.strip()) == NOTHING:
        return None
    if text[0] == text[-1] == '"':
        try:
            return json.loads(text)
        except ValueError:
            return text
    return heading_of(text) if key in ("kind", "type") else text


class Numbered(list[Any]):
    """A list from numbered columns, some of which may have been emptied."""

    numbers: list[str]


def _with_lists(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if not all(key.isdecimal() and len(key) < 6 for key in value):
        return {key: _with_lists(inner) for key, inner in value.items()}
    numbers = sorted(value, key=int)
    entries = Numbered(_with_lists(value[number]) for number in numbers)
    entries.numbers = numbers
    return entries


def compound_of(text: str) -> Any:
    """The list or object in one cell."""
    if text[:1] in "[{":
        return read_json(text.encode())
    return [name.strip() for name in _COMMAS.split(text) if name.strip()]
