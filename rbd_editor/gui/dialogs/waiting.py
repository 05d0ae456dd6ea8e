"""Waits for a calculation that the user asked for, with a way to cancel it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr

_Result = TypeVar("_Result")
_UNNOTICED_SECONDS = 0.7


def wait_for(parent: QWidget, text: str, work: Callable[[Budget], _Result]) -> _Result | None:
    """None if the user cancelled."""
    budget = Budget()
    with ThreadPoolExecutor(1) as worker:
        future = worker.submit(work, budget)
        if not wait([future], _UNNOTICED_SECONDS).done:
            dialog = QProgressDialog(text, tr("Cancel"), 0, 0, parent)
            poll = QTimer(dialog, interval=50)
            poll.timeout.connect(lambda: dialog.accept() if future.done() else None)
            poll.start()
            dialog.exec()
            poll.stop()
            dialog.deleteLater()
            if not future.done():
                budget.cancel()
                return None
        return future.result()
