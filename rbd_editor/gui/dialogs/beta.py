"""Asks for the results of single and pair tests, and works β out from them."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from rbd_editor.analysis.common_cause import estimate_beta
from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.common.records import Dimension
from rbd_editor.gui.widgets import configured, plain_label


class BetaDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Common Cause from Tests"))
        self.beta = 0.0
        rows = QFormLayout(self)
        self.fields = []
        for label in (tr("Reliability of single units"), tr("Reliability of parallel pairs")):
            field = configured(QLineEdit(placeholderText="0.95, 95%, 19/20"), accessibleName=label)
            field.textChanged.connect(self._estimate)
            rows.addRow(label, field)
            self.fields.append(field)
        self.answer = plain_label(wrap=True)
        self.answer.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        rows.addRow(self.answer)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(standard.Ok)
        rows.addRow(buttons)
        self._estimate()

    def _estimate(self) -> None:
        self.ok.setEnabled(False)
        if not all(field.text() for field in self.fields):
            self.answer.setText(tr("Both tests must last the same time."))
            return
        try:
            single, pair = (read_number(f.text(), Dimension.PROBABILITY).value for f in self.fields)
            self.beta = float(format_number(estimate_beta(single, pair)))
        except InputError as error:
            self.answer.setText(str(error))
        else:
            self.answer.setText(f"β = {format_number(self.beta)}")
            self.ok.setEnabled(True)
