"""Writes a diagram in the format that the file's extension names."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.catalogue import WRITERS, Writer
from rbd_editor.formats.files import write_atomically
from rbd_editor.model.project import Project


def export_file(
    project: Project, path: str | os.PathLike[str], *, diagram: str | None = None
) -> Sequence[str]:
    """Write a diagram for another program. Returns notes on what the format could not hold."""
    written = writer_for(Path(path)).write(project, project.diagram(diagram), Budget())
    write_atomically(Path(path), written.content)
    return written.notes


def writer_for(path: Path, other_suffixes: Iterable[str] = ()) -> Writer:
    by_suffix = {writer.suffix: writer for writer in WRITERS}
    if path.suffix.lower() not in by_suffix:
        known = ", ".join([*other_suffixes, *by_suffix])
        raise InputError(tr("{path}: the name must end in one of {known}.", path=path, known=known))
    return by_suffix[path.suffix.lower()]
