"""Reads the log of repairable units, in the shapes in which people keep one."""

import itertools
from collections import defaultdict
from datetime import datetime
from typing import Any

from rbd_editor.common.dates import date_text, day_comes_first, is_date, read_date
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.units import conversion
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.log_layout import IS_UP
from rbd_editor.formats.tables.layout import AmbiguousTableError, folded
from rbd_editor.formats.tables.numbers import NumberReader, decimal_marks, looks_like_number
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.studies.up_down import LogRow

# The years 1982 to 2064.
_SERIAL_DAYS = 30_000, 60_000


def log_rows(table: Rows) -> tuple[tuple[LogRow, ...], list[Entry]]:
    """The rows of a log, and for each the entry of the table that it comes from.

    A table has durations up and down; or the dates of each outage; or a state in each row, with
    its duration or the date on which it began.
    """
    has = table.units.keys()
    # The window exports all five columns, and some are empty.
    filled = {key for entry in table.entries for key in entry.values}
    if has >= {"failed", "restored"} and ("failed" in filled or not filled & {"up", "down"}):
        is_clock = all(looks_like_number(e.values.get("failed", "")) for e in table.entries)
        entries = _clocked(table) if is_clock else _dated(table.entries, ("failed", "restored"))
    elif "down" in has and "up" in has:
        entries = [
            _entry(e, up=e.values.get("up"), down=e.values.get("down")) for e in table.entries
        ]
    elif has >= {"state", "duration"}:
        entries = _paired([_spell(entry) for entry in table.entries])
    elif has >= {"state", "date"}:
        entries = _between_changes(_dated(table.entries, ("date",)), table.time_unit)
    else:
        raise AmbiguousTableError(
            tr(
                'a log needs the columns "up" and "down", "failed" and "restored", "state" and '
                '"duration", or "state" and "date".'
            )
        )
    return tuple(map(_row, entries)), entries


def _entry(source: Entry, **values: Any) -> Entry:
    return Entry(source.row, {"unit": source.values.get("unit", ""), **values}, ())


def _row(entry: Entry) -> LogRow:
    try:
        return LogRow(**{k: v for k, v in entry.values.items() if k in LogRow.model_fields})
    except ValueError as error:
        raise entry.fault(why_refused(error)) from None


def _dated(entries: list[Entry], keys: tuple[str, ...]) -> list[Entry]:
    order = day_comes_first(entry.values.get(key, "") for entry in entries for key in keys)

    def read(entry: Entry, key: str) -> str:
        text = entry.values.get(key, "")
        try:
            is_blank = not is_date(text) and folded(text) in ("", "–", "—", "n/a", "na")
            return "" if is_blank else date_text(read_date(text, order))
        except ValueError as error:
            raise entry.fault(str(error)) from None

    return [
        _entry(
            entry, state=entry.values.get("state", ""), **{key: read(entry, key) for key in keys}
        )
        for entry in entries
    ]


def _clocked(table: Rows) -> list[Entry]:
    """Readings of a clock that stood at 0 when each unit started."""
    keys, last, entries = ("failed", "restored"), dict[str, float](), list[Entry]()
    marks = decimal_marks([entry.values.get(key, "") for entry in table.entries for key in keys])
    point = marks.pop() if len(marks) == 1 else None
    readers = [NumberReader(Dimension.TIME, table.units[k], table.time_unit, point) for k in keys]
    for entry in table.entries:
        if "restored" not in entry.values:
            raise entry.fault(tr("it has no time of restoration."))
        try:
            failed, restored = (
                read(entry.values[k]) for k, read in zip(keys, readers, strict=True)
            )
        except InputError as error:
            raise entry.fault(str(error)) from None
        if not (table.units["failed"] or entries) and _SERIAL_DAYS[0] < failed < _SERIAL_DAYS[1]:
            text = tr(
                "the numbers could be a spreadsheet's dates or the readings of a clock. Format "
                'them as dates, or give their unit in the headings, as in "Failed (h)".'
            )
            raise entry.fault(text)
        before = last.get(unit := entry.values.get("unit", ""), 0)
        if not before <= failed <= restored:
            raise entry.fault(tr("the times of a unit must not go backwards."))
        entries.append(_entry(entry, up=failed - before, down=restored - failed))
        last[unit] = restored
    if (remark := tr("The numbers were read as times since the start.")) not in table.remarks:
        table.remarks.append(remark)
    return entries


def _is_up(entry: Entry) -> bool:
    if (is_up := IS_UP.get(folded(text := entry.values.get("state", "")))) is None:
        raise entry.fault(tr('"{text}" is no state. Write up or down.', text=text[:40]))
    return is_up


def _spell(entry: Entry) -> Entry:
    if "duration" not in entry.values:
        raise entry.fault(tr("it has no duration."))
    return _entry(entry, **{"up" if _is_up(entry) else "down": entry.values["duration"]})


def _between_changes(events: list[Entry], unit: str) -> list[Entry]:
    """A state that is logged again changes nothing, but the last such row ends the watch."""
    if not (size := conversion("s", unit)):
        raise InputError(tr('dates cannot be turned into "{unit}". Give durations.', unit=unit))
    by_unit, spells = defaultdict(list), []
    for event in events:
        if not event.values["date"]:
            raise event.fault(tr("it has no date."))
        by_unit[event.values["unit"]].append(event)
    for own in by_unit.values():
        own.sort(key=lambda event: event.values["date"])
        changes = [next(run) for _, run in itertools.groupby(own, _is_up)]
        if not _is_up(last := changes[-1]):
            text = tr(
                'the unit is never restored. For that, use the columns "failed" and "restored".'
            )
            raise last.fault(text)
        for first, second in itertools.pairwise([*changes, own[-1]]):
            start, end = (datetime.fromisoformat(e.values["date"]) for e in (first, second))
            length = (end - start).total_seconds() / float(1 / size)
            spells.append(_entry(first, **{"up" if _is_up(first) else "down": length}))
    return _paired(spells)


def _paired(spells: list[Entry]) -> list[Entry]:
    """A spell down joins the row of the spell up before it, and like spells in a row are one."""
    rows: list[Entry] = []
    last: dict[str, dict[str, Any]] = {}
    for spell in spells:
        key, row = "up" if "up" in spell.values else "down", last.get(spell.values["unit"])
        if row is None or (key == "up" and "down" in row):
            rows.append(spell)
            last[spell.values["unit"]] = spell.values
        else:
            row[key] = row.get(key, 0) + spell.values[key]
    return rows
