"""Adds, renames and removes diagrams, folds blocks into one, and goes in and out of them."""

import functools

from PySide6.QtWidgets import QInputDialog

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.validation import why_refused
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.nesting import folded, unfolded
from rbd_editor.layout.placing import tidied
from rbd_editor.model import subdiagrams
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.diagram import Diagram


class Diagrams:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        add, document = space.commands.add, space.document
        here = functools.partial(add, on_canvas=True)
        here("fold", tr("&Make a Subdiagram"), self.fold, ["G"], when=document.selected_blocks)
        here("unfold", tr("&Unpack the Subdiagram"), self.unfold, ["Shift+G"], when=self._use)
        add(
            "enter",
            tr("Go &Into the Subdiagram"),
            self.enter,
            ["Alt+Down"],
            when=self._use,
            on_canvas=True,
        )
        here("leave", tr("Go &Out of the Subdiagram"), self.leave, ["Alt+Up"], when=document.outer)
        add("new_diagram", tr("&New Diagram"), self.add, ["Ctrl+T"])
        add("rename_diagram", tr("&Rename Diagram…"), self.rename)
        add("duplicate_diagram", tr("&Duplicate Diagram"), self.duplicate)
        add("delete_diagram", tr("De&lete Diagram"), self.delete, when=self._has_several)
        add(
            "make_system",
            tr("Make This Diagram the &System"),
            self.make_system,
            when=lambda: document.diagram is not document.project.diagram(),
        )
        for name, text, key, step in (
            ("next_diagram", tr("Ne&xt Diagram"), "Ctrl+PgDown", 1),
            ("previous_diagram", tr("&Previous Diagram"), "Ctrl+PgUp", -1),
        ):
            add(name, text, functools.partial(self._turn, step), [key], when=self._has_several)

    def fold(self) -> None:
        document = self.document
        project, use = folded(document.project, document.diagram.name, document.selection.nodes)
        document.apply(tr("Make a subdiagram"), project, Selection.of([use]))
        self.space.name_editor.edit(*document.selected_blocks())

    def unfold(self) -> None:
        document = self.document
        if use := self._use():
            project, ids = unfolded(document.project, document.diagram.name, use)
            document.apply(tr("Unpack the subdiagram"), project, Selection.of(ids))
            self.space.canvas.reveal(document.selection)

    def enter(self) -> None:
        if use := self._use():
            self.document.enter(use.diagram)

    def leave(self) -> None:
        document, inner = self.document, self.document.diagram.name
        if outer := document.outer():
            document.show_diagram(outer)
            uses = subdiagrams.uses_in(document.diagram, inner)
            document.select(Selection.of(use.id for use in uses[:1]))

    def add(self) -> None:
        project = self.document.project
        new = tidied(Diagram(name=subdiagrams.free_diagram_name(project)))
        self.document.apply(tr("New diagram"), subdiagrams.add_diagram(project, new), show=new.name)

    def rename(self) -> None:
        old = self.document.diagram.name
        name, accepted = QInputDialog.getText(
            self.space.window, tr("Rename Diagram"), tr("Name of the diagram:"), text=old
        )
        if accepted and (name := name.strip()):
            try:
                project = subdiagrams.rename_diagram(self.document.project, old, name)
            except ValueError as error:
                raise InputError(why_refused(error)) from None
            self.document.apply(tr("Rename diagram"), project, show=name)

    def duplicate(self) -> None:
        project = subdiagrams.duplicate_diagram(self.document.project, self.document.diagram.name)
        self.document.apply(tr("Duplicate diagram"), project, show=project.diagrams[-1].name)

    def delete(self) -> None:
        name = self.document.diagram.name
        self.document.apply(
            tr("Delete diagram"), subdiagrams.remove_diagram(self.document.project, name)
        )
        self.space.say(tr('The diagram "{name}" was deleted. Undo brings it back.', name=name))

    def make_system(self) -> None:
        project = subdiagrams.move_diagram(self.document.project, self.document.diagram.name, 0)
        self.document.apply(tr("Change the system"), project)

    def _use(self) -> Subdiagram | None:
        if len(self.document.selection.nodes) != 1:
            return None
        return next((b for b in self.document.selected_blocks() if isinstance(b, Subdiagram)), None)

    def _has_several(self) -> bool:
        return len(self.document.project.diagrams) > 1

    def _turn(self, step: int) -> None:
        names = [diagram.name for diagram in self.document.project.diagrams]
        place = names.index(self.document.diagram.name)
        self.document.show_diagram(names[(place + step) % len(names)])
