"""Reads whatever kind of file is given: its content names the format, or else its extension."""

import contextlib
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.formats.exchange.catalogue import READERS, TABLE_SUFFIXES, Reader, has_foreign_name
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.files import read_bytes
from rbd_editor.formats.networks.choices import NetworkChoices
from rbd_editor.formats.rbd import from_bytes
from rbd_editor.formats.tables import layout as tables
from rbd_editor.formats.tables.workbook import is_workbook
from rbd_editor.model.project import Project

_PROJECT_SUFFIXES = (".rbd", ".json")
_OPENING = 64_000
_ROOT = re.compile(
    r"(?>\s|<\?.*?\?>|<!--.*?-->|<!(?!--)[^>]*>|\]>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL
)


def import_file(
    *paths: str | os.PathLike[str],
    time: float | None = None,
    rate_unit: str | None = None,
    mtbf_unit: str | None = None,
) -> Imported:
    """Read a project, or a model that another program has saved in one file or several.

    `time` is the mission time, and the units are for a parts list whose headings have none.
    Raises InputError, which names the file, the place and the cause.
    """
    choices = Choices(time=time, table=with_units(tables.Choices(), rate_unit, mtbf_unit))
    return read_sources([source_at(Path(path)) for path in paths], choices)


def with_units(choices: tables.Choices, rate: str | None, mtbf: str | None) -> tables.Choices:
    units = {"rate": rate, "total_rate": rate, "mtbf": mtbf}
    return replace(choices, units={key: unit for key, unit in units.items() if unit})


def import_for(path: Path, times: Sequence[float], age: float | None = None) -> Imported:
    """For figures at these times. A project of our own keeps its mission time."""
    source = source_at(path)
    usable = [time for time in times if 0 <= time <= limits.TIME]
    time = usable[0] if usable and reader_of(source) else None
    imported = read_sources([source], Choices(time=time))
    if imported.tied_to_time and (age or len(set(times)) > 1):
        cause = tr(
            "some of its probabilities hold at one time only. Ask for one time, with no age."
        )
        raise source.fault(cause)
    return imported


def holds_a_model(path: Path) -> bool:
    """Whether it is a project or another program's model, as against a table."""
    start = b""
    # A pipe can be read only once.
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                start = file.read(_OPENING)
    opening = _opening(Source(path, start))
    if is_workbook(start):
        source = source_at(path)
        return any(r.known_by == "sheets" and r.fit(source, Choices()) for r in READERS)
    if path.suffix.lower() in _PROJECT_SUFFIXES or opening[:1] == "{":
        return True
    is_foreign = has_foreign_name(path) and path.suffix.lower() not in TABLE_SUFFIXES
    return is_foreign or _reader_by_content(opening) is not None


def source_at(path: Path) -> Source:
    try:
        return Source(path, read_bytes(path))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_sources(sources: Sequence[Source], choices: Choices) -> Imported:
    if not sources:
        raise InputError(tr("Name a file to read."))
    first, reader = sources[0], reader_of(sources[0], choices)
    for other in sources[1:]:
        if not (reader and reader.several and reader_of(other) is reader):
            raise other.fault(tr("it cannot be read together with {file}.", file=first.path))
    if choices.time is not None:
        choices = replace(choices, time=checked_time(choices.time))
    if choices.network != NetworkChoices() and not (reader and "networks." in reader.module):
        raise first.fault(tr("it is no network, so it takes no terminals or reliabilities."))
    imported = reader.read(sources, choices) if reader else Imported(_project_in(first), "")
    if choices.time is None:
        return imported
    return replace(imported, project=imported.project.replaced(mission_time=choices.time))


def checked_time(time: float) -> float:
    if not (isinstance(time, Real) and 0 <= time <= limits.TIME):
        message = tr(
            "The mission time must be a number from 0 to {most}.", most=format_number(limits.TIME)
        )
        raise InputError(message)
    return float(time)


def reader_of(source: Source, choices: Choices | None = None) -> Reader | None:
    """None for a project of our own."""
    # A workbook is packed, and what seems to be text in it is chance.
    opening = "PK" if is_workbook(source.content) else _opening(source)
    suffix = source.path.suffix.lower()
    if opening.startswith("{") or not opening:
        return None
    if reader := _reader_by_content(opening):
        return reader
    if suffix in _PROJECT_SUFFIXES:
        return None
    known = ", ".join(tr(reader.title) for reader in READERS)
    if root := _ROOT.match(opening):
        cause = tr("XML that starts with <{tag}> is in none of the known formats", tag=root[1])
        raise source.fault(f"{cause}: {known}.")
    by_name = next((r for r in READERS if suffix in r.suffixes), None)
    if suffix in TABLE_SUFFIXES or not by_name:
        by_name = _reader_of_table(source, choices or Choices()) or by_name
    if by_name:
        return by_name
    raise source.fault(
        tr("this is no RBD Editor project, and in none of these formats: {known}.", known=known)
    )


def _reader_of_table(source: Source, choices: Choices) -> Reader | None:
    fits = {reader: reader.fit(source, choices) for reader in READERS if reader.known_by}
    return max((reader for reader in fits if fits[reader] > 0), key=fits.__getitem__, default=None)


def _reader_by_content(opening: str) -> Reader | None:
    if root := _ROOT.match(opening):
        return next((reader for reader in READERS if reader.root == root[1]), None)
    return next((r for r in READERS if r.sign and re.search(r.sign, opening)), None)


def _opening(source: Source) -> str:
    """The ASCII near its start, which is the same in every encoding once zeros are dropped."""
    return source.content[:_OPENING].replace(b"\0", b"").decode("ascii", "ignore").lstrip()


def _project_in(source: Source) -> Project:
    try:
        return from_bytes(source.content)
    except InputError as error:
        raise source.fault(str(error)) from None
