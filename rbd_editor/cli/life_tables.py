"""Reads the life data that a command is given."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from rbd_editor.cli.tables import table_rows
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.formats.tables.reading import Rows
    from rbd_editor.lifedata.data import LifeData


def life_rows(
    file: Path,
    columns: list[str] | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
    time_unit: str | None = None,
) -> tuple["Rows", "LifeData"]:
    """How it was read goes to standard error."""
    from rbd_editor.formats.life_layout import LIFE_DATA
    from rbd_editor.formats.life_tables import life_table
    from rbd_editor.formats.tables.layout import AmbiguousTableError
    from rbd_editor.formats.tables.reading import naming

    rows = table_rows(file, LIFE_DATA, columns, decimal, encoding, sheet, time_unit)
    try:
        with naming(file):
            table = life_table(rows)
    except AmbiguousTableError as error:
        raise InputError(f"{error} {tr('Choose with --column FIELD=HEADING.')}") from None
    for remark in table.remarks:
        print(tr("rbd: note: {file}: {text}", file=file, text=remark), file=sys.stderr)
    return rows, table.data
