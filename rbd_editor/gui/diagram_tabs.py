"""A tab for each diagram, shown once there are several."""

from PySide6.QtCore import QPoint, QSignalBlocker, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QTabBar

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import elided
from rbd_editor.gui.document import Document
from rbd_editor.gui.widgets import menu_text

_WIDEST = 220


class DiagramTabs(QTabBar):
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__(autoHide=True, expanding=False, documentMode=True)
        self.document = document
        self.setAccessibleName(tr("Diagrams"))
        self.currentChanged.connect(lambda index: document.show_diagram(self.tabData(index)))
        document.changed.connect(self._follow)
        self._follow()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (index := self.tabAt(event.pos())) >= 0:
            self.setCurrentIndex(index)
        self.menu_requested.emit(event.globalPos())

    def _follow(self) -> None:
        names = [diagram.name for diagram in self.document.project.diagrams]
        with QSignalBlocker(self):
            if names != [self.tabData(i) for i in range(self.count())]:
                while self.count():
                    self.removeTab(0)
                for name in names:
                    text = menu_text(elided(name, self.font(), _WIDEST))
                    self.setTabData(self.addTab(text), name)
            self.setCurrentIndex(names.index(self.document.diagram.name))
