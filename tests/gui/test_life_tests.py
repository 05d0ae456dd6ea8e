import math

import pytest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from tests.gui.test_studies import block, found, menu, page  # noqa: F401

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
