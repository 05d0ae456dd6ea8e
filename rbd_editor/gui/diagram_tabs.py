"""A tab for each diagram and each study, shown once there are several."""

from PySide6.QtCore import QPoint, QSignalBlocker, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QTabBar

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import elided
from rbd_editor.gui.appearance import appearance, icon
from rbd_editor.gui.document import Document, Tab
from rbd_editor.gui.studies.catalogue import KINDS
from rbd_editor.gui.widgets import menu_text

_WIDEST = 220


class DiagramTabs(QTabBar):
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__(autoHide=True, expanding=False, documentMode=True)
        self.document = document
        self.setAccessibleName(tr("Diagrams and studies"))
        self._tabs: list[Tab] = []
        self.currentChanged.connect(lambda index: document.show_tab(self._tabs[index]))
        appearance().changed.connect(self._fill)
        document.changed.connect(self._follow)
        self._follow()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (index := self.tabAt(event.pos())) >= 0:
            self.setCurrentIndex(index)
        self.menu_requested.emit(event.globalPos())

    def _follow(self) -> None:
        if self.document.tabs() != self._tabs:
            self._fill()
        with QSignalBlocker(self):
            self.setCurrentIndex(self._tabs.index(self.document.tab))

    def _fill(self) -> None:
        self._tabs = self.document.tabs()
        with QSignalBlocker(self):
            while self.count():
                self.removeTab(0)
            for name, is_study in self._tabs:
                index = self.addTab(menu_text(elided(name, self.font(), _WIDEST)))
                self.setTabData(index, name)
                if is_study:
                    kind = KINDS[type(self.document.project.study(name))]
                    self.setTabIcon(index, icon(kind.icon))
            self.setCurrentIndex(self._tabs.index(self.document.tab))
