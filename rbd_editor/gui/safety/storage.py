"""Opens and saves the document, and asks before anything could be lost."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMessageBox

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.rbd import load, save
from rbd_editor.gui.dialogs.files import ask_to_save, remember_folder
from rbd_editor.gui.dialogs.importing import read_model
from rbd_editor.gui.dialogs.notes import announce
from rbd_editor.gui.safety.disk_watch import DiskWatch
from rbd_editor.gui.safety.recovery import Orphan, RecoveryCopy
from rbd_editor.gui.widgets import message_box, show_error
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.project import Project

_Button = QMessageBox.StandardButton
_RECENT = "files/recent"
_MOST_RECENT = 10


def recent_files() -> list[Path]:
    stored = QSettings().value(_RECENT) or []
    return [Path(name) for name in ([stored] if isinstance(stored, str) else stored)]


def _remember(path: Path) -> None:
    files = dict.fromkeys([path, *recent_files()])
    QSettings().setValue(_RECENT, [str(file) for file in files][:_MOST_RECENT])
    remember_folder(path)


class Storage:
    def __init__(self, space: Workspace) -> None:
        self.document, self.window, self.notices = space.document, space.window, space.notices
        self.space, self.say = space, space.say
        self.recovery = RecoveryCopy(space.document)
        self.recovery.failed.connect(space.commands.said)
        self.watch = DiskWatch(space.window)
        self.watch.changed.connect(self._offer_reload)

    def start(self, project: Project, path: Path | None = None) -> None:
        """Replace the document, without asking."""
        self.document.reset(project, path)
        self._accept_disk()

    def open(self, path: Path, as_untitled: bool = False, more: Sequence[Path] = ()) -> bool:
        """A file that cannot be read leaves the document as it is.

        One of another program, perhaps with `more` beside it, is never saved over.
        """
        if not (imported := read_model(self.window, [path, *more])):
            return False
        modified, own = self.document.modified, not (imported.read or as_untitled)
        if not self.may_discard():
            return False
        if modified and not self.document.modified and not imported.read:
            # The work was saved just now, perhaps to this very file.
            return self.open(path, as_untitled)
        self.start(imported.project, path.absolute() if own else None)
        if own:
            _remember(path.absolute())
        if imported.read:
            remember_folder(path)
            self.document.show_study(imported.worksheet)
            announce(self.space, imported.read, imported.notes)
        return True

    def recover(self, orphan: Orphan) -> None:
        self.start(load(orphan.copy), orphan.original)
        self.document.history.resetClean()
        if self.recovery.flush():
            orphan.discard()

    def save(self) -> bool:
        path = self.document.path
        if not path:
            return self.save_as()
        if path.exists() and self.watch.differs() and not self._may_overwrite():
            return False
        return self._write(path)

    def save_as(self) -> bool:
        kinds = {".rbd": tr("RBD project")}
        path = ask_to_save(
            self.window, tr("Save As"), self.document.stem, kinds, self.document.path
        )
        return path is not None and self._write(path.absolute())

    def may_discard(self) -> bool:
        """Whether the document may be replaced or closed, after saving it if the user wishes."""
        if not self.document.modified:
            return True
        question = tr("Save the changes to {name}?", name=self.document.name)
        answer = self._ask(question, _Button.Save | _Button.Discard | _Button.Cancel, _Button.Save)
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def reload(self) -> None:
        """One undoable step, so that unsaved work is not lost by it."""
        assert self.document.path
        try:
            project = laid_out(load(self.document.path))
        except InputError as error:
            show_error(self.window, tr("The file could not be opened."), str(error))
            return
        self.document.apply(tr("Reload"), project)
        self.document.mark_saved(self.document.path)
        self._accept_disk()

    def _write(self, path: Path) -> bool:
        try:
            save(self.document.project, path)
        except InputError as error:
            advice = tr("Your work is still here, and the old file is unchanged. Try Save As.")
            show_error(self.window, str(error), advice)
            return False
        self.document.mark_saved(path)
        self._accept_disk()
        _remember(path)
        self.say(tr("Saved {path}", path=path))
        return True

    def _accept_disk(self) -> None:
        self.watch.accept(self.document.path)
        self.notices.hide("disk")

    def _keep_mine(self) -> None:
        self._accept_disk()
        self.document.history.resetClean()

    def _offer_reload(self) -> None:
        if self.document.path and self.document.path.exists():
            text = tr("Another program has changed this file.")
            self.notices.show(
                "disk", text, (tr("Reload"), self.reload), (tr("Keep mine"), self._keep_mine)
            )
        else:
            self.document.history.resetClean()
            self.notices.show(
                "disk", tr("This file has been moved or deleted."), (tr("Save it again"), self.save)
            )

    def _may_overwrite(self) -> bool:
        question = tr("Another program has changed {name}. Overwrite it?", name=self.document.name)
        return self._ask(question, _Button.Yes | _Button.Cancel, _Button.Cancel) == _Button.Yes

    def _ask(self, question: str, buttons: _Button, default: _Button) -> int:
        box = message_box(self.window, QMessageBox.Icon.Question, question)
        box.setStandardButtons(buttons)
        box.setDefaultButton(default)
        answer = box.exec()
        box.deleteLater()
        return answer
