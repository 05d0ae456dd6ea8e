import math

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QRect
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTextBrowser

import rbd_editor as rbd
from rbd_editor.gui.studies.table_view import TableView
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.present.simulation import simulation_sections
from tests.builders import exponential, project_of, weibull
from tests.gui.user import LEFT, NO_KEY, wait_until

PUMP = {"name": "Pump", "life": weibull(2.5, 1000), "repair": exponential(0.05)}
VALVE = {"name": "Valve", "life": exponential(1e-3), "repair": exponential(0.5)}
PLANT = project_of("start>V>P>end", settings={"mission_time": 1000}, P=PUMP, V=VALVE)


@pytest.fixture
def page(user):
    user.open(PLANT)
    return user.space.study_page


def found(page):
    QApplication.processEvents()
    wait_until(lambda: not page.runner.busy)
    return "\n".join(v.toPlainText() for v in page.results.views if isinstance(v, QTextBrowser))


def menu(user, *titles):
    user.menu(*titles)
    user.activate()


def turn_to(user, index):
    tabs = user.window.tabs
    QTest.mouseClick(tabs, LEFT, NO_KEY, tabs.tabRect(index).center())
    QApplication.processEvents()


def block(user, name):
    return user.diagram.pick([name])[0]


def test_spares_are_live_and_applied_in_one_step(user, page):
    user.select("V")
    menu(user, "Study", "Spares")
    assert "Spares needed\n3" in found(page)
    user.fill("Confidence", "0.9", page)
    assert "Spares needed\n2" in found(page)
    user.push("Apply", page)
    assert user.document.project.stocks[block(user, "V").maintenance.stock].spares == 2
    found(page)
    assert not page.apply.isEnabled() and "already" in page.standing.text()
    user.press("Ctrl+Z")
    assert not user.document.project.stocks and user.document.study.confidence == 0.9


def test_a_bad_input_is_refused_in_place(user, page):
    menu(user, "Study", "Spares")
    user.fill("Confidence", "7", page)
    assert "less than 1" in user.texts(page) and user.document.study.confidence == 0.95


def test_a_table_is_copied(user, page):
    user.select("V")
    menu(user, "Study", "Spares")
    found(page)
    page.findChild(TableView).setFocus()
    user.press("Ctrl+C")
    spares, chance, *_ = QApplication.clipboard().text().splitlines()[1].split("\t")
    assert (spares, float(chance)) == ("0", pytest.approx(math.exp(-1), rel=1e-14))


def test_replacement_starts_at_a_block_that_wears(user, page):
    menu(user, "Study", "Age of replacement")
    assert "493.047 h" in found(page)
    user.push("Apply", page)
    assert block(user, "P").maintenance.every == 493
    user.fill("Failure cost", "1", page)
    assert "never pays" in found(page)
    user.push("Apply", page)
    assert block(user, "P").maintenance is None
    user.choose("Block", "None: own inputs", page)
    user.fill("Failure cost", "5", page)
    user.fill("Scale", "2000", page)
    assert "986.094 h" in found(page) and not page.apply.isVisible()
    assert block(user, "P").life.scale == 1000


@pytest.mark.parametrize("change", ["Repair times", "Lives"])
def test_the_trade_off_brings_the_design_to_its_target(user, page, change):
    menu(user, "Study", "MTBF against MTTR")
    user.choose("Change", change, page)
    assert "misses the availability target" in found(page)
    user.push("Apply", page)
    assert "is in the allowed region" in found(page) and not page.apply.isEnabled()
    assert 0.999 <= rbd.availability(user.document.project).steady < 0.999002
    user.press("Ctrl+Z")
    assert "misses" in found(page)


def test_a_study_is_renamed_duplicated_saved_printed_and_deleted(user, page, tmp_path):
    menu(user, "Study", "Age of replacement")
    with user.answering("Overhaul"):
        menu(user, "Study", "Rename Study")
    menu(user, "Study", "Duplicate Study")
    assert {"study:Overhaul", "study:Overhaul (2)"} <= user.docks.project.rows.keys()
    with user.answering("plan.rbd"):
        user.press("Ctrl+S")
    saved = rbd.load(tmp_path / "plan.rbd")
    assert saved.studies == user.document.project.studies
    rbd.write_report(saved, tmp_path / "plan.pdf")
    text = " ".join(sheet.extract_text() for sheet in PdfReader(tmp_path / "plan.pdf").pages)
    assert "Overhaul (2)" in text and text.count("493.047") == 2
    menu(user, "Study", "Delete Study")
    assert user.canvas.isVisible() and len(user.document.project.studies) == 1
    user.press("Ctrl+Z")
    assert user.document.study.name == "Overhaul (2)" and "493.047" in found(page)


def test_the_hidden_diagram_is_out_of_reach_and_its_docks_come_back(user, page):
    def docks():
        return {name for name, dock in user.docks.by_name.items() if dock.isVisible()}

    before = docks()
    user.select("V")
    menu(user, "Study", "Spares")
    assert docks() == {"project"}
    user.press("Esc", "Del", "S", "Ctrl+X")
    assert len(user.diagram.blocks) == 2
    turn_to(user, 0)
    assert docks() == before and user.canvas.hasFocus()


def test_a_study_lets_go_of_a_deleted_block(user, page):
    menu(user, "Study", "Age of replacement")
    turn_to(user, 0)
    user.select("P")
    user.press("Del")
    turn_to(user, 1)
    assert "493.047" in found(page) and "Pump" not in found(page)
    assert user.document.study.block is None
    user.press("Ctrl+Z")
    turn_to(user, 1)
    assert 'Replacing "Pump"' in found(page)


def test_a_study_outlives_its_diagram(user, page):
    menu(user, "Diagram", "Duplicate")
    menu(user, "Study", "MTBF against MTTR")
    assert "Present availability" in found(page)
    turn_to(user, 1)
    menu(user, "Diagram", "Delete")
    turn_to(user, 1)
    assert "Present availability" not in found(page)
    user.choose("Diagram", "System", page)
    assert "Present availability" in found(page)


@pytest.mark.parametrize("title", ["Spares", "Age of replacement", "MTBF against MTTR"])
def test_each_opens_in_an_empty_project(user, title):
    menu(user, "Study", title)
    assert "No result" not in found(user.space.study_page)
    assert user.space.study_page.results.sections


def test_a_new_study_is_about_the_diagram_of_the_one_on_show(user, page):
    menu(user, "Study", "MTBF against MTTR")
    turn_to(user, 0)
    menu(user, "Diagram", "Duplicate")
    turn_to(user, 2)
    user.press("Ctrl+R")
    assert [study.diagram for study in user.document.project.studies] == ["System", "System"]


def darkest(page):
    """Of the first figures, as they are on the screen."""
    view = page.results.views[0]
    image = page.grab(QRect(view.mapTo(page, QPoint()), view.size())).toImage()
    return min(image.pixelColor(x, y).lightness() for x in range(200) for y in range(40))


def test_simulate_opens_one_live_study_whose_figures_are_those_of_a_script(user, page):
    user.press("Ctrl+R")
    user.fill("Runs", "500", page)
    user.fill("Repair crews", "1", page)
    expected = simulation_sections(rbd.simulate(PLANT, runs=500, crews=1))[0].items[0]
    assert "1 repair crew" in found(page) and page.results.sections[0].items[0] == expected
    turn_to(user, 0)
    menu(user, "Analyse", "Simulate")
    assert [study.runs for study in user.document.project.studies] == [500] and page.isVisible()


def test_a_long_simulation_waits_shows_progress_and_is_cancelled(user, page):
    user.press("Ctrl+R")
    user.fill("Processes", "1", page)
    short, ink = found(page), darkest(page)
    user.fill("Runs", "1e9", page)
    assert found(page) == short and "out of date" in page.standing.text()
    assert darkest(page) > ink + 80
    user.push("Run", page)
    run = page.runner.shown
    wait_until(lambda: run.progress and page.progress.isVisible())
    user.fill("Seed", "7", page)
    assert page.runner.shown is run and "before the last edit" in page.standing.text()
    user.push("Cancel", page)
    assert run.budget.cancelled and page.run.isVisible()
    user.fill("Runs", "100", page)
    assert "100 runs" in found(page) and "Seed 7" in found(page) and darkest(page) == ink


def test_another_project_stops_a_simulation(user, page):
    studies = (SimulationStudy(name="S", diagram="System", runs=10**9, jobs=1),)
    user.open(PLANT.replaced(studies=studies))
    turn_to(user, 1)
    user.press("F5")
    run = page.runner.shown
    wait_until(lambda: run.progress)
    user.open(PLANT.replaced(studies=studies, crews=1))
    assert run.budget.cancelled


def test_the_report_has_the_simulation_and_says_why_a_study_has_no_result(qapp, tmp_path):
    studies = (
        SimulationStudy(name="Runs", diagram="System", runs=77),
        SimulationStudy(name="Lost"),
    )
    rbd.write_report(PLANT.replaced(studies=studies), tmp_path / "r.pdf")
    text = " ".join(sheet.extract_text() for sheet in PdfReader(tmp_path / "r.pdf").pages)
    assert "77 runs" in " ".join(text.split()) and "about no diagram" in " ".join(text.split())
