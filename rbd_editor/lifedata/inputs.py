"""Checks that a study has the inputs that its method needs, and none that it would ignore."""

from collections.abc import Iterable
from typing import Any, TypeVar

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.parsing import parse
from rbd_editor.model.studies.base import Study

_Study = TypeVar("_Study", bound=Study)


def needed(study: Study, key: str) -> Any:
    if (value := getattr(study, key)) is None:
        about = study.described_fields()[key]
        raise InputError(tr('"{key}" is missing. {help}', key=key, help=tr(about.help)))
    return value


def refuse_given(study: Study, keys: str, reason: str) -> None:
    """`keys` are parted by spaces."""
    for key in keys.split():
        if getattr(study, key) != type(study).model_fields[key].default:
            raise InputError(tr('Leave out "{key}". {reason}', key=key, reason=reason))


def study_of(kind: type[_Study], failure_times: Iterable[float] = (), **inputs: object) -> _Study:
    """From a command's or a function's arguments."""
    if rows := [{"time": time} for time in failure_times]:
        inputs["failure_times"] = rows
    return parse(kind, {"name": "-", **inputs})
