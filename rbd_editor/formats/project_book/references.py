"""Finds the cell with a name that leads nowhere. The project itself says only that there is one."""

from collections.abc import Collection, Iterator
from typing import Any

from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.formats.project_book.origins import Origins
from rbd_editor.model.diagram import TERMINALS
from rbd_editor.model.law_holders import LAW_KEYS

_Entry = dict[str, Any]
_NAMING_NODES = ("from", "to", "inputs", "members", "top", "down")


def faulty_references(origins: Origins) -> Iterator[InputError]:
    data = origins.data
    diagrams, studies = data.get("diagrams", []), data.get("studies", [])
    yield from _repeated(origins, diagrams, "name")
    yield from _repeated(origins, studies, "name")
    known = {
        **dict.fromkeys((*LAW_KEYS, "parts", "stress", "strength"), data.get("laws", {})),
        "item": data.get("shared", {}),
        "stock": data.get("stocks", {}),
        "diagram": [str(diagram.get("name", "System")) for diagram in diagrams],
    }
    for key in ("laws", "shared", "stocks"):
        for entry in data.get(key, {}).values():
            yield from _unknown(origins, entry, known)
    for study in studies:
        yield from _unknown(origins, study, {"diagram": known["diagram"]})
    for diagram in diagrams:
        lists = (rows for rows in diagram.values() if isinstance(rows, list))
        rows = [row for rows in lists for row in rows if origins.has(row)]
        yield from _repeated(origins, rows, "id")
        ids = {str(row["id"]) for row in rows if "id" in row}
        ids.update(TERMINALS if diagram.get("type", "rbd") == "rbd" else ())
        for entry in (diagram, *rows):
            yield from _unknown(origins, entry, known | dict.fromkeys(_NAMING_NODES, ids))


def _repeated(origins: Origins, entries: list[_Entry], key: str) -> Iterator[InputError]:
    first: dict[str, _Entry] = {}
    for entry in (entry for entry in entries if key in entry):
        if (other := first.setdefault(str(entry[key]), entry)) is not entry:
            earlier = origins.of(other)
            cause = tr(
                '"{name}" is already in row {n} of the sheet "{sheet}".',
                name=entry[key],
                n=earlier.row,
                sheet=earlier.sheet,
            )
            yield origins.of(entry).fault(key, cause)


def _unknown(
    origins: Origins, entry: Any, known: dict[str, Collection[str]]
) -> Iterator[InputError]:
    def within(value: Any, key: str, heading: str) -> Iterator[InputError]:
        if isinstance(value, dict) and (value is entry or not origins.has(value)):
            for name, inner in value.items():
                yield from within(inner, name, f"{heading}.{name}".lstrip("."))
        elif isinstance(value, list):
            for number, inner in enumerate(value, 1):
                yield from within(inner, key, f"{heading}.{number}")
        elif isinstance(value, str | int) and key in known and str(value) not in known[key]:
            cause = tr('nothing goes by the name "{name}".', name=value)
            yield origins.of(entry).fault(heading, with_suggestion(cause, str(value), known[key]))

    if origins.has(entry):
        yield from within(entry, "", "")
