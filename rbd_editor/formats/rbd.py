"""The `.rbd` project file."""

import functools
import os
from pathlib import Path
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.records import Record
from rbd_editor.common.validation import quoted
from rbd_editor.formats.files import read_bytes, write_atomically
from rbd_editor.formats.json_text import read_json, write_json
from rbd_editor.lifedata.ties import refit
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import VERSION, Project

_ONE_ENTRY_A_LINE = frozenset(
    {"laws", "shared", "diagrams", "blocks", "links", "common_causes", "notes"}
    | {"stresses", "rules"}
    | {"stocks", "states", "transitions", "studies", "inputs", "items", "data"}
    | {"gates", "events", "places", "arcs", "modes"}
)
_ALWAYS = object()
_IMPLIED = ("component", "state", "place", "transition", "rbd")


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project. Raises InputError, which names the file, the place and the cause."""
    try:
        return from_bytes(read_bytes(Path(path)))
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project. If that fails, InputError says why and the old file is untouched."""
    content = to_bytes(project)
    if len(content) > limits.FILE_BYTES:
        cause = tr("it would pass the limit of {n} MB.", n=limits.FILE_BYTES >> 20)
        raise InputError(tr("{path}: cannot be written: {cause}", path=path, cause=cause))
    write_atomically(Path(path), content)


def from_bytes(content: bytes) -> Project:
    return from_data(read_json(content))


def from_data(data: Any) -> Project:
    if not isinstance(data, dict) or data.get("format") != "rbd":
        raise InputError(tr('this is no RBD Editor project: it lacks "format": "rbd".'))
    check_version(data.get("version"))
    # Lets a text editor check the file as it is typed; it says nothing about the system.
    data.pop("$schema", None)
    # Stated, so that a part built from this project cannot be given another unit unnoticed.
    return refit(parse(Project, {"time_unit": "h", **data}))


def to_bytes(project: Project) -> bytes:
    return (write_json(to_data(project), _ONE_ENTRY_A_LINE) + "\n").encode()


def json_schema() -> dict[str, Any]:
    schema = Project.model_json_schema()
    schema["required"] = ["format", "version", "diagrams"]
    schema["properties"]["$schema"] = {"type": "string"}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def check_version(version: object) -> None:
    if isinstance(version, int | float) and version > VERSION:
        message = tr(
            "the file has format version {found}, and this program reads up to {known}. "
            "Open it with a newer RBD Editor.",
            found=quoted(version),
            known=VERSION,
        )
        raise InputError(message)
    if version != VERSION or isinstance(version, bool):
        raise InputError(
            tr(
                '"version" must be the number {known}, not {found}.',
                known=VERSION,
                found=quoted(version),
            )
        )


def to_data(value: Any) -> Any:
    """Plain data in the file's form: keys in a fixed order, and defaults left out."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, Record):
        if (short := value.short_form()) is not None:
            return to_data(short)
        return keyed_data(value)
    if isinstance(value, tuple):
        return [to_data(entry) for entry in value]
    if isinstance(value, dict):
        return {name: to_data(entry) for name, entry in value.items()}
    return value


def keyed_data(record: Record) -> dict[str, Any]:
    """With its keys, even where a file has a shorter form."""
    fields = record.__dict__
    return {
        key: to_data(fields[name])
        for name, key, default in _keys(type(record))
        if default is _ALWAYS or fields[name] != default
    }


@functools.cache
def _keys(record: type[Record]) -> list[tuple[str, str, object]]:
    """Each field's name, its key in the file, and the value for which it is left out."""
    keys = []
    for name, field in record.model_fields.items():
        says_kind = name in ("kind", "type") and field.default not in _IMPLIED
        identifies = says_kind or name in ("format", "version")
        default = _ALWAYS if identifies or field.is_required() else field.default
        keys.append((name, field.alias or name, default))
    return sorted(keys, key=lambda entry: (entry[0] not in ("id", "kind"), entry[0] in ("x", "y")))
