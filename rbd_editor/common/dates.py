"""Reads dates and times as logs have them, and never guesses which is the day."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, timedelta

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

_FORM = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[-/.年])(?P<b>\d{1,2})[-/.月](?P<c>\d{1,4})日?"
    r"(?:[t,\s]*(?P<noon>上午|下午)?\s*(?<!\d)(?P<hour>\d{1,2}):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d(?:\.\d+)?))?\s*(?P<half>am|pm)?\s*(?P<zone>z|[-+]\d\d:?\d\d)?)?"
)


def _parts(text: str) -> re.Match[str] | None:
    return _FORM.fullmatch(unicodedata.normalize("NFKC", text[:60]).strip().casefold())


def is_date(text: str) -> bool:
    return _parts(text) is not None


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """As far as dates such as 25/3/2024 tell. Raises InputError if they disagree."""
    found = {
        int(parts["a"]) > 12
        for parts in filter(None, map(_parts, texts))
        if len(parts["c"]) == 4
        and len(parts["a"]) < 3
        and max(int(parts["a"]), int(parts["b"])) > 12
    }
    if len(found) > 1:
        raise InputError(tr("some dates have the day first, and some the month."))
    return found.pop() if found else None


def read_date(text: str, day_first: bool | None = None) -> datetime:
    """One with an offset comes in UTC. A date with points has its day first."""
    wrong = InputError(
        tr('"{text}" is no date. Write it as 2024-03-25 14:30.', text=text.strip()[:40])
    )
    if not (parts := _parts(text)) or sorted(len(parts[k]) > 2 for k in "ac") != [False, True]:
        raise wrong
    year, month, day = (int(parts[key]) for key in "abc")
    if len(parts["c"]) > 2:
        day_first = day_comes_first([text]) if day_first is None else day_first
        if day_first is None and parts["mark"] != "." and year != month:
            message = tr(
                'in "{text}", the day could be first or second. Write it as 2024-03-25 14:30.',
                text=text.strip(),
            )
            raise InputError(message)
        year, month, day = (day, year, month) if day_first is False else (day, month, year)
    hour, minute = int(parts["hour"] or 0), int(parts["minute"] or 0)
    seconds, half = float(parts["second"] or 0), parts["half"] or parts["noon"]
    if (
        year < 1000
        or minute > 59
        or seconds >= 61
        or (hour, minute) > (12 if half else 24, 59 * bool(half))
    ):
        raise wrong
    hour = hour % 12 + 12 * (half in ("pm", "下午")) if half else hour
    if (zone := parts["zone"] or "z") != "z":
        minute -= int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[-2:]))
    try:
        return datetime(year, month, day) + timedelta(hours=hour, minutes=minute, seconds=seconds)
    except (ValueError, OverflowError):
        raise wrong from None


def date_text(moment: datetime) -> str:
    return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")
