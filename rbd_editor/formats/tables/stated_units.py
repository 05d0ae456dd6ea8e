"""Finds the unit in the heading of a column whose numbers mean nothing without one."""

import contextlib
import re
import unicodedata

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.layout import Choices, Field, name_and_unit
from rbd_editor.formats.tables.numbers import unit_size

_ASIDE = re.compile(r"(?:@|\bat|\bbei)? ?-?\d+ ?(?:° ?C|℃)|(?<=λ)0|\b(?:each|per (?:part|unit))\b")
_MULTIPLIER = re.compile(
    r"[\d%‰千万萬亿億]|mill?ion|mio|billion|thousand|tausend|percent|ppm", re.I
)
_NAMED = re.compile(r"(?<![a-z])(?:fit|fpmh)(?=s?(?![a-z]))", re.I)


def stated_unit(heading: str, field: Field, choices: Choices) -> str:
    """Empty if neither the heading nor the user names one with a time in it.

    No part of a heading that may multiply the numbers is passed over.
    """
    heading = re.sub(r"\( *\)", "", _ASIDE.sub("", heading[:200].replace("_", " "))).strip()
    name, unit = name_and_unit(heading)
    units = [unit]
    if found := _MULTIPLIER.search(name):
        tail = re.sub(r"[(\[（]1(?=/)|[()\[\]（）]", " ", heading[found.start() :]).strip()
        units = (
            []
            if re.search(r"(?:per|pro|je|/|每|[\d ][eE]-?) ?$", name[: found.start()])
            else [tail]
        )
    elif not _MULTIPLIER.search(unit):
        units += _NAMED.findall(unicodedata.normalize("NFKC", heading))
    if stated := next((unit for unit in units if _has_time(unit, field)), ""):
        return stated
    if (chosen := choices.units.get(field.key, "")) and not _has_time(chosen, field):
        known = ", ".join(field.units)
        raise InputError(tr('"{text}" is no unit such as {known}.', text=chosen, known=known))
    return chosen


def _has_time(unit: str, field: Field) -> bool:
    assert field.dimension
    with contextlib.suppress(InputError):
        return unit_size(unit, field.dimension, "h") != unit_size(unit, field.dimension, "d")
    return False
