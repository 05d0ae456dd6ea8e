import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.gui.application import begin
from rbd_editor.gui.safety.crashes import CrashReporter
from rbd_editor.gui.safety.recovery import find_orphans
from rbd_editor.gui.window import open_windows
from tests.builders import single
from tests.gui.user import User, wait_until


@pytest.fixture
def file(user, tmp_path):
    rbd.save(single(0.5), tmp_path / "work.rbd")
    begin(user.window, tmp_path / "work.rbd")
    return tmp_path / "work.rbd"


def test_the_first_start_shows_a_worked_example(user):
    begin(user.window, None)
    assert "PASS" in user.results()
    assert (user.document.path, user.document.modified) == (None, False)
    user.menu("File", "Examples", "Substation")
    assert "0.990946005" in user.results()


def test_a_file_that_does_not_exist_yet_is_saved_there(user, tmp_path):
    begin(user.window, tmp_path / "new.rbd")
    user.press("S", "Ctrl+S")
    assert len(rbd.load(tmp_path / "new.rbd").diagram().blocks) == 1


def test_a_bad_file_is_explained_and_nothing_is_lost(user, tmp_path):
    (tmp_path / "bad.rbd").write_text("{")
    user.press("S")
    with user.answering("bad.rbd", "OK") as said:
        user.press("Ctrl+O")
    assert "bad.rbd: line 1" in said[1]
    assert (len(user.diagram.blocks), user.document.path) == (1, None)


def test_unsaved_changes_are_asked_about(user, file):
    user.press("S")
    with user.answering("Cancel"):
        user.press("Ctrl+W")
    assert user.window.isVisible()
    with user.answering("Save"):
        user.press("Ctrl+N")
    assert (len(rbd.load(file).diagram().blocks), user.diagram.blocks) == (2, ())
    user.press("S")
    with user.answering("Discard"):
        user.menu("File", "Open Recent", "work.rbd")
    assert len(user.diagram.blocks) == 2


def test_the_layout_and_the_last_file_are_remembered(user, file):
    user.docks.by_name["palette"].close()
    user.press("Ctrl+W")
    again = User()
    begin(again.window, None)
    assert again.document.path == file
    assert not again.docks.palette.isVisible()
    again.menu("View", "Panels", "Reset")
    assert again.docks.palette.isVisible()


def test_a_full_disk_leaves_the_old_file_and_the_work(user, file, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "")

    user.press("S")
    monkeypatch.setattr(os, "fsync", fail)
    with user.answering("OK") as said:
        user.press("Ctrl+S")
    assert "disk is full" in said[0]
    assert (rbd.load(file), user.document.modified) == (single(0.5), True)


def test_a_change_on_disk_is_noticed_and_reloading_can_be_undone(user, file):
    user.press("S")
    rbd.save(single(0.25), file)
    with user.answering("Cancel") as said:
        user.press("Ctrl+S")
    assert "Overwrite" in said[0]
    wait_until(lambda: "disk" in user.space.notices.shown)
    user.push("Reload")
    assert "0.25" in user.results()
    assert not user.document.modified
    user.press("Ctrl+Z")
    assert len(user.diagram.blocks) == 2


def test_an_unexpected_exception_is_logged_and_the_work_stays_savable(user, file, monkeypatch):
    reporter = CrashReporter(user.window.storage.recovery.flush)
    monkeypatch.setattr(sys, "excepthook", reporter.handle)
    monkeypatch.setattr("rbd_editor.gui.docks.results.evaluate_system", lambda system: 1 / 0)
    user.press("S")
    wait_until(lambda: reporter.box)
    assert "ZeroDivisionError" in reporter.log_file.read_text()
    assert "unexpected error" in user.results()
    user.push("OK", reporter.box)
    user.activate()
    user.press("Ctrl+S")
    assert len(rbd.load(file).diagram().blocks) == 2


# Edits, waits for the recovery copy, then saves and stops dead halfway through.
VICTIM = """
import os, sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
from rbd_editor.gui.application import begin, configure_application
from tests.gui.user import User, wait_until

application = QApplication([])
configure_application()
user = User()
begin(user.window, Path(sys.argv[1]))
user.press("S", "P")
copy = user.window.storage.recovery.path
wait_until(lambda: copy.exists() and b"B2" in copy.read_bytes(), seconds=20)
os.fsync = lambda descriptor: (print("saving", flush=True), time.sleep(60))
user.press("Ctrl+S")
"""


def test_a_process_killed_in_the_middle_of_a_save_is_recovered(user, tmp_path):
    file = tmp_path / "work.rbd"
    rbd.save(single(0.5), file)
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        [sys.executable, "-c", VICTIM, file], cwd=root, stdout=subprocess.PIPE
    ) as victim:
        try:
            assert victim.stdout.readline().strip() == b"saving"
            assert find_orphans() == []
        finally:
            victim.kill()
    assert rbd.load(file) == single(0.5)
    with user.answering("Later"):
        begin(user.window, None)
    with user.answering("Recover") as said:
        begin(user.window, None)
    assert "work.rbd" in said[0]
    assert (len(user.diagram.blocks), user.document.modified, len(open_windows)) == (3, True, 1)
    user.press("Ctrl+S")
    assert len(rbd.load(file).diagram().blocks) == 3
    assert not user.window.storage.recovery.flush()
    assert find_orphans() == []


def test_report_settings_are_saved_and_used(user, file, tmp_path):
    def choose(dialog):
        user.push("Method", dialog)
        dialog.paper.setCurrentText("Letter")
        user.push("OK", dialog)

    with user.answering(choose):
        user.menu("File", "Report Settings")
    with user.answering("out"):
        user.press("Ctrl+S", "Ctrl+E")
    pages = PdfReader(tmp_path / "out.pdf").pages
    assert pages[0].mediabox.width == 612
    assert not any("Method" in page.extract_text() for page in pages)
    assert rbd.load(file).report.omit == ("method",)


def test_pictures_and_printing(user, file, tmp_path, monkeypatch):
    with user.answering("d.png"):
        user.press("Ctrl+Shift+E")
    assert QImage(str(tmp_path / "d.png")).width() > 500

    def print_to_file(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return True

    monkeypatch.setattr("PySide6.QtPrintSupport.QPrintDialog.exec", print_to_file)
    user.press("Ctrl+P")
    QApplication.processEvents()
    assert "Summary" in PdfReader(tmp_path / "printed.pdf").pages[0].extract_text()
