"""Validates plain data as a record, and says where and why it is wrong in the user's terms."""

from collections.abc import Iterable
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.records import Record
from rbd_editor.common.validation import reason
from rbd_editor.laws.catalogue import LAWS, NAMED
from rbd_editor.model.blocks import BLOCKS, SharedItem, StandbyUnit
from rbd_editor.model.diagram import CommonCause, Diagram, Link, Note, Place
from rbd_editor.model.diagram_types import DIAGRAMS
from rbd_editor.model.fault_tree import FaultTree, WrittenTree
from rbd_editor.model.gates import EVENTS
from rbd_editor.model.law_holders import LAW_KEYS
from rbd_editor.model.maintenance import Maintenance, Stock
from rbd_editor.model.markov import State
from rbd_editor.model.petri import PetriFile, PetriNet, arc_name
from rbd_editor.model.project import Baseline
from rbd_editor.model.settings import ReportSettings, Sweep
from rbd_editor.model.studies.catalogue import STUDIES
from rbd_editor.model.studies.choosing import LoosePart

_Record = TypeVar("_Record", bound=Record)
_MOST_SHOWN = 5
_TAGGED = ("blocks", "events", "laws", "parts", "diagrams")
_AS_WRITTEN: dict[type[Record], type[Record]] = {FaultTree: WrittenTree, PetriNet: PetriFile}
_RECORD_UNDER: dict[str, type[Record]] = {
    "diagrams": Diagram,
    "states": State,
    "maintenance": Maintenance,
    "stocks": Stock,
    "links": Link,
    "notes": Note,
    "common_causes": CommonCause,
    "units": StandbyUnit,
    "components": LoosePart,
    "shared": SharedItem,
    "baseline": Baseline,
    "sweep": Sweep,
    "report": ReportSettings,
    "start": Place,
    "end": Place,
}


def parse(record: type[_Record], data: Any) -> _Record:
    try:
        return record.model_validate(data)
    except ValidationError as failure:
        errors = root_causes(failure.errors(include_url=False))
        lines = [_describe(record, data, error) for error in errors[:_MOST_SHOWN]]
        if more := len(errors[_MOST_SHOWN:]):
            lines.append(tr_n("There is {n} more error.", "There are {n} more errors.", more))
        raise InputError("\n".join(lines)) from None


def root_causes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """Leave out a key that is missing beside a misspelt one, and a list emptied by its errors."""
    misspelt_in = {error["loc"][:-1] for error in errors if error["type"] == "extra_forbidden"}
    return [
        error
        for error in errors
        if not (error["type"] == "missing" and error["loc"][:-1] in misspelt_in)
        and not (error["type"] == "too_short" and error["input"])
    ]


def _describe(record: type[Record], data: Any, error: ErrorDetails) -> str:
    place, why = place_and_reason(record, data, error)
    return f"{', '.join(place)}: {why}" if place else why


def place_and_reason(record: type[Record], data: Any, error: ErrorDetails) -> tuple[list[str], str]:
    place, record = _locate(record, data, error["loc"])
    is_study = error["loc"][-2:-1] == ("studies",)
    if error["type"] == "extra_forbidden":
        key = place.pop()
        why = with_suggestion(tr('unknown key "{key}".', key=key), key, _keys_of(record))
    elif error["type"] == "union_tag_invalid" and "'markov'" in error["ctx"]["expected_tags"]:
        name = error["ctx"]["tag"]
        why = with_suggestion(tr('unknown type "{name}".', name=name[:60]), name, DIAGRAMS)
    elif error["type"] == "union_tag_invalid":
        kind = error["ctx"]["tag"]
        kinds: Iterable[str] = LAWS if NAMED in error["ctx"]["expected_tags"] else BLOCKS
        kinds = STUDIES if is_study else EVENTS if error["loc"][-2:-1] == ("events",) else kinds
        why = with_suggestion(tr('unknown kind "{kind}".', kind=kind[:60]), kind, kinds)
    elif error["type"] == "union_tag_not_found" and is_study:
        why = tr('must be an object with a "kind": {kinds}.', kinds=", ".join(STUDIES))
    elif error["type"] == "union_tag_not_found":
        why = tr('must be the name of a law, or an object with a "kind" and its parameters.')
    else:
        why = reason(error)
    return place, why


def _locate(
    record: type[Record], data: Any, path: tuple[int | str, ...]
) -> tuple[list[str], type[Record]]:
    """Follow pydantic's path through the data. Returns its steps, and the last record on it."""
    place: list[str] = []
    container = ""
    tag_is_next = is_study = False
    for step in path:
        if tag_is_next:
            record = (STUDIES if is_study else BLOCKS | EVENTS | LAWS | DIAGRAMS).get(
                str(step), record
            )
            tag_is_next, is_study, container = False, False, ""
            continue
        data = _child(data, step)
        record = _AS_WRITTEN.get(record, record)
        if isinstance(step, int) or container in ("laws", "shared", "stocks"):
            place[-1] = _entry_name(container, step, data)
            is_study = container == "studies"
            tag_is_next = is_study or container in _TAGGED
            container = ""
        else:
            container = step
            place.append(step)
            tag_is_next = step in (*LAW_KEYS, "stress", "strength")
            if step in _keys_of(record):
                record = _RECORD_UNDER.get(step) or _row_under(record, step)
    return place, record


def _row_under(record: type[Record], key: str) -> type[Record]:
    """The kind of row of a study's table; for any other key, the record itself."""
    field = next((f for name, f in record.model_fields.items() if key in (name, f.alias)), None)
    row, *_ = get_args(field and field.annotation) or [None]
    return row if isinstance(row, type) and issubclass(row, Record) else record


def _keys_of(record: type[Record]) -> list[str]:
    return [field.alias or name for name, field in record.model_fields.items()]


def _child(data: Any, step: int | str) -> Any:
    try:
        return data[step]
    except (LookupError, TypeError):
        return None


def _entry_name(container: str, step: int | str, entry: Any) -> str:
    if container == "shared":
        return tr('shared item "{name}"', name=step)
    if container == "stocks":
        return tr('stock "{name}"', name=step)
    if isinstance(step, str):
        return tr('law "{name}"', name=step)
    if container == "places" and (name := _child(entry, "id")):
        return tr('place "{id}"', id=str(name)[:60])
    if container == "transitions" and (name := _child(entry, "id")):
        return tr('transition "{id}"', id=str(name)[:60])
    if container == "arcs" and all(ends := [_child(entry, key) for key in ("from", "to")]):
        return arc_name(str(ends[0]), str(ends[1]))
    if container == "gates" and (name := _child(entry, "id")):
        return tr('gate "{id}"', id=str(name)[:60])
    if container == "events" and (name := _child(entry, "id")):
        return tr('event "{id}"', id=str(name)[:60])
    name = _child(entry, "id" if container in ("blocks", "states") else "name")
    if container == "states" and name:
        return tr('state "{id}"', id=str(name)[:60])
    if container == "transitions" and all(ends := [_child(entry, key) for key in ("from", "to")]):
        return tr('the transition from "{a}" to "{b}"', a=str(ends[0])[:60], b=str(ends[1])[:60])
    if container == "blocks" and name:
        return tr('block "{id}"', id=str(name)[:60])
    if container == "diagrams" and name:
        return tr('diagram "{name}"', name=str(name)[:60])
    if container == "studies" and name:
        return tr('study "{name}"', name=str(name)[:60])
    if container == "common_causes" and name:
        return tr('common cause "{name}"', name=str(name)[:60])
    if container == "failure_times":
        return tr("failure {n}", n=step + 1)
    if container == "units":
        return tr("unit {n}", n=step + 1)
    return tr("entry {n} of {key}", n=step + 1, key=container)
