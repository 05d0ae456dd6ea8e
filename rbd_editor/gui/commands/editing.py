"""Undo, selection, deleting, renaming and finding."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QPlainTextEdit

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.canvas.picking import Hit
from rbd_editor.gui.canvas.tree_editor import TreeEditor
from rbd_editor.gui.dialogs.law_manager import LawManager
from rbd_editor.gui.dialogs.picker import Entry, Picker
from rbd_editor.gui.document import Selection
from rbd_editor.gui.widgets import tooltip
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.placing import is_tidy, tidied
from rbd_editor.model.diagram import TERMINALS

_Key = QKeySequence.StandardKey


def delete_selection(space: Workspace, text: str) -> None:
    before, selection = space.document.diagram, space.document.selection
    after = space.canvas.rules.without(selection.nodes, selection.links)
    if len(after.blocks) < len(before.blocks) and is_tidy(before):
        after = tidied(after)
    space.document.edit(text, after, Selection())


class Editing:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        self._law_manager: LawManager | None = None
        add, document, history = space.commands.add, space.document, space.document.history
        add("undo", tr("&Undo"), history.undo, [_Key.Undo], "undo", history.canUndo)
        add(
            "redo",
            tr("&Redo"),
            history.redo,
            [_Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"],
            "redo",
            history.canRedo,
        )
        history.indexChanged.connect(self._name_steps)
        add(
            "delete",
            tr("&Delete"),
            lambda: delete_selection(space, tr("Delete")),
            ["Delete", "Backspace"],
            "delete-outline",
            lambda: document.selection,
            on_canvas=True,
        )
        add("select_all", tr("Select &All"), self.select_all, [_Key.SelectAll], on_canvas=True)
        add(
            "rename",
            tr("Re&name"),
            self.rename,
            ["F2"],
            when=lambda: len(document.selection.nodes) == 1,
            on_canvas=True,
        )
        add(
            "properties",
            tr("Proper&ties"),
            lambda: space.docks.bring_up("inspector"),
            ["Return", "Enter"],
            on_canvas=True,
        )
        add("find", tr("&Find a Block…"), self.find, [_Key.Find], "magnify")
        add("laws", tr("Named &Laws…"), self.manage_laws, ["Ctrl+L"])
        space.docks.blocks.delete_wanted.connect(space.commands["delete"].trigger)
        space.docks.project.law_chosen.connect(self.manage_laws)
        space.placer.note_placed.connect(self.rename)
        space.canvas.value_wanted.connect(lambda: space.docks.bring_up("inspector"))
        space.canvas.double_clicked.connect(self._double_click)

    def select_all(self) -> None:
        self.document.select(Selection.of(self.document.diagram.taken_ids()))

    def rename(self) -> None:
        if blocks := self.document.selected_blocks():
            self.space.name_editor.edit(blocks[0])
        elif not self.document.selection.nodes.issubset(TERMINALS):
            self.space.docks.bring_up("inspector")
            if isinstance(editor := self.space.window.focusWidget(), QPlainTextEdit):
                editor.selectAll()

    def find(self) -> None:
        def entry(name: str, label: str, *details: str) -> Entry:
            return Entry(one_line(label), one_line("  ".join(details)), lambda: self._go_to(name))

        diagram = self.document.diagram
        entries = [entry(b.id, b.label, b.id, b.part_number, b.description) for b in diagram.blocks]
        entries += [entry(note.id, note.text, tr("Note")) for note in diagram.notes]
        Picker(
            self.space.window, tr("Find a block by name, id, part number or description"), entries
        ).pop_up()

    def manage_laws(self, name: str | None = None) -> None:
        self._law_manager = self._law_manager or LawManager(self.document, self.space.window)
        if name is not None:
            self._law_manager.list.setCurrentRow(self._law_manager.names.index(name))
        self._law_manager.show()
        self._law_manager.activateWindow()

    def _go_to(self, name: str) -> None:
        canvas = self.space.canvas
        self.document.select(Selection.of([name]))
        canvas.reveal(self.document.selection)
        if canvas.zoom < 0.6:
            canvas.fit(canvas.diagram_scene.nodes[name].sceneBoundingRect())
        canvas.setFocus()

    def _double_click(self, hit: Hit) -> None:
        rules = self.space.canvas.rules
        if self.space.canvas.diagram_scene.stage and TreeEditor(self.space.canvas).open_at(hit):
            return
        if hit.node:
            self.document.select(hit.selection())
            enter = self.space.commands["enter"]
            (enter.trigger if enter.isEnabled() else self.rename)()
        elif hit.link and rules.links_have_values:
            self.document.select(hit.selection())
            self.space.docks.bring_up("inspector")
        else:
            self.space.placer.place_or_say(next(iter(rules.stencils)), hit.point)

    def _name_steps(self) -> None:
        history, commands = self.document.history, self.space.commands
        commands["undo"].setToolTip(tooltip(tr("Undo: {step}", step=history.undoText())))
        commands["redo"].setToolTip(tooltip(tr("Redo: {step}", step=history.redoText())))
