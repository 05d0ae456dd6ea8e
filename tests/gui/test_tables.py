"""The table editor, driven through the options of a redundancy optimisation."""

from pathlib import Path

import pytest
from openpyxl import load_workbook
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from tests.gui.user import LEFT, NO_KEY


@pytest.fixture
def table(user):
    user.command("Redundancy optimisation")
    user.activate()
    return user.field("Options", user.space.study_page)


def click(table, row, column):
    cell = table.visualRect(table.model().index(row, column))
    QTest.mouseClick(table.viewport(), LEFT, NO_KEY, cell.center())
    table.setFocus()


def rows(user):
    options = user.document.study.options
    return [(o.subsystem, o.option, o.reliability, *o.uses.values()) for o in options]


def column(user, place):
    return [row[place] for row in rows(user)]


def here(table):
    return table.currentIndex().row(), table.currentIndex().column()


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def said(user):
    return user.texts(user.space.study_page)


def test_a_row_is_typed_with_tab_and_enter_returns_to_its_start(user, table):
    click(table, 6, 0)
    for text, key in (("Pump", "Tab"), ("Big", "Right"), ("99%", "Return")):
        user.type(text)
        user.press(key)
    assert rows(user)[6][:3] == ("Pump", "Big", 0.99)
    click(table, 7, 0)
    for text, key in (("Fan", "Tab"), ("Small", "Tab"), ("0,8", "Return")):
        user.type(text)
        user.press(key)
    assert rows(user)[7][:3] == ("Fan", "Small", 0.8)
    assert here(table) == (8, 0)


def test_f2_edits_escape_gives_up_and_a_wrong_entry_is_explained(user, table):
    click(table, 0, 2)
    user.press("F2", "Left")
    user.type("9")
    user.press("Return")
    user.type("0.5")
    user.press("Escape")
    user.type("7")
    user.press("Down")
    assert column(user, 2)[:2] == [0.99, 0.96]
    assert "Row 2, Reliability: must be at most 1" in said(user)
    user.press("Ctrl+Z")
    assert column(user, 2)[0] == 0.9


def test_tab_leaves_the_table_at_either_end(user, table):
    for cell, key in (((6, 5), "Tab"), ((0, 0), "Shift+Backtab")):
        click(table, *cell)
        user.press(key)
        assert not table.hasFocus()


def test_pasted_cells_keep_their_rows_and_go_in_whole_or_not_at_all(user, table):
    click(table, 0, 3)
    paste(user, "7\r\n\r\n8\r\n")
    assert column(user, 3) == [7, 0, 8, 11, 5, 9]
    paste(user, "1\t1\n1\tmany\n")
    assert column(user, 3) == [7, 0, 8, 11, 5, 9]
    assert "Row 2, Weight" in said(user)
    user.press("Shift+Down", "Shift+Down")
    paste(user, "3\n")
    assert column(user, 3) == [3, 3, 3, 11, 5, 9]
    paste(user, "1,200")
    assert '"1,200" was read as' in said(user)


def test_a_copied_row_is_pasted_as_a_row(user, table):
    before = rows(user)
    click(table, 1, 0)
    user.press("Shift+End", "Ctrl+C")
    click(table, 6, 0)
    user.press("Ctrl+V")
    assert rows(user) == [*before, before[1]]


def test_rows_are_filled_inserted_and_deleted(user, table):
    click(table, 0, 4)
    user.press("Shift+Down", "Shift+Down", "Ctrl+D")
    assert column(user, 4) == [1, 1, 1, 3, 6, 5]
    user.press("Ctrl+-")
    assert column(user, 4) == [3, 6, 5]
    user.press("Ctrl++")
    assert column(user, 1) == ["New", "Rugged", "Standard", "Rugged"]
    user.press("Ctrl+A", "Del")
    assert rows(user) == []
    user.press("Ctrl+Z")
    assert len(rows(user)) == 4


def test_a_table_with_headings_replaces_the_rows_and_keeps_the_limits(user, table):
    click(table, 3, 1)
    paste(user, "Subsystem\tR (%)\tCOST\nA\t90\t1,5\n\t95\t2\n")
    assert rows(user) == [("A", "1", 0.9, 1.5), ("A", "2", 0.95, 2)]
    assert [(r.name, r.limit) for r in user.document.study.resources] == [("COST", 40)]


def test_unknown_columns_are_chosen_in_the_preview_and_text_is_exported_as_text(user, table):
    Path("odd.csv").write_text("Offers\n\nUnit;Kind;P ok;Price\nA;=1+1;0,9;1,5\n")

    def choose(preview):
        assert 'No column is "subsystem"' in user.texts(preview)
        preview.activateWindow()
        user.choose("Column 1", "Subsystem", preview)
        assert 'No column is "reliability"' in user.texts(preview)
        user.choose("Column 2", "Option", preview)
        user.choose("Column 3", "Reliability", preview)
        user.push("Import", preview)

    page = user.space.study_page
    with user.answering("odd.csv", choose):
        user.push("Import…", page.inputs)
    assert rows(user) == [("A", "=1+1", 0.9, 1.5)]
    with user.answering("out.xlsx"):
        user.push("Export…", page.inputs)
    cells = load_workbook("out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells[1:3]] == [("=1+1", "s"), (0.9, "n")]


def test_saving_takes_the_open_cell_and_leaving_the_tab_keeps_it(user, table):
    click(table, 0, 3)
    user.type("17")
    with user.answering("saved.rbd"):
        user.press("Ctrl+S")
    assert rbd.load("saved.rbd").studies[0].options[0].uses["Cost"] == 17
    click(table, 1, 3)
    user.type("18")
    tabs = user.window.tabs
    QTest.mouseClick(tabs, LEFT, NO_KEY, tabs.tabRect(0).center())
    QApplication.processEvents()
    assert user.document.project.studies[0].options[1].uses["Cost"] == 18


def test_an_open_cell_of_a_deleted_study_is_dropped(user, table):
    click(table, 0, 3)
    user.type("17")
    user.space.commands["delete_study"].trigger()
    QApplication.processEvents()
    assert user.document.project.studies == ()
