import math

import pytest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from rbd_editor.common.bundled import EXAMPLES
from tests.gui.test_markov import exponential, repairable


def availability(user):
    user.canvas.setFocus()
    user.press("Alt+Y")
    user.settle()
    return user.docks.availability.view.toPlainText()


def plotted(user, figure):
    user.settle()
    user.choose("Figure to plot", figure, within=user.docks.curves)
    user.settle()
    return user.docks.curves.view.plot


@pytest.fixture
def pair(user):
    user.open(rbd.parallel(repairable("A"), repairable("B"), mission_time=200))
    return user


def test_a_repair_law_brings_availability_at_once_and_undo_takes_it_away(user):
    user.press("S")
    assert "No block is repaired yet" in availability(user)
    user.choose("Repair law", "Exponential")
    user.fill("MTTR", "1 d")
    assert f"{10000 / 10024:.9f}" in availability(user)
    assert "leave out the repair" in user.results()
    assert user.scene.nodes["B1"].status.repaired
    user.canvas.setFocus()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert "No block is repaired yet" in availability(user)


def test_crews_and_the_window_are_set_in_the_dock(pair):
    dock = pair.docks.availability
    assert f"{1 - 1 / 121:.9f}" in availability(pair)
    pair.fill("Repair crews", "1", within=dock)
    assert f"{1 - 0.02 / 1.22:.9f}" in availability(pair)
    pair.fill("Mean from", "150", within=dock)
    assert "from 150 h to 200 h" in availability(pair)
    pair.fill("Mean from", "250", within=dock)
    assert "later than the mission time" in availability(pair)
    assert pair.document.project.crews == 1


def test_the_dock_shows_maintainability_and_the_chain(pair):
    availability(pair)
    pair.choose("Figures to show", "Maintainability", within=pair.docks.availability)
    assert f"{10 * math.log(20):.4f} h" in availability(pair)
    pair.choose("Figures to show", "Markov chain", within=pair.docks.availability)
    assert "650 h" in availability(pair)


def test_the_curves_of_repair_come_and_go_with_it(user):
    user.open(rbd.series(repairable("A"), mission_time=20))
    (line,) = plotted(user, "Unavailability 1 − A").lines
    assert line.y == pytest.approx([-math.expm1(-0.11 * t) / 11 for t in line.x])
    (line,) = plotted(user, "Maintainability M").lines
    assert line.y == pytest.approx([-math.expm1(-0.1 * t) for t in line.x])
    assert not user.docks.curves.slider.isEnabled()
    user.click("A")
    user.choose("Repair law", "Not repaired")
    user.settle()
    assert user.docks.curves.figure.count() == 5
    assert user.docks.curves.view.plot.y_label == "Reliability R"


def test_a_curve_without_a_method_says_why_and_the_others_stay(user):
    user.open(rbd.load(EXAMPLES / "compressor-station.rbd"))
    assert plotted(user, "State probability") is None
    assert "needs constant rates" in user.docks.curves.view.message
    assert plotted(user, "Availability A").y_label == "Availability A"


def test_a_delay_lowers_only_the_operational_availability(user):
    user.open(rbd.series(repairable("A")))
    user.click("A")
    user.push("Delay, spares, upkeep…")
    user.choose("Delay", "Fixed time")
    user.fill("Time", "15")
    text = availability(user)
    assert f"{100 / 110:.9f}" in text
    assert "Operational (+ delays)\n0.8" in text


def test_two_blocks_share_a_stock_that_goes_with_its_last_user(pair, tmp_path):
    pair.select("A", "B")
    pair.push("Delay, spares, upkeep…")
    pair.choose("Spare parts", "New stock")
    pair.fill("Stock", "Pump kits")
    pair.fill("Spares", "4")
    project = pair.document.project
    assert project.stocks["Pump kits"].spares == 4
    assert [block.maintenance.stock for block in pair.diagram.blocks] == ["Pump kits"] * 2
    rbd.save(project, tmp_path / "stock.rbd")
    assert rbd.load(tmp_path / "stock.rbd") == project
    pair.choose("Spare parts", "Always at hand")
    assert not pair.document.project.stocks


def test_an_mttr_column_is_pasted_as_repair_laws(user):
    QApplication.clipboard().setText("Name\tMTBF\tMTTR\nPump\t900\t100\nValve\t400\t100\n")
    user.press("Alt+4")
    user.push("Paste rows")
    assert [block.repair for block in user.diagram.blocks] == [exponential(100)] * 2
    assert "0.72" in availability(user)


def test_one_repair_law_goes_to_a_selection_of_every_kind(user):
    user.press("S", "B", "S", "K", "S", "G")
    user.press("Escape")
    user.canvas.setFocus()
    user.press("Ctrl+A")
    user.choose("Repair law", "Exponential")
    user.fill("MTTR", "5")
    standby, group, _ = user.diagram.blocks
    assert [unit.repair for unit in (*standby.units, group)] == [exponential(5)] * 3
    assert user.document.project.diagrams[1].blocks[0].repair is None
    assert "the system stays down" in availability(user)


def test_unfolding_the_upkeep_goes_on_at_the_delay_and_not_at_the_name(pair):
    pair.click("A")
    pair.push("Delay, spares, upkeep…")
    assert QApplication.focusWidget().accessibleName() == "Delay"
