"""The options of the commands that read a table."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.formats.tables.layout import Choices, Layout
    from rbd_editor.formats.tables.reading import Rows

_PANEL = tr("Reading the table")
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="FIELD=HEADING",
        help=tr("Which column holds a field, by heading or number; ignore=HEADING leaves one out."),
        rich_help_panel=_PANEL,
    ),
]
Decimal = Annotated[
    str | None,
    typer.Option(
        "--decimal", metavar="point|comma", help=tr("The decimal mark."), rich_help_panel=_PANEL
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding", metavar="NAME", help=tr("Such as gbk or big5."), rich_help_panel=_PANEL
    ),
]
SheetName = Annotated[
    str | None,
    typer.Option(
        "--sheet", metavar="NAME", help=tr("The sheet of a workbook."), rich_help_panel=_PANEL
    ),
]
RateUnit = Annotated[
    str | None,
    typer.Option(
        "--rate-unit",
        metavar="UNIT",
        help=tr("Of a table's rates, if the heading has none: FIT, FPMH, 1/h, %/1000h."),
        rich_help_panel=_PANEL,
    ),
]
MtbfUnit = Annotated[
    str | None,
    typer.Option(
        "--mtbf-unit",
        metavar="UNIT",
        help=tr("Of a parts list's MTBFs, if the heading has none: h, days, years."),
        rich_help_panel=_PANEL,
    ),
]
_MARKS = {None: None, "point": ".", ".": ".", "comma": ",", ",": ","}


def table_rows(
    file: Path,
    layout: "Layout",
    columns: list[str] | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
    time_unit: str | None = None,
) -> "Rows":
    """How it was read goes to standard error."""
    from rbd_editor.formats.tables.layout import AmbiguousTableError
    from rbd_editor.formats.tables.reading import read_table

    try:
        rows = read_table(file, layout, time_unit, table_choices(columns, decimal, encoding, sheet))
    except AmbiguousTableError as error:
        raise InputError(f"{error} {_hint(error)}") from None
    for remark in rows.remarks:
        print(tr("rbd: note: {file}: {text}", file=file, text=remark), file=sys.stderr)
    return rows


def table_choices(
    columns: list[str] | None, decimal: str | None, encoding: str | None, sheet: str | None
) -> "Choices":
    from rbd_editor.formats.tables.layout import Choices

    if decimal not in _MARKS:
        raise InputError(tr("--decimal must be point or comma."))
    pairs = [entry.partition("=") for entry in columns or ()]
    if not all(field and heading for field, _, heading in pairs):
        raise InputError(tr("Write --column as FIELD=HEADING, such as name=Part."))
    chosen: dict[str | int, str] = {heading: field.casefold() for field, _, heading in pairs}
    return Choices(chosen, _MARKS[decimal], encoding, sheet)


@contextlib.contextmanager
def naming_options(*, of_import: bool = False) -> Iterator[None]:
    """A table in doubt is refused with the option that settles it, which may be `of_import`."""
    from rbd_editor.formats.exchange.contract import TableInDoubtError
    from rbd_editor.formats.tables.layout import AmbiguousTableError

    try:
        yield
    except TableInDoubtError as error:
        where = [tr("That is an option of rbd import, which makes a project of the table.")]
        raise InputError(" ".join([str(error), _hint(error.cause), *where * of_import])) from None
    except AmbiguousTableError as error:
        raise InputError(f"{error} {_hint(error)}") from None


def _hint(error: InputError) -> str:
    from rbd_editor.formats.tables.layout import (
        DecimalMarkError,
        MissingUnitError,
        SeveralSheetsError,
    )

    if isinstance(error, SeveralSheetsError):
        return tr("Choose with --sheet NAME.")
    if isinstance(error, MissingUnitError):
        return tr(
            "Put the unit in the heading, or give {option} with one such as {units}.",
            option="--mtbf-unit" if error.key == "mtbf" else "--rate-unit",
            units=", ".join(unit.replace(" ", "") for unit in error.units),
        )
    if isinstance(error, DecimalMarkError):
        return tr("Give --decimal point or --decimal comma.")
    return tr("Choose with --column FIELD=HEADING.")
