"""Makes the manual's pictures from the real window. It needs a display, or Xvfb.

python -m docs.screenshots
"""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.gui.application import configure_application
from rbd_editor.gui.document import Selection
from rbd_editor.gui.window import MainWindow, new_window

IMAGES = Path(__file__).with_name("images")


def wait_for_results() -> None:
    for _ in range(300):
        QTest.qWait(1)
        # Unlike Qt's wait, this lets the threads that calculate run.
        time.sleep(0.01)


def shoot(window: MainWindow, name: str) -> None:
    wait_for_results()
    window.grab().save(str(IMAGES / f"{name}.png"))


def main() -> None:
    application = QApplication([])
    configure_application()
    window = new_window()
    window.showNormal()
    window.resize(1366, 768)
    window.storage.open(EXAMPLES / "pump-station.rbd", as_untitled=True)
    window.space.document.select(Selection.of(["P1"]))
    shoot(window, "window")
    window.storage.open(EXAMPLES / "cooling-trains.rbd", as_untitled=True)
    window.space.document.select(Selection.of(["P"]))
    window.space.docks.bring_up("importance")
    shoot(window, "structures")
    window.storage.open(EXAMPLES / "controller-pair.rbd", as_untitled=True)
    window.space.document.select(Selection.of(["1"]))
    for dock in ("availability", "working"):
        window.space.docks.bring_up(dock)
    shoot(window, "markov")
    window.storage.open(EXAMPLES / "tank-overfill.rbd", as_untitled=True)
    for dock in ("results", "cut_sets"):
        window.space.docks.bring_up(dock)
    wait_for_results()
    window.space.docks.cut_sets.table.selectRow(0)
    shoot(window, "fault-tree")
    window.storage.open(EXAMPLES / "standby-generators.rbd", as_untitled=True)
    window.space.docks.bring_up("working")
    window.space.commands["game_step"].trigger()
    shoot(window, "petri-net")
    window.storage.open(EXAMPLES / "lube-oil.rbd", as_untitled=True)
    window.space.document.show_study("FMECA")
    shoot(window, "fmeca")
    window.storage.open(EXAMPLES / "dc-converter.rbd", as_untitled=True)
    window.space.document.show_study("Derating")
    shoot(window, "derating")
    window.shut_down()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["RBD_EDITOR_HOME"] = home
        main()
