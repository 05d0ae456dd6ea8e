"""What the clipboard does differently in a fault tree."""

from rbd_editor.common.i18n import tr_n
from rbd_editor.gui.canvas.tree_editor import Slot, TreeEditor, selection_of
from rbd_editor.gui.document import Selection
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.arranging import shifted
from rbd_editor.layout.geometry import ROW_GAP
from rbd_editor.model.project import Project
from rbd_editor.model.tree_edits import Site
from rbd_editor.model.tree_excerpts import Origin, grafted, origin_of


class TreeClipboard:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document, self.editor = space, space.document, TreeEditor(space.canvas)
        # Of the text last copied from a tree of this project: the tree's name, and the origin.
        self._copied: dict[str, tuple[str, Origin]] = {}
        self.document.resetting.connect(self._copied.clear)

    def remember(self, text: str, is_cut: bool) -> None:
        self._copied.clear()
        self._copied[text] = self.editor.tree.name, self._origin(is_cut)

    def paste(self, step: str, copied: Project, text: str) -> None:
        # Windows hands text back with its own line ends.
        name, origin = self._copied.get(text.replace("\r\n", "\n"), ("", Origin()))
        is_home = name == self.editor.tree.name
        self._graft(
            step, copied, origin if is_home else Origin(origin.heads), self.editor.slot_at()
        )

    def duplicate(self, step: str, copied: Project) -> None:
        links = [item.spot.link for item in self.editor.chosen() if item.spot.link]
        slot = Slot(*links[-1][::-1]) if links else Slot()
        self._graft(step, copied, self._origin(is_cut=False), slot)

    def _origin(self, is_cut: bool) -> Origin:
        shown = [item.name for item in self.editor.chosen()]
        ids = dict.fromkeys([*shown, *(block.id for block in self.document.selected_blocks())])
        return origin_of(
            self.editor.tree, list(ids), self.document.selection.links if is_cut else ()
        )

    def _graft(self, step: str, copied: Project, origin: Origin, slot: Slot) -> None:
        new = grafted(self.document.project, self.editor.tree, copied, origin, *slot)
        tree = shifted(new.tree.in_file_order(), new.notes, ROW_GAP, 2 * ROW_GAP)
        heads = selection_of(new.tree, (Site(name, slot.gate) for name in new.heads))
        chosen = heads.toggled(Selection.of(new.notes))
        self.document.apply(step, new.project.with_diagram(tree), chosen)
        self.space.canvas.reveal(self.document.selection)
        if new.linked:
            self.space.say(
                tr_n(
                    "{n} event or gate is used elsewhere too, and was linked, not copied.",
                    "{n} events and gates are used elsewhere too, and were linked, not copied.",
                    new.linked,
                )
            )
