import math

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.present.plot_values import plot_table
from tests.gui.test_studies import block, found, menu, page, turn_to  # noqa: F401
from tests.gui.user import LEFT, NO_KEY, wait_until

# ruff: noqa: F811


def paste(user, page, name, text):
    QApplication.clipboard().setText(text)
    user.field(name, page).setFocus()
    user.press("Ctrl+V")


def type_into(user, page, row, column, text):
    sheet = user.field("Life data", page)
    cell = sheet.visualRect(sheet.model().index(row, column))
    QTest.mouseClick(sheet.viewport(), LEFT, NO_KEY, cell.center())
    sheet.setFocus()
    user.type(text)
    user.press("Return")


def start(user, page, text="Hours\tState\n4000\tFailed\n7000\tFailed\n9000\tSuspended"):
    user.select("V")
    menu(user, "Study", "Life Data", "Life data fit")
    assert "made-up sample" in found(page) and not page.apply.isVisible()
    paste(user, page, "Life data", text)
    assert "sample" not in found(page)


def system_r(user):
    turn_to(user, 0)
    return float(user.results().split("Reliability R\n")[1].split()[0])


def test_from_pasted_data_to_the_system_and_its_band(user, page, tmp_path):
    start(user, page)
    user.choose("Law", "Exponential", page)
    found(page)
    user.push("Apply", page)
    assert system_r(user) == pytest.approx(math.exp(-1 - 1000 * 2 / 20000))
    assert "90% bounds from the data" in user.results()
    curve = user.docks.curves.view.plot
    assert (curve.band.low[1:] < curve.lines[0].y[1:]).all()

    turn_to(user, 1)
    steps = user.document.history.count()
    type_into(user, page, 3, 0, "5000")
    assert user.document.history.count() == steps + 1
    assert system_r(user) == pytest.approx(math.exp(-1 - 1000 * 3 / 25000))
    rbd.write_report(user.document.project, tmp_path / "r.pdf")
    text = " ".join(" ".join(p.extract_text() for p in PdfReader(tmp_path / "r.pdf").pages).split())
    assert 'from the study "Life data fit"' in text and "90% bounds" in text
    user.press("Ctrl+Z")
    assert system_r(user) == pytest.approx(math.exp(-1 - 1000 * 2 / 20000))


def test_data_with_no_fit_are_plotted_and_the_law_says_so(user, page):
    start(user, page)
    user.push("Apply", page)
    before = user.document.project.laws
    paste(user, page, "Life data", "time\tstatus\n10\tS\n20\tF")
    assert "No fitted law" in found(page) and "Kaplan–Meier" in found(page)
    turn_to(user, 0)
    assert "out of date" in user.results() and user.document.project.laws == before
    assert user.docks.curves.view.plot.band is None
    user.select("V")
    assert "out of date" in str(user.texts(user.docks.inspector))
    user.push("Untie")
    assert "out of date" not in user.results() and user.field("Shape").isEnabled()


def test_modes_are_offered_as_they_are_typed_and_a_shape_can_be_fixed(user, page):
    start(user, page, "300\n400\n1200\n")
    type_into(user, page, 0, 4, "seal")
    assert QApplication.focusWidget() is user.field("Life data", page)
    user.choose("Mode", "Only seal", page)
    user.fill("Shape", "2", page)
    found(page)
    user.push("Apply", page)
    assert user.document.project.resolve(block(user, "V").life).scale == pytest.approx(1300)


def test_the_law_is_a_straight_line_on_its_paper_and_points_can_be_read(user, page):
    start(user, page)
    for law in ("Weibull", "Lognormal", "Normal"):
        user.choose("Law", law, page)
        found(page)
        view = next(view for view in page.results.views if isinstance(view, PlotView))
        wait_until(lambda view=view: view.frame and view.frame.y_scale is view.plot.paper)
        frame, line = view.frame, view.plot.lines[0]
        pixels = [(frame.pixel_x(x), frame.pixel_y(y)) for x, y in zip(line.x, line.y, strict=True)]
        assert np.corrcoef(np.array(pixels).T)[0, 1] == pytest.approx(-1, abs=1e-9)
    QTest.mouseMove(view, QPoint(round(frame.pixel_x(4000)), round(frame.pixel_y(0.7 / 3.4))))
    assert view.read_out() == ["Time (h): 4000", "Median ranks: 20.5882%"]
    assert plot_table(view.plot)[1][-2:] == pytest.approx([4000, 0.7 / 3.4])


def test_a_log_gives_a_block_its_repair_law(user, page):
    user.select("V")
    menu(user, "Study", "Life Data", "Up/down log")
    assert "made-up sample" in found(page)
    paste(user, page, "Up/down log", "Uptime\tDowntime\n100\t2\n290\t8")
    assert "Availability\n0.975" in found(page)
    user.push("Apply", page)
    assert user.document.project.resolve(block(user, "V").repair).mu == pytest.approx(math.log(4))


def test_the_toolbar_saves_an_open_entry(user, page, tmp_path):
    user.window.storage.start(user.document.project, tmp_path / "work.rbd")
    start(user, page)
    sheet = user.field("Life data", page)
    sheet.setCurrentIndex(sheet.model().index(0, 0))
    user.type("4567")
    user.push("Save")
    assert "4567" in (tmp_path / "work.rbd").read_text()
