"""Asks where a table comes from, or goes."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.tables.writing import Value, write_table
from rbd_editor.gui.dialogs.files import ask_to_open, ask_to_save, remember_folder
from rbd_editor.gui.widgets import show_error


def ask_for_table(parent: QWidget) -> Path | None:
    if path := ask_to_open(parent, tr("Import Table"), tr("Tables"), "*.csv *.tsv *.txt *.xlsx"):
        remember_folder(path)
    return path


def table_kinds() -> dict[str, str]:
    return {".csv": tr("CSV table"), ".xlsx": tr("Excel workbook")}


def export_table(parent: QWidget, rows: Sequence[Sequence[Value]]) -> None:
    if path := ask_to_save(parent, tr("Export Table"), tr("table"), table_kinds()):
        try:
            write_table(path, rows)
        except RbdError as error:
            show_error(parent, str(error))
