"""What a reader or writer of another program's format takes, and what it gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.decoding import decode
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project


@dataclass(frozen=True)
class Source:
    path: Path
    content: bytes

    @cached_property
    def text(self) -> str:
        """In whatever encoding it was saved, with every line ending in a line feed."""
        try:
            return decode(self.content).text.replace("\r\n", "\n").replace("\r", "\n")
        except InputError as error:
            raise self.fault(str(error)) from None

    @property
    def title(self) -> str:
        return self.path.stem[: limits.NAME_LENGTH]

    def fault(self, cause: str, line: int | None = None) -> InputError:
        place = tr("{file}: line {line}", file=self.path, line=line) if line else self.path
        return InputError(f"{place}: {cause}")

    def project(self, data: dict[str, Any]) -> Project:
        """From data in the form of a `.rbd` file. It is named after the file unless it says."""
        try:
            return parse(Project, {"title": self.title, "time_unit": "h", **data})
        except InputError as error:
            raise self.fault(str(error)) from None


@dataclass(frozen=True)
class Choices:
    """What a file may leave open."""

    time: float | None = None


@dataclass(frozen=True)
class Imported:
    """`read` says in a sentence what came in; `notes`, what was left out, changed or assumed.

    A project of our own comes whole, and has neither. With `tied_to_time`, some probability was
    worked out for the mission time, so that figures at any other time would be wrong.
    """

    project: Project
    read: str
    notes: Sequence[str] = ()
    tied_to_time: bool = False


@dataclass(frozen=True)
class Written:
    """`notes` say what the format could not hold."""

    content: bytes
    notes: Sequence[str] = ()
