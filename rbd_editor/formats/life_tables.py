"""Turns the rows of a table into life data."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace

from rbd_editor.common.i18n import tr
from rbd_editor.formats.life_columns import ANSWERS, STATUS_KEYS, STATUS_WORDS, word_of
from rbd_editor.formats.life_layout import LIFE_DATA
from rbd_editor.formats.stress_tables import stress_unit_of
from rbd_editor.formats.tables.layout import AmbiguousTableError, Choices, folded
from rbd_editor.formats.tables.reading import Entry, Rows, naming, read_table
from rbd_editor.lifedata.data import (
    FAILED,
    INTERVAL,
    LEFT_CENSORED,
    SUSPENDED,
    LifeData,
    RowError,
    life_data,
)

_R_INTERVAL_CODES = {"0": SUSPENDED, "1": FAILED, "2": LEFT_CENSORED, "3": INTERVAL}
_NAMES = {"time_upper": math.nan, "count": 1, "stress": math.nan, "mode": ""}


@dataclass(frozen=True, eq=False)
class LifeTable:
    """`entries` are the rows in the plain form, checked: each has a `time` and a `status` (F, S, I
    or L), and perhaps `time_upper`, `count`, `stress` and `mode`.
    `remarks` say how codes were read.
    """

    data: LifeData
    entries: list[Entry]
    remarks: list[str]


def read_life_data(
    path: str | os.PathLike[str],
    time_unit: str | None = None,
    columns: Mapping[str, str | int] | None = None,
) -> LifeData:
    """From CSV, TSV or xlsx. `columns` gives a field's heading, such as {"failed": "Code"}."""
    choices = Choices({heading: key for key, heading in (columns or {}).items()})
    rows = read_table(path, LIFE_DATA, time_unit, choices)
    with naming(path):
        return life_table(rows).data


def life_table(rows: Rows) -> LifeTable:
    """Raises AmbiguousTableError where another choice of columns would settle it."""
    if not (
        "time" in rows.units or rows.units.keys() >= {"start", "time_upper"}
    ) or rows.units.keys() >= {"start", "time", "time_upper"}:
        raise AmbiguousTableError(
            tr('there must be one column "time", or two for the start and end of intervals.')
        )
    remarks: list[str] = []
    entries = _with_statuses(rows, remarks)
    _check_open_ends(entries, rows)
    entries = [_plain(entry, "start" in rows.units) for entry in entries]
    columns = {key: [e.values.get(key, none) for e in entries] for key, none in _NAMES.items()}
    try:
        times, statuses = ([entry.values[key] for entry in entries] for key in ("time", "status"))
        data = replace(life_data(times, statuses, **columns), stress_unit=stress_unit_of(rows))
        return LifeTable(data, entries, remarks)
    except RowError as error:
        raise entries[error.place or 0].fault(error.text) from None


def _with_statuses(rows: Rows, remarks: list[str]) -> list[Entry]:
    keys = [key for key in STATUS_KEYS if key in rows.units]
    if keys == ["failed", "suspended"] and "count" not in rows.units:
        return [part for entry in rows.entries for part in _counted(entry, rows)]
    if len(keys) > 1:
        a, b = (rows.headings.get(key, key) for key in keys[:2])
        raise AmbiguousTableError(
            tr('the columns "{a}" and "{b}" could both be "{field}".', a=a, b=b, field="status")
        )
    if not keys:
        return rows.entries
    key, heading = keys[0], rows.headings.get(keys[0]) or tr("(no heading)")
    words = {text: word_of(text) for text in {e.values.get(key, "") for e in rows.entries} - {""}}
    meanings = _meanings(key, heading, set(words.values()), rows, remarks)
    entries = []
    for entry in rows.entries:
        text = entry.values.get(key, "")
        if text and words[text] not in meanings:
            message = tr(
                '"{text}" in column "{name}" is no status. Write F (failed), S (suspended), '
                "I (interval) or L (left censored).",
                text=text[:40],
                name=heading,
            )
            raise entry.fault(message)
        if not text and words and "start" not in rows.units and "time_upper" not in entry.values:
            raise entry.fault(tr("it has no status. Write F (failed) or S (suspended)."))
        entries.append(_with(entry, status=meanings[words[text]]) if text else entry)
    return entries


def _with(entry: Entry, **values: object) -> Entry:
    return Entry(entry.row, entry.values | values, ())


def _meanings(
    key: str, heading: str, words: set[str], rows: Rows, remarks: list[str]
) -> Mapping[str, str]:
    """Codes count only where the heading, or the user, says which way round they are."""
    if words == {"f"} and key == "suspended":
        raise _either_way(heading, words)
    is_coded = words & {*ANSWERS, "2"} and not words & STATUS_WORDS.keys() - {"f"}
    if not is_coded:
        return STATUS_WORDS
    is_r = folded(heading) in ("status", "event") and key != "suspended"
    if is_r and "3" in words and "time_upper" in rows.units:
        return _R_INTERVAL_CODES
    if {"start", "time_upper"} <= rows.units.keys():
        raise AmbiguousTableError(
            tr(
                'with the codes in column "{name}", the start could be a late entry into '
                "observation, which cannot be fitted. If the rows are intervals, leave it out.",
                name=heading,
            )
        )
    if key == "status" and not (is_r and words <= {"0", "1", "2", "true", "false"}):
        raise _either_way(heading, words)
    if is_r and words <= {"1", "2"} and "2" in words:
        meanings = {"1": SUSPENDED, "2": FAILED}
    else:
        answers = {**ANSWERS, "f": False} if words <= {"t", "f"} else ANSWERS
        meanings = {
            w: FAILED if yes == (key != "suspended") else SUSPENDED for w, yes in answers.items()
        }
    names = {FAILED: tr("failed"), SUSPENDED: tr("suspended")}
    pairs = ", ".join(f"{w} = {names[meanings[w]]}" for w in sorted(words & meanings.keys()))
    remarks.append(tr('Column "{name}" was read as: {pairs}.', name=heading, pairs=pairs))
    return meanings


def _either_way(heading: str, words: set[str]) -> AmbiguousTableError:
    return AmbiguousTableError(
        tr(
            'in column "{name}", the codes ({codes}) could mean failed or suspended. Take it as '
            'the field "failed" if 1 or yes is a failure, or as "suspended" if that is a '
            "suspension; or write F and S.",
            name=heading,
            codes=", ".join(word[:10] for word in sorted(words)[:5]),
        )
    )


def _counted(entry: Entry, rows: Rows) -> list[Entry]:
    """A row with the numbers that failed and were suspended."""
    parts = []
    for key, status in (("failed", FAILED), ("suspended", SUSPENDED)):
        word = word_of(entry.values.get(key, "0"))
        if not word.isdecimal():
            message = tr('"{text}" is not a whole number.', text=entry.values[key][:40])
            raise entry.fault(f"{rows.headings.get(key, key)}: {message}")
        parts += [_with(entry, status=status, count=float(word))] * (word != "0")
    return parts


def _check_open_ends(entries: list[Entry], rows: Rows) -> None:
    """Among intervals, a bare time could be a failure, or the start of one that has no end."""
    if "start" not in rows.units and any("time_upper" in entry.values for entry in entries):
        for entry in (e for e in entries if not e.values.keys() & {"status", "time_upper"}):
            message = tr(
                'it has no end and no status. Add a status, or take "{name}" as the field "start" '
                "if such rows are suspensions.",
                name=rows.headings.get("time", "time"),
            )
            raise AmbiguousTableError(str(entry.fault(message)))


def _plain(entry: Entry, has_start: bool) -> Entry:
    values = entry.values
    status, start, end = values.get("status"), values.get("time"), values.get("time_upper")
    if has_start:
        start, end = values.get("start"), values.get("time", end)
    if start is None and end is None:
        raise entry.fault(tr("it has no time."))
    if has_start and status == SUSPENDED:
        start, end = start if end is None else end, None
    elif status is None or (has_start and status == FAILED):
        if end is None:
            status = status or (SUSPENDED if has_start else FAILED)
        elif start is None:
            status = status or LEFT_CENSORED
        else:
            status = FAILED if start == end else INTERVAL
    if status == INTERVAL and start is None:
        status = LEFT_CENSORED
    if start is None or (status == LEFT_CENSORED and start == 0 and end):
        start, end = end, None
    plain = {"time": start, "status": status}
    if end is not None and (status == INTERVAL or end != start):
        plain["time_upper"] = end
    rest = {key: values[key] for key in ("count", "stress", "mode") if key in values}
    return Entry(entry.row, plain | rest, ())
