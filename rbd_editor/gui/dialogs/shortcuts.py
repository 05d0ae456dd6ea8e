"""A list of what the mouse and the keys do."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.canvas.rules import BlockRules
from rbd_editor.gui.commands.registry import Commands
from rbd_editor.gui.widgets import configured, title_of

_EDITING = (
    (mark("Link two blocks"), mark("Drag from a port to a block")),
    (mark("Put a block into a link"), mark("Drop it on the link")),
    (mark("Add a block, or rename one"), mark("Double-click")),
    (mark("Move without snapping"), mark("Alt while dragging")),
    (mark("Nudge; by one pixel"), mark("Arrows; Shift+arrows")),
    (mark("Select the next block; add it"), mark("Ctrl+arrows; Ctrl+Shift+arrows")),
)
_ON_ANY_DIAGRAM = (
    (mark("Select several"), mark("Drag on the empty canvas, or Shift+click")),
    (mark("Pan"), mark("Wheel, two fingers, Space+drag or middle button")),
    (mark("Zoom at the cursor"), mark("Ctrl+wheel, or pinch")),
    (mark("From a panel back to the canvas"), mark("Esc")),
)


def show_shortcuts(window: QWidget, commands: Commands, rules: BlockRules) -> None:
    dialog = QDialog(window)
    dialog.setWindowTitle(tr("Keys and Mouse"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    table = configured(
        QTreeWidget(columnCount=2),
        headerHidden=True,
        rootIsDecorated=False,
        alternatingRowColors=True,
    )
    table.setAccessibleName(tr("Keys and Mouse"))
    rows = [[tr(what), tr(how)] for what, how in (*(rules.gestures or _EDITING), *_ON_ANY_DIAGRAM)]
    rows += [
        [title_of(action), action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)]
        for action in commands.actions.values()
        if action.text() and action.shortcuts() and action.isVisible()
    ]
    table.addTopLevelItems([QTreeWidgetItem(row) for row in rows])
    table.resizeColumnToContents(0)
    QVBoxLayout(dialog).addWidget(table)
    dialog.resize(640, 560)
    dialog.show()
