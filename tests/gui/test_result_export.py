import math

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.test_studies import found, menu, page  # noqa: F401
from tests.gui.user import LEFT, NO_KEY, wait_until

# ruff: noqa: F811


def holds(path, number):
    cells = (c for sheet in openpyxl.load_workbook(path) for row in sheet.values for c in row)
    return any(isinstance(c, float) and math.isclose(c, number, rel_tol=1e-13) for c in cells)


@pytest.mark.parametrize(
    ("dock", "number"),
    [("importance", math.exp(-1)), ("cut_sets", -math.expm1(-1)), ("blocks", math.exp(-1))],
)
def test_a_dock_exports_its_table(user, page, tmp_path, dock, number):
    user.docks.bring_up(dock)
    user.settle()
    with user.answering((path := tmp_path / "out.xlsx").name):
        user.push("Export…", getattr(user.docks, dock))
    assert holds(path, number)


def test_figures_are_exported_from_their_menu(user, page, tmp_path):
    user.settle()
    view, spot = user.docks.results.viewport(), QPoint(20, 20)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, view.mapToGlobal(spot))
    QApplication.sendEvent(view, event)
    popup = QApplication.activePopupWidget()
    with user.answering((path := tmp_path / "out.xlsx").name):
        QTest.mouseClick(popup, LEFT, NO_KEY, popup.actionGeometry(popup.actions()[-1]).center())
    assert holds(path, math.exp(-2))


def test_a_study_and_then_everything_is_exported(user, page, tmp_path):
    user.select("V")
    menu(user, "Study", "Spares")
    found(page)
    wait_until(page.export.isEnabled)
    with user.answering((study := tmp_path / "study.xlsx").name):
        user.push("Export all…", page)
    with user.answering((whole := tmp_path / "all.xlsx").name):
        menu(user, "File", "Export All Results as Tables…")
    assert holds(study, math.exp(-1) / 6)
    assert holds(whole, math.exp(-1) / 6) and holds(whole, math.exp(-2))
