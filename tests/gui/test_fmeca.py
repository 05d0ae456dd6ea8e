from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.layout.placing import laid_out
from tests.builders import exponential, project_of
from tests.gui.test_studies import found, menu, turn_to
from tests.gui.user import LEFT, NO_KEY

PUMP = {"name": "Pump", "life": exponential(1e-3)}
PLANT = project_of("start>P>A,B>end", exponential(1e-4), {"mission_time": 100}, P=PUMP)


@pytest.fixture
def sheet(user):
    user.open(PLANT)
    menu(user, "Study", "FMECA")
    found(user.space.study_page)
    return user.space.study_page.tabs.worksheet


def column(user, sheet, key):
    found(user.space.study_page)
    cells, place = sheet.table.cells, sheet.live.keys.index(key)
    return [cells.index(row, place).data() for row in range(len(cells.rows))]


def click(sheet, row, key):
    table = sheet.table
    table.scrollTo(index := table.cells.index(row, sheet.live.keys.index(key)))
    QTest.mouseClick(table.viewport(), LEFT, NO_KEY, table.visualRect(index).center())
    table.setFocus()


def enter(user, sheet, row, **texts):
    for key, text in texts.items():
        click(sheet, row, key)
        user.type(text)
        user.press("Return")


def test_it_starts_from_the_diagram_and_is_filled_in_with_the_keys(user, sheet):
    assert column(user, sheet, "item") == ["Pump", "A", "B"]
    assert column(user, sheet, "single_point") == ["Yes", "No", "No"]
    user.type("Stops")
    user.press("Tab")
    user.type("Wear <b>")
    user.press("Alt+Return")
    user.type("磨损")
    user.press("Tab")
    enter(user, sheet, 0, severity_class="2", alpha="60%", severity="8", occurrence="3")
    enter(user, sheet, 0, detection="2")
    assert column(user, sheet, "cause")[0] == "Wear <b>\n磨损"
    assert (column(user, sheet, "criticality")[0], column(user, sheet, "rpn")[0]) == ("0.06", "48")
    assert "Pump (0.6)" in sheet.warnings.text()
    click(sheet, 0, "mode")
    user.push("Add mode")
    user.type("Leaks")
    user.press("Return")
    assert column(user, sheet, "alpha") == ["0.6", "0.4", "1", "1"]
    assert "Blocks without modes: A, B." in sheet.warnings.text()
    assert "add up" not in sheet.warnings.text()
    assert "Criticality, class II\n0.06" in found(user.space.study_page)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert column(user, sheet, "mode") == ["Stops", "", ""]


def test_a_wrong_entry_is_refused_and_typing_outlasts_new_figures(user, sheet):
    enter(user, sheet, 0, severity="11")
    assert "Row 1, S" in sheet.remark.text() and column(user, sheet, "severity")[0] == ""
    click(sheet, 0, "mode")
    user.type("Stops")
    user.press("Tab")
    user.type("Half")
    found(user.space.study_page)
    user.type(" done")
    user.press("Return")
    assert column(user, sheet, "cause")[0] == "Half done"


def test_it_follows_the_diagram_and_outlives_a_block(user, sheet):
    enter(user, sheet, 1, mode="Sticks")
    turn_to(user, 0)
    user.select("A")
    user.fill("Name", "Valve")
    user.select("B")
    user.press("Delete")
    turn_to(user, 1)
    assert column(user, sheet, "item") == ["Pump", "Valve"]
    assert column(user, sheet, "single_point") == ["Yes", "Yes"]
    turn_to(user, 0)
    user.select("A")
    user.press("Delete", "S")
    turn_to(user, 1)
    assert column(user, sheet, "item") == ["Pump", "⚠ Valve"]
    assert (column(user, sheet, "mode")[1], column(user, sheet, "rate")[1]) == ("Sticks", "")
    enter(user, sheet, 1, rate="500 FIT")
    assert column(user, sheet, "criticality")[1] == "5e-5"
    user.push("Add 1 missing block")
    assert len(column(user, sheet, "item")) == 3


def test_pasting_cells_and_whole_tables(user, sheet):
    QApplication.clipboard().setText("Stops\tName\nLeaks\tUnit\n")
    click(sheet, 0, "mode")
    user.press("Ctrl+V")
    assert column(user, sheet, "cause") == ["Name", "Unit", ""]
    user.press("Alt+Down")
    assert column(user, sheet, "item") == ["A", "Pump", "B"]
    QApplication.clipboard().setText("Part\tFailure mode\tNotes\npump\tHums\tLoud\nHose\tBursts\n")
    user.press("Ctrl+V")
    assert column(user, sheet, "item") == ["Pump", "⚠ Hose"]
    assert column(user, sheet, "remarks") == ["Loud", ""]
    assert "No one block has the name: Hose." in sheet.remark.text()


def test_export_has_the_columns_that_are_out_of_sight(user, sheet):
    enter(user, sheet, 0, mode="Stops", action="Grease")
    user.choose("Columns", "Criticality", sheet.tools)
    assert "action" not in sheet.live.keys
    flags = sheet.table.cells.index(0, sheet.live.keys.index("rate")).flags()
    assert not flags & Qt.ItemFlag.ItemIsEditable
    with user.answering("modes.xlsx"):
        user.push("Export…", sheet.tools)
    assert rbd.fmeca(PLANT, "modes.xlsx").modes[0].row.action == "Grease"


def test_a_worksheet_is_opened_by_itself_or_imported_into_the_project(user):
    Path("modes.csv").write_text(
        "Item,Failure mode,Class,alpha,Qty,Failure rate (1/h)\nPump,Stops,I,1,1,0.5\n"
        "Hose,Bursts,II,1,3,1e-3\n"
    )
    user.open(PLANT)
    with user.answering("modes.csv"):
        menu(user, "File", "Import into")
    sheet = user.space.study_page.tabs.worksheet
    assert column(user, sheet, "criticality") == ["0.1", "0.3"]
    assert user.document.project.diagrams == laid_out(PLANT).diagrams
    user.press("Ctrl+Z")
    with user.answering("modes.csv"):
        user.press("Ctrl+O")
    assert sheet.isVisible() and column(user, sheet, "criticality") == ["500", "3"]


def test_an_open_entry_is_kept_when_a_click_leaves_the_tab(user, sheet):
    user.type("Stops")
    turn_to(user, 0)
    assert user.document.study is None
    assert user.document.project.studies[0].modes[0].mode == "Stops"


def test_the_widest_usual_numbers_are_not_cut_short(user, sheet):
    enter(user, sheet, 0, mode="Stops", alpha="0.333", beta="0.001")
    enter(user, sheet, 0, severity="10", occurrence="10", detection="10")
    for key in ("alpha", "beta", "criticality", "severity", "rpn"):
        index = sheet.table.cells.index(0, sheet.live.keys.index(key))
        assert sheet.table.sizeHintForIndex(index).width() < sheet.table.visualRect(index).width()
