import pytest
from pypdf import PdfReader
from PySide6.QtTest import QTest

import rbd_editor as rbd
from tests.gui.test_studies import found, menu, page, turn_to  # noqa: F401
from tests.gui.user import LEFT, NO_KEY

# ruff: noqa: F811


def type_into(user, page, row, column, text):
    sheet = user.field("Stresses", page)
    cell = sheet.visualRect(sheet.model().index(row, column))
    QTest.mouseClick(sheet.viewport(), LEFT, NO_KEY, cell.center())
    sheet.setFocus()
    user.type(text)
    user.press("Return")


def mark_of(user, block):
    turn_to(user, 0)
    user.settle()
    return user.space.canvas.diagram_scene.annotations.statuses[block].allocation


def test_a_typed_stress_flags_its_block_until_it_is_undone(user, page):
    user.select("V")
    menu(user, "Study", "Derating")
    assert "could not be checked" in found(page)
    type_into(user, page, 0, 4, "1/4 W")
    type_into(user, page, 0, 3, "225 mW")
    assert user.document.study.stresses[0].applied == 0.225
    assert "1 stress is over its limit" in found(page)
    type_into(user, page, 0, 3, "2 A")
    assert "A cannot be compared with W" in user.texts(page)
    assert mark_of(user, "V") == "90% > 80%"
    user.press("Ctrl+Z")
    assert not mark_of(user, "V")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_bill_comes_in_goes_out_and_is_reported(user, page, tmp_path, suffix):
    bill, out, pdf = tmp_path / "bom.csv", tmp_path / f"out{suffix}", tmp_path / "r.pdf"
    bill.write_text(
        "Ref,Applied voltage,Rated voltage,Voltage limit,Tj,Tj max,Temperature limit\n"
        "<b>U1,3.125 V,3.6 V,3 V,90 degC,125 degC,110\nC1,1 V,2 V,60%\n"
    )
    menu(user, "Study", "Derating")
    with user.answering(bill.name):
        user.push("Import…", page)
    assert "1 stress is over" in found(page)
    with user.answering(out.name):
        user.field("Stresses", page).export()
    assert tuple(check.row for check in rbd.derating(out).checks) == user.document.study.stresses
    rbd.write_report(user.document.project, pdf, sections=["studies"])
    text = " ".join(" ".join(p.extract_text() for p in PdfReader(pdf).pages).split())
    assert "<b>U1 Voltage OVER LIMIT 3.125 V 3.6 V 86.8% 83.3%" in text
