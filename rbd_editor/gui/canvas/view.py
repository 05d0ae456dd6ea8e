"""The canvas: shows the document's diagram, finds what is under the mouse, and runs one tool."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QApplication, QMenu

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.links import LinkItem
from rbd_editor.drawing.nodes import Look, NodeItem
from rbd_editor.drawing.scene import DiagramScene
from rbd_editor.gui.appearance import appearance, theme
from rbd_editor.gui.canvas.diagram_types import rules_of
from rbd_editor.gui.canvas.navigation import NavigableView
from rbd_editor.gui.canvas.picking import Hit, hit_test
from rbd_editor.gui.canvas.rules import BlockRules
from rbd_editor.gui.canvas.tool import Press, Tool
from rbd_editor.gui.document import Document, Selection

Layer = Callable[[QPainter, QRectF], None]
_DRAG_DISTANCE = 4
_LEGIBLE_ZOOM = 0.6
_SMALLEST_FIRST_ZOOM = 0.55
_SMALLEST_LIT_ZOOM = 0.35


class Canvas(NavigableView):
    double_clicked = Signal(object)
    menu_requested = Signal(QPoint)
    escaped = Signal()
    said = Signal(str)
    # The selection is new, and has a value to be typed.
    value_wanted = Signal()
    # Other branches of a tree are on show, though the project is the same.
    uncovered = Signal()

    def __init__(self, document: Document, choose_tool: Callable[["Canvas", Press], Tool]) -> None:
        self.diagram_scene = DiagramScene(Look(theme()))
        super().__init__(self.diagram_scene)
        self.diagram_scene.setParent(self)
        self.document = document
        self.choose_tool = choose_tool
        self.tool: Tool | None = None
        self.hover: Hit | None = None
        self.space_held = False
        self.snapping = True
        # While set, it gets the next click instead of the usual tools.
        self.mode: Callable[[Canvas, Press], Tool] | None = None
        self.under_layers: list[Layer] = []
        self.over_layers: list[Layer] = []
        self.dragging = False
        self._shown_selection = Selection()
        self.setAccessibleName(tr("Diagram"))
        self.setViewportUpdateMode(NavigableView.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setMouseTracking(True)
        document.changed.connect(self._show_diagram)
        document.selection_changed.connect(self._show_selection)
        document.switched.connect(self.show_first_view)
        appearance().changed.connect(self._use_theme)
        self._show_diagram()

    @property
    def rules(self) -> BlockRules:
        return rules_of(self.document.diagram)

    def fit_diagram(self) -> None:
        self.fit(self.diagram_scene.drawn_area())

    def show_first_view(self) -> None:
        """All of it; but of a tree that could not be read so, the top."""
        if stage := self.diagram_scene.stage:
            stage.cover()
        self.fit_diagram()
        if stage and self.zoom < _SMALLEST_FIRST_ZOOM:
            self.fit(stage.summit())

    def reveal(self, selection: Selection) -> None:
        """Bring the items into view, moving it as little as will do."""
        scene = self.diagram_scene
        items = [*map(scene.nodes.get, selection.nodes), *map(scene.links.get, selection.links)]
        if scene.stage:
            if scene.stage.uncover(selection.nodes):
                self.uncovered.emit()
            items = [*scene.stage.foremost(selection.nodes, selection.links)] or items
        area = QRectF()
        for item in filter(None, items):
            area |= item.sceneBoundingRect()
        # A diagram that was seen whole stays so as it grows, for as long as it can be read.
        if self.fitted and self.zoom >= _LEGIBLE_ZOOM:
            whole = scene.drawn_area()
            if (
                not self.visible_area().contains(whole)
                and self.fitting_zoom(whole) >= _LEGIBLE_ZOOM
            ):
                self.fit(whole)
        if area and not self.visible_area().contains(area):
            self.fitted = None
            self.ensureVisible(area, 80, 40)
            self.view_changed.emit()

    def light(self, cut_set: Collection[str]) -> None:
        """In a fault tree, show its way to the top: all at once, if it can be made out so."""
        if stage := self.diagram_scene.stage:
            stage.light(cut_set)
            self.uncovered.emit()
            area = stage.lit_area()
            if area and not self.visible_area().contains(area):
                self.fit(area if self.fitting_zoom(area) >= _SMALLEST_LIT_ZOOM else stage.summit())

    def hit(self, position: QPointF) -> Hit:
        return hit_test(
            self.diagram_scene, self.scene_point(position), self.zoom, self.document.selection
        )

    def cancel_tool(self) -> None:
        tool, self.tool = self.tool, None
        if tool:
            tool.cancel()
            self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_tool()
        self.setFocus()
        if event.button() != Qt.MouseButton.RightButton:
            press = Press(
                self.hit(event.position()), event.position(), event.button(), event.modifiers()
            )
            self.tool, self.dragging = self.choose_tool(self, press), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.tool:
            self._set_hover(self.hit(event.position()))
            return
        moved = (event.position() - self.tool.press.position).manhattanLength()
        self.dragging |= moved >= _DRAG_DISTANCE
        if self.dragging:
            self.tool.drag(self.scene_point(event.position()), event.modifiers())
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self.tool:
            return
        self.mouseMoveEvent(event)
        tool, self.tool = self.tool, None
        if self.dragging:
            tool.drop(self.scene_point(event.position()))
        else:
            tool.click()
        self._set_hover(self.hit(event.position()))
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.mode or self.space_held or event.button() != Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
        else:
            self.double_clicked.emit(self.hit(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            clicked, selection = self.hit(QPointF(event.pos())).selection(), self.document.selection
            if not (clicked.nodes & selection.nodes or clicked.links & selection.links):
                self.document.select(clicked)
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed = QKeySequence(event.keyCombination())
        offered = (action for action in self.actions() if action.isVisible())
        if event.key() == Qt.Key.Key_Space:
            self._hold_space(True)
        elif event.key() == Qt.Key.Key_Escape:
            if self.tool:
                self.cancel_tool()
            elif self.mode:
                self.escaped.emit()
            else:
                self.document.select(Selection())
        # Shortcuts need an active window, which a bare X server never grants.
        elif action := next((a for a in offered if pressed in a.shortcuts()), None):
            action.trigger()
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)
        super().focusOutEvent(event)
        self.yield_to_menu()

    def yield_to_menu(self) -> None:
        """Qt can leave the focus here under an open menu, where Delete and the arrows would act."""
        if self.hasFocus() and isinstance(menu := QApplication.activePopupWidget(), QMenu):
            menu.setFocus(Qt.FocusReason.PopupFocusReason)

    def leaveEvent(self, event: QEvent) -> None:
        self._set_hover(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        area, scene = self.visible_area(), self.diagram_scene
        if not scene.is_crowded(self.zoom):
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.setTransform(self.viewportTransform())
            self.drawBackground(painter, area)
            scene.sketch.paint(painter, area, theme())
            self.drawForeground(painter, area)

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, theme().paper)
        self._paint_layers(self.under_layers, painter, rect)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        self._paint_layers(self.over_layers, painter, rect)
        if self.tool and self.dragging:
            self.tool.paint(painter)

    def _paint_layers(self, layers: list[Layer], painter: QPainter, rect: QRectF | QRect) -> None:
        for layer in layers:
            painter.save()
            layer(painter, QRectF(rect))
            painter.restore()

    def _hold_space(self, held: bool) -> None:
        self.space_held = held
        self._set_hover(self.hover)

    def _set_hover(self, hit: Hit | None) -> None:
        old, self.hover = self.hover, hit
        shapes = Qt.CursorShape
        if self.space_held:
            shape = shapes.OpenHandCursor
        elif self.mode:
            shape = shapes.PointingHandCursor
        elif hit and (hit.port is not None or hit.link_end is not None):
            shape = shapes.CrossCursor
        else:
            shape = shapes.ArrowCursor
        self.viewport().setCursor(shape)
        if (old and (old.node, old.port)) != (hit and (hit.node, hit.port)):
            self.viewport().update()

    def _show_diagram(self) -> None:
        self.cancel_tool()
        self.hover = None
        self.diagram_scene.show_diagram(self.document.diagram)
        self._show_selection()
        self.viewport().update()

    def _show_selection(self) -> None:
        old, new, scene = self._shown_selection, self.document.selection, self.diagram_scene
        self._shown_selection = new
        items: list[tuple[NodeItem | LinkItem | None, bool]]
        items = [(scene.nodes.get(name), name in new.nodes) for name in old.nodes | new.nodes]
        items += [(scene.links.get(ends), ends in new.links) for ends in old.links | new.links]
        for item, selected in items:
            if item:
                scene.set_selected(item, selected)
        if scene.stage:
            scene.stage.select(new.nodes, new.links)
        self.viewport().update()

    def _use_theme(self) -> None:
        self.diagram_scene.look.theme = theme()
        self.viewport().update()
