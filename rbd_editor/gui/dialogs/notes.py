"""Shows what an import or export has to say."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.widgets import plain_label
from rbd_editor.gui.workspace import Workspace

NOTICE = "exchange"


def announce(space: Workspace, text: str, notes: Sequence[str]) -> None:
    """Notes stay over the canvas until they are closed: they may bear on every figure."""
    notices = space.notices
    notices.hide(NOTICE)
    if not notes:
        space.say(text)
        return
    label = tr_n("Show {n} note", "Show {n} notes", len(notes))
    notices.show(
        NOTICE,
        text,
        (label, lambda: _show(space.window, text, notes)),
        (tr("Close"), lambda: notices.hide(NOTICE)),
    )


def _show(parent: QWidget, text: str, notes: Sequence[str]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("Notes"))
    dialog.resize(640, 320)
    lines = QPlainTextEdit(readOnly=True)
    lines.setPlainText("\n\n".join(notes))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column = QVBoxLayout(dialog)
    for part in (plain_label(text, wrap=True), lines, buttons):
        column.addWidget(part)
    dialog.exec()
    dialog.deleteLater()
