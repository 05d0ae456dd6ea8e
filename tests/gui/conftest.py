import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from rbd_editor.gui.application import configure_application
from rbd_editor.gui.window import open_windows
from tests.gui.user import User


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    """Someone at a new, empty window, with settings of their own."""
    monkeypatch.setenv("RBD_EDITOR_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    configure_application()
    yield User()
    for window in list(open_windows):
        window.shut_down()
        window.hide()
        window.deleteLater()
    QApplication.clipboard().clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
