"""What a kind of table holds, and which of a file's columns is which."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.formats.tables.grids import Cell, Row

# In place of a field's key: a column that goes by its own heading, and one that is left out.
OTHER, IGNORED = "other", "ignore"
_UNITS_AS_HEADINGS = ("fit", "fits", "fpmh")


class AmbiguousTableError(InputError):
    """The user can settle it by a choice of columns."""


class DecimalMarkError(AmbiguousTableError):
    """The user can settle it by naming the decimal mark."""


class SeveralSheetsError(AmbiguousTableError):
    """The user can settle it by naming the sheet."""


class MissingUnitError(AmbiguousTableError):
    """The user can settle it by naming the unit of the field `key`, such as one of `units`."""

    def __init__(self, text: str, key: str = "", units: Sequence[str] = ()) -> None:
        super().__init__(text)
        self.key, self.units = key, units


@dataclass(frozen=True)
class Field:
    """Text unless it has a `dimension`. `label` is marked; `headings` are parted by "|".

    A `required` field needs a column, and a value in every row. One that `repeats` takes that of
    the row above where it is empty, as under a merged cell. `blanks` are more words for no value.
    One with `units` takes no number without a unit, and these are offered for it.
    """

    key: str
    label: str
    headings: str = ""
    dimension: Dimension | None = None
    required: bool = False
    repeats: bool = False
    blanks: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    # Whether each value is a number with the physical unit of its cell, or else of its heading.
    any_unit: bool = False


# From the headings, their keys and the first filled cells of each column, to better keys.
Recogniser = Callable[[Sequence[str], list[str | None], list[list[Cell]]], list[str | None]]


@dataclass(frozen=True)
class Layout:
    """With `others`, which says what they are, every other column of numbers is read too."""

    fields: tuple[Field, ...]
    others: str = ""
    recognise: Recogniser | None = None
    # For headings in several rows. From the rows and the place of the likeliest, to the headings
    # and the place of their last row.
    headings: "Callable[[list[Row], int, Layout], tuple[list[str], int]] | None" = None

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {entry.key: entry for entry in self.fields}

    @cached_property
    def _keys(self) -> dict[str, str]:
        return {
            folded(spelling): entry.key
            for entry in reversed(self.fields)
            for spelling in (entry.key, entry.label, tr(entry.label), *entry.headings.split("|"))
            if spelling
        }

    def key_of(self, heading: str) -> str | None:
        return self._keys.get(folded(heading)) or self._keys.get(folded(name_and_unit(heading)[0]))

    def known_in(self, row: Row) -> int:
        """How many fields have a heading in the row."""
        return len({self.key_of(cell) for cell in row if isinstance(cell, str)} - {None})


@dataclass(frozen=True)
class Choices:
    """What the user has settled. `columns` gives a field's key, OTHER or IGNORED for a column,
    which goes by its heading or its number from 1. `units` are by field, for headings with none."""

    columns: Mapping[str | int, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)


def folded(heading: str) -> str:
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    return re.sub(r"[\s_\-.:*?'\"]+", "", text)


def name_and_unit(heading: str) -> tuple[str, str]:
    """Takes "Rate (1/h)", "Rate [FIT]", "Time in h", "Time / h", "time_h" and "R %"."""
    heading = " ".join(heading[:200].split())
    if heading.casefold() in _UNITS_AS_HEADINGS:
        return heading, heading
    forms = (
        r"(.+?)\s*[(\[（【](.*)[)\]）】]",
        r"(.+?),? in (.+)",
        r"(.+?) (per .+)",
        r"(.+?)[ ,_]*(%|FITs?|FPMH|/.+)",
        r"(.+?)[ ,_]+(h|hrs?|hours?|min|minutes|days?|years?|km|cycles)",
        r"(.+?)[ ,_]*([°º] ?[CFK]|[℃℉]|(?<=[ ,_])(?:deg ?[CF]|kelvin|celsius|fahrenheit|[km]?V))",
        r"(temp\w*?|温度|溫度|stress)[ ,_.]*([CFK])",
    )
    found = next(filter(None, (re.fullmatch(form, heading, re.IGNORECASE) for form in forms)), None)
    return (found[1], found[2].strip()) if found else (heading, "")


def keys_of(headings: Sequence[str], layout: Layout, choices: Choices) -> list[str | None]:
    """The key of each column; None for one that is neither known nor chosen."""
    chosen = {_place(column, headings): key for column, key in choices.columns.items()}
    for key in (key for key in chosen.values() if key not in (*layout.by_key, OTHER, IGNORED)):
        raise InputError(
            with_suggestion(tr('There is no field "{name}".', name=key), key, layout.by_key)
        )
    found = (layout.key_of(heading) for heading in headings)
    # A field that was given a column takes no other.
    return [chosen.get(i, None if key in chosen.values() else key) for i, key in enumerate(found)]


def check_keys(headings: Sequence[str], keys: Sequence[str | None], layout: Layout) -> None:
    for entry in layout.fields:
        rivals = [heading for heading, key in zip(headings, keys, strict=True) if key == entry.key]
        if len(rivals) > 1:
            message = tr(
                'the columns "{a}" and "{b}" could both be "{field}".',
                a=rivals[0],
                b=rivals[1],
                field=entry.key,
            )
            raise AmbiguousTableError(message)
        if entry.required and not rivals:
            message = tr(
                'no column is "{field}". The headings are: {headings}.',
                field=entry.key,
                headings=", ".join(filter(None, (h[:40] for h in headings[:20]))) or tr("none"),
            )
            raise AmbiguousTableError(message)


def _place(column: str | int, headings: Sequence[str]) -> int:
    name = folded(str(column))
    if not isinstance(column, int) and name in (names := [folded(heading) for heading in headings]):
        return names.index(name)
    if name.isdecimal() and 1 <= int(name) <= len(headings):
        return int(name) - 1
    message = tr('there is no column "{name}".', name=column)
    raise InputError(with_suggestion(message, str(column), headings))
