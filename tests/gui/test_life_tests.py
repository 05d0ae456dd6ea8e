import math

import pytest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from tests.gui.test_studies import block, found, menu, page, turn_to  # noqa: F401

# ruff: noqa: F811


def test_pasted_failures_reach_a_block(user, page):
    user.select("V")
    menu(user, "Study", "Life Data", "Life test")
    QApplication.clipboard().setText("100\n200\n700\n")
    user.field("Times of failure", page).setFocus()
    user.press("Ctrl+V")
    assert "MTBF\n2666.67 h" in found(page)
    user.choose("Failed units", "Replaced", page)
    user.choose("From", "A total time", page)
    assert "MTBF\n3333.33 h" in found(page)
    user.fill("Failures", "0", page)
    found(page)
    user.push("Apply", page)
    assert block(user, "V").life.mean == pytest.approx(10000 / math.log(10), rel=1e-5)
    user.press("Ctrl+Z")
    assert block(user, "V").life.rate == 1e-3
    assert rbd.with_time_unit(user.document.project, "min").studies[0].total_time == 600000


def test_a_demonstration_changes_its_target(user, page):
    menu(user, "Study", "Life Data", "Demonstration")
    assert "Test time\n1151.3 h" in found(page)
    user.choose("Target", "R, by success run", page)
    assert "Units\n22" in found(page)
    user.choose("Target", "R, shape known", page)
    user.choose("Find", "The units", page)
    user.fill("Test time", "2000", page)
    assert "Units\n6" in found(page)


def test_each_kind_of_acceptance_test(user, page):
    menu(user, "Study", "Life Data", "Acceptance")
    user.choose("Plan", "My own", page)
    user.fill("Total time", "18800", page)
    user.fill("Failures allowed", "13", page)
    assert "greater than the one asked" in found(page)
    user.choose("Test", "MTBF, sequential", page)
    user.fill("Time so far", "4000", page)
    assert "CONTINUE" in found(page)
    user.fill("Time so far", "5000", page)
    assert "ACCEPT" in found(page)
    user.choose("Test", "Sample of a lot", page)
    assert "Sample size n\n105" in found(page)


def test_a_block_gives_the_prior_and_takes_the_posterior_once(user, page):
    user.select("V")
    menu(user, "Study", "Life Data", "Bayes")
    assert user.document.study.mean_rate == 1e-3
    user.choose("Prior", "Parameters", page)
    user.choose("Prior", "Mean and percentile", page)
    assert user.document.study.worst_rate == pytest.approx(2.5e-3, rel=1e-5)
    user.choose("Prior", "None (Jeffreys')", page)
    found(page)
    user.push("Apply", page)
    found(page)
    assert block(user, "V").life.rate == 1.5 / 3000 and not page.apply.isEnabled()
    user.choose("Update", "A reliability", page)
    assert "At least" in found(page)


def test_stress_and_strength_reach_a_block_and_outlive_it(user, page):
    user.select("V")
    menu(user, "Study", "Life Data", "Stress")
    user.fill("Mean", "250", page)
    assert "Safety margin\n4" in found(page)
    user.push("Apply", page)
    user.push("Follow the block's law", page)
    assert 'of "Valve"' in found(page)
    turn_to(user, 0)
    user.select("V")
    assert "Safety margin 4," in user.texts(user.docks.inspector)
    assert [line.label for line in user.field("Plot of the law").plot.lines] == [
        "Stress",
        "Strength",
    ]
    user.press("Delete")
    turn_to(user, 1)
    assert "Safety margin\n4" in found(page) and user.document.study.block is None


def test_they_start_from_a_markov_diagram(user, page):
    user.open(rbd.markov_diagram([("Up", "Down", 1e-3)], down=["Down"]))
    for title in ("Life test", "Bayes", "Stress"):
        menu(user, "Study", "Life Data", title)
        assert found(page).lstrip().startswith(title)
