"""What a reader or writer of another program's format takes, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.networks.choices import NetworkChoices
from rbd_editor.formats.tables import layout as tables
from rbd_editor.formats.tables.decoding import decode
from rbd_editor.formats.tables.grids import Grid
from rbd_editor.formats.tables.reading import Rows, read_survey, roles_of
from rbd_editor.formats.tables.survey import Content, survey
from rbd_editor.formats.tables.workbook import grids_of_workbook, is_workbook
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project


class TableInDoubtError(InputError):
    """The user may settle it in the table's preview, or by options. `cause` tells which."""

    def __init__(
        self,
        source: "Source",
        cause: InputError,
        layout: tables.Layout,
        check: Callable[[Rows], object],
    ) -> None:
        super().__init__(f"{source.path}: {cause}")
        self.source, self.cause, self.layout, self.check = source, cause, layout, check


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

    @cached_property
    def sheets(self) -> list[Grid]:
        """The visible sheets of a workbook, which is opened once; none if it is text."""
        try:
            return grids_of_workbook(self.content) if is_workbook(self.content) else []
        except InputError as error:
            raise self.fault(str(error)) from None

    @property
    def table(self) -> Content:
        return self.sheets or self.content

    def fields(self, layout: tables.Layout, choices: "Choices") -> set[str]:
        """The keys of the fields that have a column. Only the first rows are read."""
        content, own = self.table, choices.table
        # Columns may have been chosen for another kind of table.
        if not set(own.columns.values()) <= {*layout.by_key, tables.IGNORED, tables.OTHER}:
            return set()
        try:
            return set(roles_of(survey(content, layout, own), layout, own)) & set(layout.by_key)
        except InputError:
            return set()

    def rows(
        self, layout: tables.Layout, choices: "Choices", check: Callable[[Rows], object] = id
    ) -> Rows:
        """Times and rates are in hours. `check` raises InputError for rows that will not do."""
        content = self.table
        try:
            rows = read_survey(survey(content, layout, choices.table), layout, "h", choices.table)
            check(rows)
        except tables.AmbiguousTableError as error:
            raise TableInDoubtError(self, error, layout, check) from None
        except InputError as error:
            raise self.fault(str(error)) from None
        return rows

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
    table: tables.Choices = field(default_factory=tables.Choices)
    network: NetworkChoices = field(default_factory=NetworkChoices)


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
    # If the file was an FMECA worksheet, the name of its study.
    worksheet: str | None = None


@dataclass(frozen=True)
class Written:
    """`notes` say what the format could not hold."""

    content: bytes
    notes: Sequence[str] = ()
