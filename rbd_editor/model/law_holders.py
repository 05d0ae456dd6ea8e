"""Finds and changes the laws that a block, a standby unit, a shared item or a stock holds."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Standby

LawChange = Callable[[Law | str], Law | str]
_Holder = TypeVar("_Holder", bound=Record)
LAW_KEYS = ("life", "dormant", "repair", "delay", "duration", "lead_time")


def _own_laws(fields: dict[str, Any]) -> Iterator[tuple[str, Law | str]]:
    """The "duration" of a life test is a plain number."""
    for key in LAW_KEYS:
        if (law := fields.get(key)) and not isinstance(law, float | int):
            yield key, law


def keyed_laws(holder: Record) -> Iterator[tuple[str, Law | str]]:
    """Each law, with its place for an error message."""
    fields = holder.__dict__
    yield from _own_laws(fields)
    if maintenance := fields.get("maintenance"):
        yield from ((f"maintenance, {key}", law) for key, law in keyed_laws(maintenance))
    for number, part in enumerate(fields.get("components", ()), 1):
        yield f"{tr('part {n}', n=number)}, life", part.life
    if type(holder) is Standby:
        for number, unit in enumerate(holder.units, 1):
            for key, law in keyed_laws(unit):
                yield f"{tr('unit {n}', n=number)}, {key}", law


def laws_of(holder: Record) -> list[Law | str]:
    return [law for _, law in keyed_laws(holder)]


def with_laws_changed(holder: _Holder, change: LawChange) -> _Holder:
    fields = holder.__dict__
    new: dict[str, Any] = {key: change(law) for key, law in _own_laws(fields)}
    if maintenance := fields.get("maintenance"):
        new["maintenance"] = with_laws_changed(maintenance, change)
    if parts := fields.get("components"):
        new["components"] = tuple(with_laws_changed(part, change) for part in parts)
    if isinstance(holder, Standby):
        new["units"] = tuple(with_laws_changed(unit, change) for unit in holder.units)
    return holder if all(new[key] is fields[key] for key in new) else holder.replaced(**new)
