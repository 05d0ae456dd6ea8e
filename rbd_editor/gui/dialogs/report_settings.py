"""Chooses the report's paper, sections and logo."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QWidget,
)

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.gui.dialogs.files import ask_to_open
from rbd_editor.gui.widgets import configured, plain_label, show_error
from rbd_editor.model.settings import ReportSettings
from rbd_editor.report.content import PARTS
from rbd_editor.report.logo import decode_logo, encode_logo


class ReportSettingsDialog(QDialog):
    def __init__(self, settings: ReportSettings, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Report Settings"))
        self.paper = configured(QComboBox(), accessibleName=tr("Paper"))
        self.paper.addItem(tr("A4"), "a4")
        self.paper.addItem(tr("Letter"), "letter")
        self.paper.setCurrentIndex(self.paper.findData(settings.paper))
        self.parts = {name: QCheckBox(tr(label)) for name, (label, _) in PARTS.items()}
        self.preview = plain_label(soft=True)
        rows = QFormLayout(self)
        rows.addRow(tr("Paper"), self.paper)
        for number, (name, box) in enumerate(self.parts.items()):
            box.setChecked(name not in settings.omit)
            rows.addRow("" if number else tr("Sections"), box)
        rows.addRow(
            "", plain_label(tr("The summary and the warnings are always there."), soft=True)
        )
        choosers = QHBoxLayout()
        for text, run in (
            (tr("Choose…"), self._choose_logo),
            (tr("Remove"), lambda: self._set_logo("")),
        ):
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(run)
            choosers.addWidget(button)
        rows.addRow(tr("Logo"), choosers)
        rows.addRow("", self.preview)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows.addRow(buttons)
        self._set_logo(settings.logo)

    def settings(self) -> ReportSettings:
        omit = [name for name, box in self.parts.items() if not box.isChecked()]
        return ReportSettings.model_validate(
            {"paper": self.paper.currentData(), "omit": omit, "logo": self.logo}
        )

    def _choose_logo(self) -> None:
        if path := ask_to_open(
            self, tr("Choose a Logo"), tr("Pictures"), "*.png *.jpg *.jpeg *.svg"
        ):
            try:
                self._set_logo(encode_logo(path))
            except InputError as error:
                show_error(self, str(error))

    def _set_logo(self, logo: str) -> None:
        self.logo = logo
        try:
            if logo:
                picture = QPixmap.fromImage(decode_logo(logo))
                smooth = Qt.TransformationMode.SmoothTransformation
                self.preview.setPixmap(
                    picture.scaled(150, 56, Qt.AspectRatioMode.KeepAspectRatio, smooth)
                )
            else:
                self.preview.setText(tr("No logo"))
        except InputError as error:
            self.preview.setText(str(error))
