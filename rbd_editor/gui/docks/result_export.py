"""Saves what a panel shows, for a spreadsheet."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QToolButton, QWidget

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.tables.files import table_kinds
from rbd_editor.gui.widgets import configured, show_error
from rbd_editor.present.exporting import write_sections
from rbd_editor.present.sections import Section


def export_sections(parent: QWidget, sections: Sequence[Section]) -> None:
    kinds = dict(reversed(table_kinds().items()))
    if path := ask_to_save(parent, tr("Export Results"), tr("results"), kinds):
        try:
            write_sections(path, sections)
        except RbdError as error:
            show_error(parent, str(error))


def export_button(run: Callable[[], object], text: str = "") -> QToolButton:
    button = configured(QToolButton(autoRaise=True), text=text or tr("Export…"))
    button.clicked.connect(lambda: run())
    return button


def refuse_stale(parent: QWidget) -> None:
    show_error(
        parent, tr("There are no results that are up to date. Wait for them, and try again.")
    )
