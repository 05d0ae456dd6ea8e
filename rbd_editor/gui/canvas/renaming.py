"""Renames a block where it stands."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.nodes import NodeItem
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.model.blocks import Block
from rbd_editor.model.lenses import block_name


class NameEditor(QLineEdit):
    """Enter or leaving it keeps the name; Esc drops it."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas.viewport())
        self.canvas = canvas
        self.block: Block | None = None
        self.setAccessibleName(tr("Block name"))
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setMaxLength(limits.NAME_LENGTH)
        self.hide()
        canvas.view_changed.connect(self.finish)
        canvas.document.changed.connect(self._close)

    def edit(self, block: Block) -> None:
        self.canvas.reveal(self.canvas.document.selection)
        self.block = block
        item = max(self.canvas.diagram_scene.places_of(block.id), key=NodeItem.isSelected)
        centre = self.canvas.mapFromScene(item.pos() + item.name_centre())
        area = QRect(0, 0, max(150, int(130 * self.canvas.zoom)), self.sizeHint().height())
        area.moveCenter(centre)
        self.setGeometry(area)
        self.setText(block.label)
        self.selectAll()
        self.show()
        self.setFocus()

    def finish(self) -> None:
        block, name, document = self.block, self.text().strip(), self.canvas.document
        self._close()
        if block and name != block.label:
            try:
                project = block_name(document.diagram.name, block.id).put(document.project, name)
            except InputError as error:
                self.canvas.said.emit(str(error))
            else:
                document.apply(tr("Rename"), project)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish()
        else:
            super().keyPressEvent(event)
        # A key that the field has no use for must not fall through to the canvas.
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.finish()

    def _close(self) -> None:
        self.block = None
        if self.hasFocus():
            self.canvas.setFocus()
        self.hide()
