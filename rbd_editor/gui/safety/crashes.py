"""Logs an unexpected exception and tells the user, while the program goes on."""

import contextlib
import logging
import sys
import traceback
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox
from shiboken6 import isValid

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__
from rbd_editor.gui.safety.folders import data_folder
from rbd_editor.gui.widgets import message_box


class CrashReporter(QObject):
    _caught = Signal(object)

    def __init__(self, protect_work: Callable[[], None]) -> None:
        super().__init__()
        self.protect_work = protect_work
        self.log_file = data_folder() / "rbd-editor.log"
        self.box: QMessageBox | None = None
        # Queued, since the exception may come from another thread or from the middle of painting.
        self._caught.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.handle

    def handle(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self._log(error)
        self._caught.emit(error)

    def _log(self, error: BaseException) -> None:
        with contextlib.suppress(OSError):
            self.log_file.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self.log_file, "a", 1_000_000, 1, "utf-8")
            with contextlib.closing(handler):
                handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} %(message)s"))
                handler.handle(logging.makeLogRecord({"msg": _details(error)}))

    def _report(self, error: BaseException) -> None:
        if self.box and isValid(self.box) and self.box.isVisible():
            self.box.raise_()
            return
        window = QApplication.activeWindow()
        if isinstance(error, RbdError):
            self.box = message_box(window, QMessageBox.Icon.Warning, str(error))
        else:
            more = tr(
                "Your work is still here, and can be saved. The details are in {path}.",
                path=self.log_file,
            )
            self.box = message_box(
                window, QMessageBox.Icon.Critical, tr("Something unexpected went wrong."), more
            )
            self.box.setDetailedText(_details(error))
        self.box.setModal(False)
        self.box.show()
        self.protect_work()


def _details(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))
