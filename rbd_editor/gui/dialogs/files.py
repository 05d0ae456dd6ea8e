"""Asks for file names, starting in the folder last used."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.gui.widgets import message_box

_FOLDER = "files/folder"


def remember_folder(file: Path) -> None:
    QSettings().setValue(_FOLDER, str(file.absolute().parent))


def _folder() -> Path:
    return Path(str(QSettings().value(_FOLDER, str(Path.cwd()))))


def ask_to_open(parent: QWidget, title: str, kind: str, patterns: str) -> Path | None:
    filters = f"{kind} ({patterns});;{tr('All files')} (*)"
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), filters)
    return Path(name) if name else None


def ask_to_open_several(
    parent: QWidget, title: str, kinds: Mapping[str, Sequence[str]]
) -> list[Path]:
    """`kinds` gives the suffixes for each label."""
    filters = [f"{label} (*{' *'.join(suffixes)})" for label, suffixes in kinds.items()]
    filters.append(f"{tr('All files')} (*)")
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), ";;".join(filters))
    if names:
        remember_folder(Path(names[0]))
    return list(map(Path, names))


def ask_to_save(
    parent: QWidget, title: str, stem: str, kinds: Mapping[str, str], beside: Path | None = None
) -> Path | None:
    """`kinds` gives a label for each suffix. The name that comes back ends in one of them."""
    filters = {f"{label} (*{suffix})": suffix for suffix, label in kinds.items()}
    first = next(iter(kinds))
    stem = "".join("_" if c in '\\/:*?"<>|' or c < " " else c for c in stem[:80])
    start = str((beside.parent if beside else _folder()) / f"{stem}{first}")
    name, chosen = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = Path(name + filters.get(chosen, first))
        # The dialog has asked only about the name as it was typed.
        if path.exists() and not _may_replace(parent, path):
            return None
    remember_folder(path)
    return path


def _may_replace(parent: QWidget, path: Path) -> bool:
    buttons = QMessageBox.StandardButton
    question = tr("{name} already exists. Replace it?", name=path.name)
    box = message_box(parent, QMessageBox.Icon.Warning, question)
    box.setStandardButtons(buttons.Yes | buttons.No)
    return box.exec() == buttons.Yes
