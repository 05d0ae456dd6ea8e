"""The Inspector dock."""

from PySide6.QtCore import QSize

from rbd_editor.common.i18n import tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form_host import FormHost
from rbd_editor.gui.inspector.pages import build_page


class Inspector(FormHost):
    def __init__(self, document: Document) -> None:
        super().__init__(document, lambda: (document.diagram.name, document.selection), build_page)
        self.setAccessibleName(tr("Inspector"))
        self.setMinimumWidth(19 * self.fontMetrics().height())
        document.selection_changed.connect(self.follow)
        self.follow()

    def sizeHint(self) -> QSize:
        return QSize(self.minimumWidth(), 400)
