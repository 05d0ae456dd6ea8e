"""Checks that a study has the inputs that its method needs, and none that it would ignore."""

from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.studies.base import Study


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
