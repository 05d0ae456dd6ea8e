import csv
import math

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabBar, QWidget

import rbd_editor as rbd
from rbd_editor.gui.appearance import theme
from tests.builders import BRIDGE, arcs, arcs_of, exponential, mesh, project_of, single
from tests.gui.user import LEFT, NO_KEY, SHIFT, wait_until

PAIR = project_of("start>A,B>C>end", exponential(1e-3), {"mission_time": 100}, C=exponential(1e-5))


def drawn(user, view):
    user.settle()
    wait_until(lambda: view.frame and not view._drawer.isActive())
    return view


def test_curves_overlay_read_out_and_export(user, tmp_path):
    user.open(PAIR)
    panel = user.docks.curves
    user.click("A")
    user.choose("Figure to plot", "Hazard h", panel)
    user.push("log t", panel)
    view = drawn(user, panel.view)
    QTest.mouseMove(view, QPoint(round(view.frame.pixel_x(100)), view.height() // 2))
    assert view.frame.log_x
    assert view.read_out()[2] == "A: 0.001"
    with user.answering("curve.csv"):
        user.push("Export…", panel)
    with (tmp_path / "curve.csv").open(encoding="utf-8-sig") as file:
        headings, *rows = csv.reader(file)
    assert headings == ["Time (h)", "System: Hazard h (/h)", "A: Hazard h (/h)"]
    r = math.exp(-0.1)
    at_mission = next(row for row in rows if float(row[0]) == 100)
    assert float(at_mission[1]) == pytest.approx(1e-5 + 2e-3 * (1 - r) / (2 - r))


def test_the_time_slider_drives_the_canvas(user):
    user.open(PAIR)
    drawn(user, user.docks.curves.view)
    user.docks.curves.slider.setFocus()
    user.press("PgUp", "PgUp")
    user.settle()
    time = user.space.live.time
    assert time > 500
    assert user.scene.nodes["A"].status.chances[0] == pytest.approx(math.exp(-time / 1000))
    user.push("Back to mission time")
    user.settle()
    assert user.scene.nodes["A"].figure_text() == "0.9048"


def test_what_if(user):
    user.open(project_of("start>A>B>end start>C>end", C=0.5))
    user.press("W")
    user.click("A")
    assert "Reliability R\n0.5\n" in user.results()
    assert "What-if" in user.results()
    assert {ends for ends, link in user.scene.links.items() if link.live} == arcs_of("start>C>end")
    assert [user.scene.nodes[name].status.dead for name in "BC"] == [True, False]
    user.click("A")
    user.click("C", SHIFT)
    assert "Reliability R\n1\n" in user.results()
    user.push("Release all")
    user.press("Escape")
    assert "0.905" in user.results()
    assert {link.live for link in user.scene.links.values()} == {None}


def test_weaker_blocks_are_darker(user):
    user.open(PAIR)
    user.press("C")
    user.settle()
    assert user.scene.annotations.scale == ("Unreliability Q", -4, -1)
    assert user.scene.nodes["A"].fill().lightness() < user.scene.nodes["C"].fill().lightness()


def test_a_click_on_a_problem_selects_its_block(user):
    user.open(project_of("start>A>end", Loose=0.5))
    problems = user.docks.problems
    user.press("Alt+5")
    QTest.mouseClick(
        problems.viewport(), LEFT, NO_KEY, problems.visualItemRect(problems.item(0)).center()
    )
    assert user.document.selection.nodes == {"Loose"}
    assert 'Warning: "Loose" has no links' in user.results()
    assert user.docks.by_name["problems"].windowTitle() == "Problems (1)"


def test_baseline_sweep_and_solve(user):
    user.open(project_of("start>A,B>end", exponential(1e-3), {"mission_time": 100}))
    user.press("Ctrl+B")
    user.click("B")
    user.press("Delete")
    assert "R\n0.990944083\n0.904837418\n-0.08611" in user.results()
    user.choose("Figure to plot", "R − baseline", user.docks.curves)
    assert drawn(user, user.docks.curves.view).plot.lines[0].y.min() == pytest.approx(
        -0.25, rel=1e-3
    )
    user.click("A")
    user.press("Ctrl+G")
    panel = user.docks.sweep
    user.choose("Figure", "MTTF", panel)
    user.choose("Meet", "The baseline", panel)
    line = drawn(user, panel.view).plot.lines[0]
    assert line.y == pytest.approx(1 / line.x)
    assert panel.answer.text() == "A: Failure rate λ = 6.66666667e-4 /h meets MTTF = 1500 h."
    user.push("Apply", panel)
    assert user.diagram.blocks[0].life.rate == pytest.approx(1 / 1500)


class Table:
    def __init__(self, user):
        user.press("Alt+4")
        user.settle()
        self.user, self.panel, self.view = user, user.docks.blocks, user.docks.blocks.table

    def index(self, row, column):
        return self.view.model().index(row, self.panel.model.columns.index(column))

    def column(self, column):
        return [self.index(row, column).data() for row in range(self.view.model().rowCount())]

    def click(self, row, column, keys=NO_KEY):
        self.view.scrollTo(self.index(row, column))
        QTest.mouseClick(
            self.view.viewport(), LEFT, keys, self.view.visualRect(self.index(row, column)).center()
        )


def test_the_table_sorts_filters_and_follows_the_selection(user):
    user.open(project_of("start>B10>B9>C>end", B10=0.8, B9=0.99, C=0.5))
    table = Table(user)
    header = table.view.horizontalHeader()
    for column, order in ((0, ["B9", "B10", "C"]), (1, ["C", "B10", "B9"])):
        QTest.mouseClick(
            header.viewport(), LEFT, NO_KEY, QPoint(header.sectionViewportPosition(column) + 20, 8)
        )
        assert table.column("name") == order
    table.click(0, "name")
    assert user.document.selection.nodes == {"C"}
    user.click("B9")
    assert [index.row() for index in table.view.selectionModel().selectedRows()] == [2]
    user.fill("Filter", "b1", table.panel)
    assert table.column("name") == ["B10"]


def test_an_open_entry_is_saved(user, tmp_path):
    user.window.storage.start(project_of("start>A>end"), tmp_path / "work.rbd")
    Table(user).click(0, "rate")
    user.type("3e-6")
    user.press("Ctrl+S")
    assert rbd.load(tmp_path / "work.rbd").diagram().blocks[0].life.rate == 3e-6


def test_one_entry_goes_into_all_selected_rows(user):
    user.open(project_of("start>A>B>C>end"))
    table = Table(user)
    table.click(0, "rate")
    table.click(1, "rate", SHIFT)
    user.type("3 FPMH")
    user.press("Return")
    wait_until(lambda: table.column("rate") == ["3e-6", "3e-6", ""])
    assert table.column("mean")[0] == "333333.3"
    user.press("Delete")
    assert table.column("name") == ["C"]
    user.press("Ctrl+Z", "Ctrl+Z")
    assert not user.document.modified


def test_rows_from_a_spreadsheet(user):
    table = Table(user)
    QApplication.clipboard().setText("Name\tMTBF (h)\r\nPump\t10 000\r\nFan\tlong\r\n")
    user.press("Ctrl+V")
    assert "Row 3" in table.panel.remark.text()
    assert not user.document.modified
    QApplication.clipboard().setText("Name\tMTBF (h)\r\nPump\t10 000\r\nFan\t2500\r\n")
    user.press("Ctrl+V")
    assert arcs(user.diagram) == arcs_of("start>B1>B2>end")
    user.settle()
    assert "R(1000 h) = 0.60653066" in user.window.status.figure.text()


def test_hidden_panels_and_moved_blocks_compute_nothing(user):
    user.open(PAIR)
    sent = {feed: feed.sent for feed in user.space.analyst.feeds}
    assert sent[user.docks.sweep.feed] == sent[user.docks.blocks.feed] == 0
    user.drag("start", (-50, 60))
    user.settle()
    assert user.document.modified
    assert sent == {feed: feed.sent for feed in sent}


def test_a_long_calculation_leaves_the_window_free_and_can_be_cancelled(user):
    user.window.storage.start(project_of(mesh(14)))
    wait_until(user.window.status.cancel.isVisible)
    user.click("r0c0")
    assert user.document.selection.nodes == {"r0c0"}
    assert user.space.analyst.busy
    user.push("Cancel", user.window.status)
    assert "Cancelled" in user.results()
    user.open(single(0.25))
    assert "0.25" in user.results()


def test_themes(user):
    user.menu("View", "Theme", "Dark")
    dark = user.window.grab().toImage()
    user.menu("View", "Theme", "Theme of the System")
    assert theme().paper == "#ffffff"
    light = user.window.grab().toImage()
    for point in (QPoint(500, 100), QPoint(1300, 700)):
        assert dark.pixelColor(point).lightness() < 80 < 200 < light.pixelColor(point).lightness()


def test_the_window_fits_a_small_screen_and_names_its_controls(user):
    user.open(PAIR)
    user.click("A")
    user.settle()
    assert user.window.minimumSizeHint().width() < 1280
    assert user.canvas.width() * user.canvas.height() > 0.37 * 1366 * 768
    for widget in user.window.findChildren(QWidget):
        reachable = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        if reachable and widget.isVisible() and not isinstance(widget, QTabBar):
            assert widget.accessibleName() or widget.text(), widget


def test_importance_ranks_selects_colours_and_plots(user):
    user.open(project_of("start>A,B>C>end", exponential(0.1), C=0.95))
    panel = user.docks.importance
    user.menu("Analyse", "Importance")
    user.settle()
    assert [row[:2] for row in panel.table.rows.table.rows] == [
        ("C", "0.8455"),
        ("A", "0.1468"),
        ("B", "0.1468"),
    ]
    QTest.mouseClick(panel.table.viewport(), LEFT, NO_KEY, QPoint(20, 8))
    assert user.document.selection.nodes == {"C"}
    user.choose("Measure", "Birnbaum", panel)
    user.push("Colour the blocks", panel)
    user.push("Over time", panel)
    line = drawn(user, panel.view).plot.lines[0]
    assert line.y == pytest.approx([1 - math.expm1(-t / 10) ** 2 for t in line.x])
    assert user.scene.annotations.scale.title == "Birnbaum"
    assert user.scene.nodes["C"].fill().lightness() < user.scene.nodes["A"].fill().lightness()
    user.menu("Edit", "Undo")
    assert not panel.colour.isChecked()


def test_a_click_on_a_cut_set_lights_it(user):
    user.open(project_of("start>A,B>C>end", 0.5))
    panel = user.docks.cut_sets
    user.press("Alt+9")
    user.settle()
    assert "Single point of failure: C" in user.texts(panel)
    QTest.mouseClick(
        panel.table.viewport(),
        LEFT,
        NO_KEY,
        panel.table.visualRect(panel.table.rows.index(1, 0)).center(),
    )
    assert user.document.selection.nodes == {"A", "B"}
    user.choose("Kind of set", "Path sets", panel)
    user.settle()
    assert set(panel.table.rows.table.blocks) == {("A", "C"), ("B", "C")}


def test_the_working_follows_the_chosen_pivot(user):
    user.open(project_of(BRIDGE, 0.95))
    panel = user.docks.working
    user.menu("Analyse", "Working")
    user.settle()
    assert "Decompose on C." in panel.view.toPlainText()
    user.choose("Pivot", "A", panel)
    user.settle()
    assert "Decompose on A." in panel.view.toPlainText()
    assert "= 0.994780625" in panel.view.toPlainText()
    user.push("Copy LaTeX", panel)
    assert QApplication.clipboard().text().startswith(r"R = R_{\text{A}} \cdot")
