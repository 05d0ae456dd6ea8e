"""What every use of the mouse on the canvas has in common."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from rbd_editor.gui.canvas.picking import Hit

if TYPE_CHECKING:
    from rbd_editor.gui.canvas.view import Canvas


@dataclass(frozen=True)
class Press:
    hit: Hit
    position: QPointF
    button: Qt.MouseButton
    modifiers: Qt.KeyboardModifier

    @property
    def extends(self) -> bool:
        keys = Qt.KeyboardModifier
        return bool(self.modifiers & (keys.ShiftModifier | keys.ControlModifier))


class Tool:
    """One use of the mouse, from press to release. Points are in the scene."""

    # Whether the view follows a drag that reaches its edge.
    scrolls = True

    def __init__(self, canvas: "Canvas", press: Press) -> None:
        self.canvas, self.press = canvas, press
        self.document = canvas.document

    def drag(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """Called once the mouse has left the place of the press."""

    def drop(self, point: QPointF) -> None:
        """Released after a drag."""

    def click(self) -> None:
        """Released without a drag."""

    def cancel(self) -> None:
        """Undo any preview."""

    def paint(self, painter: QPainter) -> None:
        """Draw over the diagram."""
