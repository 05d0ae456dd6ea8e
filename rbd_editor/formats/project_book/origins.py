"""Remembers which cell each value came from, so that an error can name it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.project_book.cells import Numbered

Path = Sequence[str | int]
_IMPLIED_TAGS = ("rbd", "component")


def cell_name(row: int, column: int) -> str:
    """Both count from 1."""
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column)}{row}"


def at_cell(sheet: str, row: int, column: int, cause: str) -> InputError:
    place = tr('sheet "{name}", cell {cell}', name=sheet, cell=cell_name(row, column))
    return InputError(f"{place}: {cause}")


@dataclass(frozen=True, slots=True)
class Origin:
    """`places` has the column of each heading; or, where there is no `row`, its row."""

    sheet: str
    row: int | None
    places: Mapping[str, int]

    def fault(self, heading: str, cause: str) -> InputError:
        """A heading that stands for several columns, or for none, leaves just the row."""
        nearest = heading
        while nearest and nearest not in self.places:
            nearest = nearest.rpartition(".")[0]
        cause = f"{heading}: {cause}" if heading else cause
        if not nearest:
            place = tr('sheet "{name}"', name=self.sheet)
            row = [tr("row {n}", n=self.row)] if self.row else []
            return InputError(f"{', '.join([place, *row])}: {cause}")
        if self.row is None:
            return at_cell(self.sheet, self.places[nearest], 2, cause)
        return at_cell(self.sheet, self.row, self.places[nearest], cause)


@dataclass(frozen=True)
class Spot:
    """A value, which is `holder[key]` unless it is missing."""

    origin: Origin
    heading: str
    holder: Any
    key: str | int

    def fault(self, cause: str) -> InputError:
        return self.origin.fault(self.heading, cause)


class Origins:
    def __init__(self, data: dict[str, Any], origin: Origin) -> None:
        self.data = data
        # Each entry is kept, so that its id stays its own.
        self._by_id = {id(data): (data, origin)}

    def add(self, entry: dict[str, Any], origin: Origin) -> None:
        self._by_id[id(entry)] = entry, origin

    def has(self, entry: object) -> bool:
        """Whether it is a row of a sheet."""
        return id(entry) in self._by_id

    def of(self, entry: dict[str, Any]) -> Origin:
        return self._by_id[id(entry)][1]

    def spot_at(self, path: Path) -> Spot:
        """Follows a validation error's path, in which each kind of thing is one more step."""
        value: Any = self.data
        origin, steps, holder, key = self.of(value), list[str](), None, path[0] if path else ""
        tag = None
        for step in path:
            is_tag, tag = step == tag, None
            if is_tag or not isinstance(value, dict | list):
                continue
            holder, key = value, step
            if isinstance(value, list) and isinstance(step, int):
                steps.append(value.numbers[step] if isinstance(value, Numbered) else str(step + 1))
                value = value[step] if step < len(value) else None
            elif isinstance(value, dict) and (step in value or step not in _IMPLIED_TAGS):
                steps.append(str(step))
                value = value.get(step)
            if isinstance(value, dict) and value is not holder:
                tag = value.get("kind", value.get("type"))
                if self.has(value):
                    origin, steps = self.of(value), []
        return Spot(origin, ".".join(steps), holder, key)
