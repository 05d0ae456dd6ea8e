"""Chooses files of any known format, and reads them."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.catalogue import READERS
from rbd_editor.formats.exchange.contract import Choices, Imported
from rbd_editor.formats.exchange.importing import read_sources, source_at
from rbd_editor.gui.dialogs.files import ask_to_open_several
from rbd_editor.gui.widgets import show_error


def ask_for_models(parent: QWidget, title: str) -> list[Path]:
    kinds = {tr("RBD project"): (".rbd",)} | {tr(r.title): r.suffixes for r in READERS}
    every = tuple({suffix: None for suffixes in kinds.values() for suffix in suffixes})
    return ask_to_open_several(parent, title, {tr("All known files"): every} | kinds)


def read_model(parent: QWidget, paths: Sequence[Path]) -> Imported | None:
    """None once the user has been told why not."""
    try:
        return read_sources([source_at(path) for path in paths], Choices())
    except RbdError as error:
        show_error(parent, tr("The file could not be opened."), str(error))
        return None
