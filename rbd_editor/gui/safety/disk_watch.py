"""Notices when another program changes the open file."""

import hashlib
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from rbd_editor.common.errors import InputError
from rbd_editor.formats.files import read_bytes

_POLL_MS = 1500


class DiskWatch(QObject):
    """It polls: file notifications are lost on network drives, and when a file is replaced."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path: Path | None = None
        self._stamp: tuple[int, int] | None = None
        self._digest: bytes | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.poll)
        self._timer.start()

    def accept(self, path: Path | None) -> None:
        """Take what is at `path` now as known."""
        self._path = path
        self._stamp, self._digest = self._read_stamp(), self._read_digest()

    def differs(self) -> bool:
        return self._read_digest() != self._digest

    def poll(self) -> None:
        if (stamp := self._read_stamp()) != self._stamp:
            self._stamp = stamp
            if self.differs():
                self.changed.emit()

    def _read_stamp(self) -> tuple[int, int] | None:
        try:
            status = self._path.stat() if self._path else None
        except OSError:
            return None
        return (status.st_mtime_ns, status.st_size) if status else None

    def _read_digest(self) -> bytes | None:
        try:
            return hashlib.sha256(read_bytes(self._path)).digest() if self._path else None
        except InputError:
            return None
