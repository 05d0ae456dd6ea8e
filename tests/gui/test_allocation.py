import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.gui.studies.table_view import TableView
from rbd_editor.model.project import blank_project
from tests.builders import project_of
from tests.gui.test_studies import found, menu, turn_to
from tests.gui.user import LEFT, NO_KEY

PLANT = project_of("start>A>B>end", settings={"required_reliability": 0.9}, A=0.8, B=0.99)


@pytest.fixture
def page(user):
    user.open(PLANT)
    return user.space.study_page


def click_cell(user, name, row, column, on_the_box=False):
    table = user.field(name, user.space.study_page)
    cell = table.visualRect(table.model().index(row, column))
    place = QPoint(cell.left() + 10, cell.center().y()) if on_the_box else cell.center()
    QTest.mouseClick(table.viewport(), LEFT, NO_KEY, place)
    table.setFocus()


def enter(user, name, row, column, text):
    click_cell(user, name, row, column)
    user.type(text)
    user.press("Return")


def column(page, heading):
    found(page)
    tables = (view.rows.table for view in page.results.views if isinstance(view, TableView))
    table = next(table for table in tables if heading in table.headings)
    return [row[table.headings.index(heading)] for row in table.rows]


def on_canvas(user):
    user.settle()
    return [user.scene.nodes[name].figure_text() for name in "AB"]


def test_a_lock_shows_on_the_canvas_and_apply_is_one_step(user, page):
    menu(user, "Study", "Allocation")
    user.choose("Method", "Equal", page)
    assert column(page, "Allocated R") == ["0.948683", "0.948683"]
    assert on_canvas(user) == ["0.8 < 0.9487", "0.99 ≥ 0.9487"]
    click_cell(user, "Items", 1, 1, on_the_box=True)
    assert column(page, "Allocated R") == ["0.909091", "0.99"]
    assert on_canvas(user) == ["0.8 < 0.9091", "0.99 locked"]
    user.push("Apply", page)
    assert [block.life.reliability for block in user.diagram.blocks] == [0.909091, 0.99]
    assert "meets the target" in found(page) and not page.apply.isEnabled()
    user.press("Ctrl+Z")
    assert user.diagram.blocks[0].life.reliability == 0.8
    click_cell(user, "Items", 0, 1, on_the_box=True)
    assert 'the worst first: "A" (locked)' in found(page)
    turn_to(user, 0)
    user.push("Hide", user.canvas)
    assert on_canvas(user) == ["0.8", "0.99"]


def test_scores_are_typed_and_follow_their_factors(user, page):
    menu(user, "Study", "Allocation")
    user.choose("Method", "Rating sum", page)
    user.fill("Factors", "Heat, Dust", page)
    assert 'a score of "Heat" for "A", "B"' in found(page)
    QApplication.clipboard().setText("1\t2\n3\t4")
    click_cell(user, "Scores", 0, 1)
    user.press("Ctrl+V")
    assert column(page, "Weight") == ["0.3", "0.7"]
    user.fill("Raters", "Ann, Bo", page)
    enter(user, "Scores", 1, 3, "11")
    assert "at most 10" in user.texts(page)
    enter(user, "Scores", 1, 3, "10")
    user.fill("Factors", "Dust", page)
    assert column(page, "Weight") == ["0.6", "0.4"]


def test_a_blank_project_starts_from_a_sample_and_takes_a_pasted_table(user, page):
    user.open(blank_project())
    menu(user, "Study", "Allocation")
    assert len(column(page, "Rating sum")) == 4
    QApplication.clipboard().setText("Unit\tModules\tImportance\nX\t30\t100%\nY\t10\t50%")
    user.push("Paste", page)
    assert column(page, "Weight") == ["0.75", "0.25"] and user.document.study.method == "agree"
    assert not page.apply.isVisible()
    QApplication.clipboard().setText("Unit,MTBF\nX,1000\nY,4000")
    user.push("Paste", page)
    assert [(item.parts, item.rate) for item in user.document.study.items] == [
        (30, 1e-3),
        (10, 2.5e-4),
    ]


def test_the_improvement_follows_the_costs(user, page):
    menu(user, "Study", "Cheapest improvement")
    assert "Proven" in found(page) and column(page, "Improved R") == ["0.909091", "0.99"]
    enter(user, "Items", 0, 2, "0.905")
    assert column(page, "Limit") == ["at its ceiling", ""]
    user.push("Apply", page)
    assert rbd.evaluate(user.document.project).reliability == pytest.approx([0.9], abs=1e-6)
    assert "nothing needs improving" in found(page)


def test_the_report_has_the_studies_and_the_marks(qapp, tmp_path):
    rbd.write_report(rbd.load(EXAMPLES / "radar-station.rbd"), tmp_path / "radar.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "radar.pdf").pages)
    text = " ".join(text.split())
    for words in ("0.9851 < 0.9954", "0.8638 < 0.9646", "Rating sum", "Intricacy", "Proven"):
        assert words in text
