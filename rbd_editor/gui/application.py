"""Starts the program."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from rbd_editor.common.bundled import FIRST_EXAMPLE, RESOURCES
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.application import ensure_fonts
from rbd_editor.formats.exchange.catalogue import has_foreign_name
from rbd_editor.formats.rbd import load
from rbd_editor.gui.safety.crashes import CrashReporter
from rbd_editor.gui.safety.folders import HOME_VARIABLE
from rbd_editor.gui.safety.recovery import Orphan, find_orphans
from rbd_editor.gui.safety.storage import recent_files
from rbd_editor.gui.widgets import message_box, show_error
from rbd_editor.gui.window import MainWindow, new_window, open_windows
from rbd_editor.model.project import blank_project


def configure_application() -> None:
    QApplication.setOrganizationName("RBD Editor")
    QApplication.setApplicationName("rbd-editor")
    QApplication.setWindowIcon(QIcon(str(RESOURCES / "icons" / "rbd-editor.svg")))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if home := os.environ.get(HOME_VARIABLE):
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
    ensure_fonts()
    # Qt calls into Python many times a frame, and each call may wait this long for the analysis.
    sys.setswitchinterval(0.0002)


def run(file: Path | None) -> int:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    configure_application()
    # Ctrl+C in the terminal ends the program; the recovery copy keeps the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    reporter = CrashReporter(_protect_work)
    reporter.install()
    # What is loaded by now lives for ever, and need not slow every collection down.
    gc.freeze()
    window = MainWindow()
    window.show()
    QTimer.singleShot(0, window, lambda: begin(window, file))
    return application.exec()


def begin(window: MainWindow, file: Path | None) -> None:
    """Open the file asked for, or the last one, or on the first start an example."""
    storage = window.storage
    if file and not (file.exists() or has_foreign_name(file)):
        storage.start(blank_project(), file.absolute())
    elif file:
        storage.open(file)
    else:
        last = next(iter(recent_files()), None)
        try:
            storage.start(load(last or FIRST_EXAMPLE), last)
        except InputError:
            storage.start(load(FIRST_EXAMPLE))
    for orphan in find_orphans():
        _offer_recovery(window, orphan, keep_open=file)


def _offer_recovery(window: MainWindow, orphan: Orphan, keep_open: Path | None) -> None:
    text = tr(
        "RBD Editor stopped with unsaved changes to {name}, as of {time}.",
        name=orphan.original.name if orphan.original else tr("an untitled project"),
        time=f"{orphan.written:%Y-%m-%d %H:%M:%S}",
    )
    box = message_box(window, QMessageBox.Icon.Question, text, tr("Recover them?"))
    roles = QMessageBox.ButtonRole
    recover = box.addButton(tr("&Recover"), roles.AcceptRole)
    discard = box.addButton(tr("&Discard"), roles.DestructiveRole)
    box.addButton(tr("&Later"), roles.RejectRole)
    box.setDefaultButton(recover)
    box.exec()
    if box.clickedButton() is recover:
        wanted_elsewhere = keep_open and keep_open.absolute() != orphan.original
        target = new_window() if wanted_elsewhere or window.space.document.modified else window
        try:
            target.storage.recover(orphan)
        except InputError as error:
            show_error(target, tr("The file could not be opened."), str(error))
    elif box.clickedButton() is discard:
        orphan.discard()
    orphan.lock.unlock()


def _protect_work() -> None:
    for window in open_windows:
        window.storage.recovery.flush()
