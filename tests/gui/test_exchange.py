"""Other programs' files in the window: opened, dropped, imported and exported."""

import math
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

import rbd_editor as rbd
from rbd_editor.gui.application import begin
from tests.builders import BRIDGE, exponential, project_of, single
from tests.exchange.files import events, gate, model, one_event, q_of
from tests.gui.user import LEFT, NO_KEY, wait_until

SPARE = 'toplevel "<b>S"; "<b>S" csp A B; A lambda=1; B lambda=1;'
TESTED = one_event("periodic-test(1e-3 100 0 t)")


def test_open_shows_the_notes_and_never_saves_over_the_file(user):
    Path("spare.dft").write_text(SPARE)
    with user.answering("spare.dft"):
        user.press("Ctrl+O")
    assert "0.26424" in user.results()
    assert "Read 1 fault tree from Galileo" in user.texts(user.window)
    notes = []

    def read_notes(dialog):
        notes.append(dialog.findChild(QPlainTextEdit).toPlainText())
        user.push("Close", dialog)

    with user.answering(read_notes):
        user.push("Show 2 notes")
    assert 'Spare gates became standby blocks: "<b>S".' in notes[0]
    with user.answering(lambda dialog: user.push("Save", dialog)):
        user.press("Ctrl+S")
    assert Path("spare.dft").read_text() == SPARE
    assert rbd.load("spare.rbd").diagram().type == "fault_tree"
    user.press("Ctrl+N")
    assert "Galileo" not in user.texts(user.space.canvas)


def test_the_files_of_one_model_are_dropped_together(user):
    paths = Path("tree.xml").absolute(), Path("data.xml").absolute()
    paths[0].write_text(model(gate("Top", "and(A B)")))
    paths[1].write_text(model(events(A=0.5, B=0.25)))
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    middle = QPointF(user.canvas.mapTo(user.window, QPoint(200, 200)))
    for event in (
        QDragEnterEvent(middle, copy, data, LEFT, NO_KEY),
        QDropEvent(middle, copy, data, LEFT, NO_KEY),
    ):
        QApplication.sendEvent(user.window.windowHandle(), event)
    wait_until(lambda: user.diagram.type == "fault_tree")
    assert "0.125" in user.results()


def test_the_mission_time_is_asked_for_where_a_probability_needs_it(user):
    Path("tested.xml").write_text(TESTED)
    with user.answering("tested.xml", lambda dialog: dialog.reject()):
        user.press("Ctrl+O")
    assert user.diagram.type == "rbd"
    with user.answering("tested.xml", "-5", "OK", "5 d"):
        user.press("Ctrl+O")
    assert user.document.project.mission_time == 120
    assert q_of(user.document.project) == pytest.approx(-math.expm1(-0.02))


def test_import_adds_a_diagram_for_this_mission_in_one_step(user):
    user.open(single(0.9, time_unit="d", mission_time=5))
    before = user.document.project
    Path("tested.xml").write_text(TESTED)
    with user.answering("tested.xml"):
        user.menu("File", "Import into")
    project = user.document.project
    assert [diagram.name for diagram in project.diagrams] == ["System", user.diagram.name]
    assert q_of(project, diagram="FT") == pytest.approx(-math.expm1(-0.02))
    assert "fixed at its value for 120 h" in project.description
    user.press("Ctrl+Z")
    assert user.document.project == before


def test_a_file_that_is_refused_leaves_the_project_as_it_is(user):
    user.open(single(0.9, time_unit="km"))
    before = user.document.project
    Path("pand.dft").write_text(SPARE.replace("csp", "pand"))
    Path("spare.dft").write_text(SPARE)
    with user.answering("pand.dft", "OK", "spare.dft", "OK", "OK") as said:
        user.press("Ctrl+O")
        user.activate()
        user.menu("File", "Import into")
        begin(user.window, Path("absent.dft"))
    assert [text.splitlines()[0] for text in said if text] == [
        "The file could not be opened.",
        "Nothing was imported.",
        "The file could not be opened.",
    ]
    assert user.document.project == before


def test_export_writes_the_diagram_that_is_shown(user):
    user.open(project_of(BRIDGE, exponential(0.01), {"mission_time": 30, "title": "Plant"}))
    offered = []

    def accept(dialog):
        offered.append(dialog.findChild(QLineEdit).text())
        user.push("Save", dialog)

    with user.answering(accept):
        user.menu("File", "Export for Another")
    assert offered == ["Plant-System.xml"]
    assert q_of(rbd.import_file(offered[0])) == pytest.approx(q_of(user.document.project))
    assert "Wrote Plant-System.xml" in user.texts(user.window)
    user.open(project_of("start>A B>end"))
    with user.answering("broken", "OK") as said:
        user.menu("File", "Export for Another")
    assert "No path leads from start to end" in said[1]
    assert not Path("broken.xml").exists()
