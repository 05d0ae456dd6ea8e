import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from rbd_editor.gui.docks.plot_view import PlotView
from tests.builders import exponential, single
from tests.gui.test_studies import found, menu, turn_to
from tests.gui.user import LEFT, NO_KEY, wait_until


@pytest.fixture
def page(user):
    return user.space.study_page


def test_pasted_parts_are_arranged_and_drawn_into_a_blank_project(user, page):
    user.press("Ctrl+N")
    menu(user, "Study", "Arrangement")
    assert "0.973552187" in found(page)
    QApplication.clipboard().setText("0.9\n0.8\n")
    user.push("Paste", page)
    assert "looks like a reliability" in user.texts(page)
    QApplication.clipboard().setText("Part\tReliability\nW\t90%\nX\t80%\nY\t70%\nZ\t60%\n")
    user.push("Paste", page)
    assert "0.9024" in found(page)
    user.push("Apply", page)
    assert rbd.evaluate(user.document.project).reliability[0] == pytest.approx(0.9024)
    found(page)
    assert not page.apply.isEnabled()
    user.fill("Groups", "3", page)
    assert "4 parts cannot be split into 3" in found(page)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert not user.diagram.blocks


def test_selected_blocks_are_arranged_and_keep_their_laws(user, page):
    user.open(rbd.load(EXAMPLES / "fan-wall.rbd").replaced(studies=()))
    user.select("F1", "F2", "F4", "F5")
    menu(user, "Study", "Arrangement")
    before = found(page)
    assert "2 groups in series, each of 2" in before
    user.choose("Parts from", "Own table", page)
    assert found(page) == before
    blocks = user.diagram.pick(["F1", "F2", "F4", "F5"])
    parts = user.document.study.components
    assert [(p.name, p.life) for p in parts] == [(b.name, b.life) for b in blocks]


def test_a_selected_block_becomes_the_vote(user, page):
    user.open(single(0.99))
    user.select(user.diagram.blocks[0].id)
    menu(user, "Study", "Voting")
    assert "Smallest design\n2/4" in found(page)
    plot = page.findChild(PlotView)
    wait_until(lambda: plot.frame)
    QTest.mouseMove(plot, QPoint(int(plot.frame.pixel_x(3e-4)), int(plot.frame.pixel_y(3e-4))))
    wait_until(lambda: plot.read_out()[:2] == ["2/3", "Safe failure: 2.98e-4"])
    user.push("Apply", page)
    assert user.diagram.blocks[0].k_and_n() == (2, 4)
    user.fill("Common cause", "0.1", page)
    assert "common cause alone" in found(page) and not page.apply.isVisible()


def test_a_comparison_says_how_to_get_a_second_design_and_then_takes_it(user, page):
    user.open(single(exponential(1e-3), mission_time=100))
    menu(user, "Study", "Compare designs")
    assert "Duplicate Diagram" in found(page)
    turn_to(user, 0)
    menu(user, "Diagram", "Duplicate Diagram")
    user.select(user.diagram.blocks[0].id)
    user.press("P")
    turn_to(user, 2)
    assert "Best at all times: System (2)" in found(page)
    user.push("Apply", page)
    assert user.document.project.diagram().name == "System (2)"
    QTest.mouseClick(box := user.field("System", page), LEFT, NO_KEY, QPoint(8, box.height() // 2))
    assert "Tick two" in found(page)
    user.press("Ctrl+Z")
    assert "never cross" in found(page) and user.field("System", page).isChecked()


@pytest.mark.parametrize(
    ("example", "texts"),
    [("fan-wall", ["0.963332523", "Bottom-up"]), ("feed-pumps", ["4924.60174", "met: smallest"])],
)
def test_they_are_printed(qapp, tmp_path, example, texts):
    rbd.write_report(rbd.load(EXAMPLES / f"{example}.rbd"), tmp_path / "r.pdf")
    printed = " ".join(
        " ".join(p.extract_text() for p in PdfReader(tmp_path / "r.pdf").pages).split()
    )
    assert all(text in printed for text in texts)
