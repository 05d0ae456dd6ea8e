"""Reads the log of repairable units, in the shapes in which people keep one."""

import itertools
from collections import defaultdict
from datetime import datetime
from typing import Any

from rbd_editor.common.dates import date_text, day_comes_first, is_date, read_date
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.units import conversion
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.tables.layout import AmbiguousTableError, Field, Layout, folded
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.studies.up_down import LogRow

UP_DOWN_LOG = Layout(
    (
        Field(
            "unit",
            mark("Unit"),
            "unit id|id|name|machine|asset|equipment|tag|serial|serial number|system|item|anlage|"
            "设备|設備|设备编号|設備編號|设备名称|設備名稱|机台|機台|单元|單元",
            repeats=True,
        ),
        Field(
            "up",
            mark("Up"),
            "up time|run time|running time|operating time|operating hours|time to failure|ttf|tbf|"
            "time between failures|laufzeit|运行时间|運行時間|運轉時間|工作时间|工作時間|"
            "故障间隔|故障間隔",
            Dimension.TIME,
        ),
        Field(
            "down",
            mark("Down"),
            "down time|repair time|time to repair|ttr|outage|outage duration|stillstand|"
            "reparaturzeit|停机时长|停機時長|停机时间|停機時間|维修时间|維修時間|修理时间|修理時間",
            Dimension.TIME,
        ),
        Field(
            "failed",
            mark("Failed"),
            "failed at|failure|failure date|failure time|date of failure|down at|down from|stopped|"
            "outage start|start|start time|from|ausfall|故障时间|故障時間|故障日期|发生时间|"
            "發生時間|开始时间|開始時間",
        ),
        Field(
            "restored",
            mark("Restored"),
            "restored at|repaired|repaired at|repair date|date of repair|up at|back in service|"
            "restarted|outage end|end|end time|to|恢复时间|恢復時間|修复时间|修復時間|修复日期|"
            "修復日期|结束时间|結束時間",
        ),
        Field("state", mark("State"), "status|event|zustand|状态|狀態|事件"),
        Field("date", mark("Date"), "time|timestamp|date time|date/time|datum|日期|时间|時間"),
        Field(
            "duration",
            mark("Duration"),
            "length|hours|dauer|时长|時長|持续时间|持續時間",
            Dimension.TIME,
        ),
    )
)
_WORDS = {
    True: "up|u|on|run|running|working|ok|restored|repaired|start|started|运行|運行|運轉|"
    "正常|恢复|恢復",
    False: "down|d|off|failed|failure|fault|stop|stopped|repair|outage|故障|停机|停機|维修|維修",
}
_IS_UP = {word: is_up for is_up, words in _WORDS.items() for word in words.split("|")}


def log_rows(table: Rows) -> tuple[tuple[LogRow, ...], list[Entry]]:
    """The rows of a log, and for each the entry of the table that it comes from.

    A table has durations up and down; or the dates of each outage; or a state in each row, with
    its duration or the date on which it began.
    """
    has = table.units.keys()
    # The window exports all five columns, and some are empty.
    filled = {key for entry in table.entries for key in entry.values}
    if has >= {"failed", "restored"} and ("failed" in filled or not filled & {"up", "down"}):
        entries = _dated(table.entries, ("failed", "restored"))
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


def _is_up(entry: Entry) -> bool:
    if (is_up := _IS_UP.get(folded(text := entry.values.get("state", "")))) is None:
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
