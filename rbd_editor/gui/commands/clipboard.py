"""Cut, copy, paste and duplicate. The clipboard holds a small project, for any window."""

from PySide6.QtCore import QMimeData, QPointF
from PySide6.QtGui import QGuiApplication, QKeySequence

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.pictures import image_of, svg_of
from rbd_editor.formats.rbd import from_bytes, to_bytes
from rbd_editor.gui.commands.editing import delete_selection
from rbd_editor.gui.commands.tree_clipboard import TreeClipboard
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.arranging import moved_clear
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.excerpts import extract, paste
from rbd_editor.model.fault_tree import FaultTree
from rbd_editor.model.project import Project
from rbd_editor.model.tree_edits import branches

_Key = QKeySequence.StandardKey


class Clipboard:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        self._branches = TreeClipboard(space)
        add = space.commands.add
        add("cut", tr("Cu&t"), self.cut, [_Key.Cut], "content-cut", self._chosen, on_canvas=True)
        add(
            "copy",
            tr("&Copy"),
            self.copy,
            [_Key.Copy],
            "content-copy",
            self._chosen,
            on_canvas=True,
        )
        add("paste", tr("&Paste"), self.paste, [_Key.Paste], "content-paste", on_canvas=True)
        add(
            "duplicate",
            tr("Dupl&icate"),
            self.duplicate,
            ["Ctrl+D"],
            when=self._chosen,
            on_canvas=True,
        )
        add("copy_picture", tr("Copy as Pictur&e"), self.copy_picture, ["Ctrl+Shift+C"])

    def cut(self) -> None:
        self.copy(is_cut=True)
        delete_selection(self.space, tr("Cut"))

    def copy(self, is_cut: bool = False) -> None:
        QGuiApplication.clipboard().setText(text := to_bytes(self._extract()).decode())
        if isinstance(self.document.diagram, FaultTree):
            self._branches.remember(text, is_cut)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if not text.lstrip().startswith("{"):
            raise InputError(
                tr("The clipboard holds no blocks. Paste spreadsheet rows in the Blocks panel.")
            )
        canvas, copied = self.space.canvas, laid_out(from_bytes(text.encode(errors="replace")))
        if isinstance(self.document.diagram, FaultTree):
            self._branches.paste(tr("Paste"), copied, text)
            return
        point = canvas.hover.point if canvas.hover else canvas.visible_area().center()
        self._insert(tr("Paste"), copied, point)

    def duplicate(self) -> None:
        if isinstance(self.document.diagram, FaultTree):
            self._branches.duplicate(tr("Duplicate"), self._extract())
        else:
            self._insert(tr("Duplicate"), self._extract(), None)

    def copy_picture(self) -> None:
        snapshot = self.space.snapshot(self.document.selection.nodes)
        data = QMimeData()
        data.setImageData(image_of(snapshot.paint, snapshot.area.size()))
        data.setData("image/svg+xml", svg_of(snapshot.paint, snapshot.area.size()))
        QGuiApplication.clipboard().setMimeData(data)
        self.space.say(tr("The picture is on the clipboard."))

    def _chosen(self) -> frozenset[str]:
        return self.document.selection.nodes.difference(self.document.diagram.terminals)

    def _extract(self) -> Project:
        diagram, ids = self.document.diagram, self._chosen()
        whole = branches(diagram, ids) if isinstance(diagram, FaultTree) else ids
        return extract(self.document.project, diagram, whole)

    def _insert(self, text: str, copied: Project, point: QPointF | None) -> None:
        name = self.document.diagram.name
        project, ids = paste(self.document.project, self.document.diagram, copied)
        near = None if point is None else (point.x(), point.y())
        project = project.with_diagram(moved_clear(project.diagram(name), set(ids), near))
        self.document.apply(text, project, Selection.of(ids))
        self.space.canvas.reveal(self.document.selection)
