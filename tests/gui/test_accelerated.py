import pytest
from PySide6.QtWidgets import QApplication

import rbd_editor as rbd
from tests.gui.test_studies import block, found, menu, page, turn_to  # noqa: F401

# ruff: noqa: F811


def paste(user, page, table, text):
    QApplication.clipboard().setText(text)
    user.field(table, page).setFocus()
    user.press("Ctrl+V")
    return found(page)


def test_a_pasted_test_reaches_a_block_which_then_follows_it(user, page):
    user.select("V")
    menu(user, "Study", "Life Data", "Accelerated test")
    assert "made-up sample" in found(page) and not page.apply.isVisible()
    rows = "Voltage (kV)\tTime\tStatus\n2\t100\tF\n2\t300\tF\n2\t400\tS\n4\t10\tF\n4\t30\tF\n"
    assert "Exponent" in paste(user, page, "Life data", rows)
    user.choose("Law", "Exponential", page)
    user.fill("Use stress", "1", page)
    assert "Mean life at 1 kV\n8000 h" in found(page)
    user.push("Apply", page)

    def rate():
        return user.document.project.resolve(block(user, "V").life).rate

    assert rate() == pytest.approx(1 / 8000)
    user.fill("Use stress", "2", page)
    assert rate() == pytest.approx(1 / 400)
    user.fill("Use stress", "0", page)
    assert "must be above 0" in found(page)
    assert any("out of date" in text for text in rbd.evaluate(user.document.project).warnings)
    user.press("Ctrl+Z", "Ctrl+Z")
    assert rate() == pytest.approx(1 / 8000)
    turn_to(user, 0)
    user.select("V")
    user.press("Delete")
    turn_to(user, 1)
    assert "8000 h" in found(page) and user.document.study.block is None


def test_known_lives_in_kelvin_keep_the_use_temperature(user, page):
    menu(user, "Study", "Life Data", "Accelerated test")
    user.choose("From", "A known life at each stress", page)
    rows = "Temperature (K)\tLife\n313.15\t340.24\n333.15\t293.11\n343.15\t208.56\n"
    text = paste(user, page, "Known lives", rows)
    assert "0.137341 eV" in text and "at 313.15 K" in text and not page.apply.isVisible()
    user.fill("Shape", "2", page)
    assert "Weibull" in found(page) and page.apply.isVisible()
