"""The palette of things to place."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from rbd_editor.common.i18n import tr
from rbd_editor.gui.appearance import appearance, icon
from rbd_editor.gui.canvas.placing import Placer
from rbd_editor.gui.canvas.stencils import MIME_TYPE, Stencil

_STENCIL = Qt.ItemDataRole.UserRole


class Palette(QListWidget):
    """Drag an entry to the canvas, click it and then the canvas, or press Enter on it."""

    def __init__(self, placer: Placer) -> None:
        super().__init__()
        self.placer = placer
        self.setAccessibleName(tr("Palette"))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setIconSize(QSize(20, 20))
        self.setSpacing(1)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setDragDropMode(QListWidget.DragDropMode.DragOnly)
        self._shown: dict[str, Stencil] = {}
        self._follow()
        placer.document.changed.connect(self._follow)
        appearance().changed.connect(self._paint_icons)
        self.itemClicked.connect(self._arm)
        self.itemDoubleClicked.connect(self._place)
        placer.placed.connect(self.clearSelection)
        placer.canvas.escaped.connect(self.clearSelection)

    def sizeHint(self) -> QSize:
        return QSize(
            self.sizeHintForColumn(0) + 16, (self.sizeHintForRow(0) + 2) * self.count() + 2
        )

    def mimeTypes(self) -> list[str]:
        return [MIME_TYPE]

    def mimeData(self, items: Sequence[QListWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(MIME_TYPE, items[0].data(_STENCIL).encode())
        return data

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self._place(self.currentItem())
        else:
            super().keyPressEvent(event)

    def _follow(self) -> None:
        if (stencils := self.placer.canvas.rules.stencils) is self._shown:
            return
        self._shown = stencils
        self.clear()
        for stencil, (label, _, help_text) in stencils.items():
            item = QListWidgetItem(tr(label), self)
            item.setData(_STENCIL, stencil)
            item.setToolTip(tr(help_text))
        self._paint_icons()

    def _arm(self, item: QListWidgetItem) -> None:
        self.placer.arm(item.data(_STENCIL))
        item.setSelected(True)

    def _place(self, item: QListWidgetItem) -> None:
        self.placer.canvas.escaped.emit()
        self.placer.place_or_say(item.data(_STENCIL))

    def _paint_icons(self) -> None:
        for row, (_, picture, _) in enumerate(self._shown.values()):
            self.item(row).setIcon(icon(picture))
