"""Starts Qt for drawing without a window."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo
from PySide6.QtWidgets import QApplication

_kept_alive: list[QApplication] = []


def ensure_application() -> None:
    if QCoreApplication.instance() is None:
        # Windows and macOS need no display, and find fonts only through their own platforms.
        native = sys.platform in ("win32", "darwin")
        os.environ.setdefault("QT_LOGGING_RULES", "qt.*.warning=false")
        _kept_alive.append(QApplication(["rbd"] if native else ["rbd", "-platform", "offscreen"]))
    ensure_fonts()


def ensure_fonts() -> None:
    """A bare server has no fonts at all; matplotlib brings one."""
    # The list of families is no guide: it holds aliases such as "Sans Serif" even then.
    if not QFontInfo(QApplication.font()).family():
        import matplotlib

        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(
                str(Path(matplotlib.get_data_path(), "fonts/ttf", name))
            )
        QApplication.setFont(QFont("DejaVu Sans", 9))
