"""New, open, save, recent files and examples."""

import functools
from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from rbd_editor.common.bundled import example_files
from rbd_editor.common.i18n import tr
from rbd_editor.formats.rbd import load
from rbd_editor.gui.dialogs.importing import ask_for_models
from rbd_editor.gui.safety.storage import Storage, recent_files
from rbd_editor.gui.widgets import menu_text
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model.project import blank_project

_Key = QKeySequence.StandardKey


class Files:
    def __init__(
        self, space: Workspace, storage: Storage, new_window: Callable[[], object]
    ) -> None:
        self.space, self.storage = space, storage
        add = space.commands.add
        add("new", tr("&New"), self.new, [_Key.New], "file-outline")
        add("new_window", tr("New &Window"), new_window, ["Ctrl+Shift+N"])
        add("open", tr("&Open…"), self.open, [_Key.Open], "folder-open-outline")
        add("save", tr("&Save"), storage.save, [_Key.Save], "content-save-outline")
        add("save_as", tr("Save &As…"), storage.save_as, ["Ctrl+Shift+S"])
        add("close", tr("&Close Window"), space.window.close, ["Ctrl+W"])
        add("quit", tr("&Quit"), QApplication.closeAllWindows, ["Ctrl+Q"])
        self.recent = QMenu(tr("Open &Recent"), space.window)
        self.recent.aboutToShow.connect(self._list_recent)
        self._list_recent()
        self.examples = QMenu(tr("E&xamples"), space.window)
        for path in example_files():
            name, title = f"example_{path.stem}", menu_text(tr(load(path).title))
            self.examples.addAction(
                add(name, title, functools.partial(storage.open, path, as_untitled=True))
            )

    def new(self) -> None:
        if self.storage.may_discard():
            self.storage.start(blank_project())

    def open(self) -> None:
        if paths := ask_for_models(self.space.window, tr("Open")):
            self.storage.open(paths[0], more=paths[1:])

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self._add_recent(path)
        if self.recent.isEmpty():
            self.recent.addAction(tr("None yet")).setEnabled(False)

    def _add_recent(self, path: Path) -> None:
        action = self.recent.addAction(menu_text(f"{path.name}  —  {path.parent}"))
        action.triggered.connect(
            lambda: self.space.commands.attempt(lambda: self.storage.open(path))
        )
