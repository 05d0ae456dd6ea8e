"""Keeps a copy of unsaved work, and finds the copies that a crash left behind.

Each window holds a lock beside its copy, so a copy whose lock can be taken has no living owner.
"""

import contextlib
import datetime
import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.formats.files import write_atomically
from rbd_editor.formats.rbd import to_bytes
from rbd_editor.gui.document import Document
from rbd_editor.gui.safety.folders import data_folder
from rbd_editor.model.project import Project

_COPY_AFTER_MS = 1000


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # Only the death of its process frees a lock, never its age.
    lock.setStaleLockTime(0)
    return lock


def _remove(copy: Path) -> None:
    for file in (copy, copy.with_suffix(".json"), *copy.parent.glob(f".{copy.stem}*.tmp")):
        with contextlib.suppress(OSError):
            file.unlink()


@dataclass(frozen=True)
class Orphan:
    """`copy` is an ordinary project file; `original` is where the work was to be saved."""

    copy: Path
    original: Path | None
    written: datetime.datetime
    lock: QLockFile

    def discard(self) -> None:
        _remove(self.copy)
        self.lock.unlock()


def find_orphans() -> list[Orphan]:
    """Newest first. Each stays locked, so that no other window offers it too."""
    orphans = []
    for copy in (data_folder() / "recovery").glob("*.rbd"):
        if not (lock := _lock_for(copy)).tryLock(0):
            continue
        original = None
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
            original = Path(json.loads(copy.with_suffix(".json").read_bytes())["original"])
        with contextlib.suppress(OSError):
            written = datetime.datetime.fromtimestamp(copy.stat().st_mtime)
            orphans.append(Orphan(copy, original, written, lock))
    return sorted(orphans, key=lambda orphan: orphan.written, reverse=True)


class RecoveryCopy(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.path = data_folder() / "recovery" / f"{uuid.uuid4().hex}.rbd"
        self._lock = _lock_for(self.path)
        self._writer = ThreadPoolExecutor(1, "recovery")
        self._closed = False
        self._timer = QTimer(self, singleShot=True, interval=_COPY_AFTER_MS)
        self._timer.timeout.connect(self._update)
        document.changed.connect(self._schedule)
        document.standing_changed.connect(self._schedule)

    def flush(self) -> bool:
        """Bring the copy up to date now, and tell whether there is one."""
        self._update()
        if not self._closed:
            self._writer.submit(lambda: None).result()
        return self.path.exists()

    def close(self) -> None:
        """The window is closing in good order, so nothing is to be recovered."""
        self._closed = True
        self._writer.shutdown(cancel_futures=True)
        _remove(self.path)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self.document.modified:
            self._update()
        # Not restarted by each edit, or steady typing would put the copy off for ever.
        elif not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        if self._closed:
            return
        if self.document.modified:
            self._writer.submit(self._write, self.document.project, self.document.path)
        else:
            self._writer.submit(_remove, self.path)

    def _write(self, project: Project, original: Path | None) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            about = json.dumps({"original": original and str(original)})
            write_atomically(self.path.with_suffix(".json"), about.encode())
            write_atomically(self.path, to_bytes(project))
        except (OSError, InputError) as error:
            self.failed.emit(
                tr("No recovery copy can be kept, so save often. {cause}", cause=error)
            )
