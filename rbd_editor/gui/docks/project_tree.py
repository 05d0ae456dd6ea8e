"""The Project dock: the diagrams as they nest, the shared items, the named laws and the studies."""

from collections.abc import Sequence

import networkx as nx
from PySide6.QtCore import QMimeData, QPoint, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.text import one_line
from rbd_editor.gui.appearance import appearance, icon, theme
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.canvas.stencils import MIME_TYPE, STENCILS
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.document import Selection, Tab
from rbd_editor.gui.studies.catalogue import KINDS
from rbd_editor.gui.widgets import configured, tooltip
from rbd_editor.model.dependence import places_of
from rbd_editor.model.references import nesting_of

# What a row stands for: a kind, a colon and a name, as a stencil is written.
_SUBJECT = Qt.ItemDataRole.UserRole
_ICONS = {"shared": STENCILS["shared"].icon, "law": "function"}


class ProjectTree(QTreeWidget):
    """A diagram or an item can be dragged to the canvas, to use it there."""

    law_chosen = Signal(str)
    menu_requested = Signal(QPoint)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        configured(
            self,
            accessibleName=tr("Project"),
            rootIsDecorated=False,
            headerHidden=True,
            indentation=12,
        )
        self.canvas, self.document = canvas, canvas.document
        self.rows: dict[str, QTreeWidgetItem] = {}
        self._shown: object = None
        self.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.setDragDropMode(QTreeWidget.DragDropMode.DragOnly)
        self.setExpandsOnDoubleClick(False)
        self.itemClicked.connect(self._go_to)
        self.itemActivated.connect(self._go_to)
        self.document.changed.connect(self._follow)
        appearance().changed.connect(self._fill)
        self._follow()

    def sizeHint(self) -> QSize:
        return QSize(10 * self.fontMetrics().height(), 120)

    def mimeTypes(self) -> list[str]:
        return [MIME_TYPE]

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(MIME_TYPE, items[0].data(0, _SUBJECT).encode())
        return data

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        item = self.itemAt(event.pos())
        if item and str(item.data(0, _SUBJECT)).startswith(("subdiagram:", "study:")):
            self._go_to(item)
        self.menu_requested.emit(event.globalPos())

    def _follow(self) -> None:
        project = self.document.project
        # With one diagram there is no nesting, and no need for a pass over its blocks.
        names = [(diagram.name, type(diagram)) for diagram in project.diagrams]
        edges = list(nesting_of(project.diagrams).edges) if len(names) > 1 else []
        studies = [(study.name, study.kind) for study in project.studies]
        shown = names, edges, list(project.shared), list(project.laws), studies
        if shown != self._shown:
            self._shown = shown
            self._fill()
        self._mark_tab()

    def _mark_tab(self) -> None:
        name, is_study = self.document.tab
        self.setCurrentItem(self.rows[f"{'study' if is_study else 'subdiagram'}:{name}"])

    def _fill(self) -> None:
        project = self.document.project
        with QSignalBlocker(self):
            self.clear()
        self.rows = {}
        nesting = nesting_of(project.diagrams)
        # A diagram with several users is listed once, under the first.
        for root in (name for name, users in nesting.in_degree if not users):
            self._add(self.invisibleRootItem(), "subdiagram", root)
            for outer, inner in nx.bfs_edges(nesting, root):
                if f"subdiagram:{inner}" not in self.rows:
                    self._add(self.rows[f"subdiagram:{outer}"], "subdiagram", inner)
        for title, kind, names in (
            (tr("Studies"), "study", [study.name for study in project.studies]),
            (tr("Shared items"), "shared", project.shared),
            (tr("Named laws"), "law", project.laws),
        ):
            if names:
                heading = QTreeWidgetItem(self, [title])
                heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
                heading.setForeground(0, QColor(theme().soft_ink))
                for name in names:
                    self._add(heading, kind, name)
        self.expandAll()
        # Deep in the tree no room would be left for a name, so the tree scrolls sideways.
        is_deep = nx.dag_longest_path_length(nesting) > 2
        self.header().setStretchLastSection(not is_deep)
        self.setColumnWidth(0, self.sizeHintForColumn(0) if is_deep else 1)
        self._mark_tab()

    def _add(self, parent: QTreeWidgetItem, kind: str, name: str) -> None:
        project = self.document.project
        item = self.rows[f"{kind}:{name}"] = QTreeWidgetItem(parent, [one_line(name)])
        item.setData(0, _SUBJECT, f"{kind}:{name}")
        if kind == "study":
            item.setIcon(0, icon(KINDS[type(project.study(name))].icon))
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsDragEnabled)
        elif kind == "subdiagram":
            item.setIcon(0, icon(rules_of(project.diagram(name)).icon))
        else:
            item.setIcon(0, icon(_ICONS[kind]))
        hint = "" if kind in ("law", "study") else tr("Drag it to the canvas to use it there.")
        if kind == "subdiagram" and len(project.diagrams) > 1 and name == project.diagrams[0].name:
            face = item.font(0)
            face.setBold(True)
            item.setFont(0, face)
            hint = tr("The system: the rbd command works on this diagram, unless told another.")
        item.setToolTip(0, tooltip(f"{name}\n{hint}".strip()))

    def _go_to(self, item: QTreeWidgetItem) -> None:
        document = self.document
        kind, _, name = (item.data(0, _SUBJECT) or "").partition(":")
        if kind == "subdiagram" and Tab(name) != document.tab:
            document.show_diagram(name)
        elif kind == "study":
            document.show_study(name)
        elif kind == "law":
            self.law_chosen.emit(name)
        elif kind == "shared":
            for diagram in (document.diagram, *document.project.diagrams):
                if places := places_of(diagram, [name]):
                    document.show_diagram(diagram.name)
                    document.select(Selection.of(places[:1]))
                    self.canvas.reveal(document.selection)
                    break
