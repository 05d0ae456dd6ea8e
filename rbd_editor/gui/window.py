"""The main window: puts the parts together, and remembers its layout."""

import functools
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from rbd_editor.gui.canvas.diagram_types import commands_offered
from rbd_editor.gui.commands.analysing import Analysing
from rbd_editor.gui.commands.arranging import Arranging
from rbd_editor.gui.commands.clipboard import Clipboard
from rbd_editor.gui.commands.converting import Converting
from rbd_editor.gui.commands.diagrams import Diagrams
from rbd_editor.gui.commands.editing import Editing
from rbd_editor.gui.commands.exchange import Exchange
from rbd_editor.gui.commands.exporting import Exporting
from rbd_editor.gui.commands.files import Files
from rbd_editor.gui.commands.nets import Nets
from rbd_editor.gui.commands.parts_lists import PartsLists
from rbd_editor.gui.commands.states import States
from rbd_editor.gui.commands.structure import Structure
from rbd_editor.gui.commands.token_game import GamePlay
from rbd_editor.gui.commands.tree_viewing import TreeViewing
from rbd_editor.gui.commands.trees import Trees
from rbd_editor.gui.commands.viewing import Viewing
from rbd_editor.gui.diagram_tabs import DiagramTabs
from rbd_editor.gui.menus import build_menu_bar, build_toolbar, show_context_menu, show_diagram_menu
from rbd_editor.gui.safety.storage import Storage
from rbd_editor.gui.status_bar import StatusBar
from rbd_editor.gui.studies.commands import Studies
from rbd_editor.gui.studies.room import StudyRoom
from rbd_editor.gui.workspace import Workspace

# Raise it when the docks change, so that a layout saved without them is not restored.
_LAYOUT_VERSION = 3
_FIRST_SIZE = QSize(1366, 768)
open_windows: list["MainWindow"] = []


def new_window() -> "MainWindow":
    window = MainWindow()
    window.show()
    return window


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.space = space = Workspace(self)
        self.storage = Storage(space)
        files = Files(space, self.storage, new_window)
        space.commands.anywhere.update(space.commands.actions)
        families = (
            Editing,
            Clipboard,
            Structure,
            Diagrams,
            Arranging,
            Analysing,
            Viewing,
            Exporting,
            Exchange,
            PartsLists,
            States,
            Converting,
            Trees,
            TreeViewing,
            Nets,
            GamePlay,
            Studies,
        )
        self._families = [files, *(family(space) for family in families)]
        build_menu_bar(space, files)
        build_toolbar(space)
        self.status = StatusBar(space)
        self.setStatusBar(self.status)
        self.tabs = DiagramTabs(space.document)
        self._lay_out()
        self.room = StudyRoom(space, _LAYOUT_VERSION)
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        document = space.document
        for signal in (document.changed, document.standing_changed):
            signal.connect(self._follow_document)
        for signal in (document.selection_changed, document.history.indexChanged, document.changed):
            signal.connect(space.commands.update_enabled)
        document.switched.connect(space.focus_centre)
        space.canvas.menu_requested.connect(functools.partial(show_context_menu, space))
        # Going from menu to menu, the bar hands the focus back to the canvas without an event.
        self.menuBar().hovered.connect(
            space.canvas.yield_to_menu, Qt.ConnectionType.QueuedConnection
        )
        for holder in (self.tabs, space.docks.project):
            holder.menu_requested.connect(functools.partial(show_diagram_menu, space))
        space.docks.availability.simulation_wanted.connect(space.commands["simulate"].trigger)
        self.tabs.tabBarDoubleClicked.connect(self._double_click_tab)
        self._restore_layout()
        self._follow_document()
        space.commands.update_enabled()
        space.canvas.fit_diagram()
        space.canvas.setFocus()
        open_windows.append(self)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.space.name_editor.finish()
        if not self.storage.may_discard():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/docks", self.room.diagram_layout())
        self.shut_down()

    def shut_down(self) -> None:
        if self in open_windows:
            open_windows.remove(self)
            self.space.analyst.shut_down()
            self.space.study_page.runner.shut_down()
            self.storage.recovery.close()
            # These signal as they are destroyed, when their listeners are half gone.
            for source in (self.space.document.history, *self.space.docks.by_name.values()):
                source.blockSignals(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.space.focus_centre()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        file, *more = (Path(u.toLocalFile()) for u in event.mimeData().urls() if u.isLocalFile())
        # A dialog opened during the drop would freeze the program that the file came from.
        QTimer.singleShot(0, self, lambda: self.storage.open(file, more=more))

    def _double_click_tab(self, index: int) -> None:
        rename = "rename_study" if self.space.document.study else "rename_diagram"
        self.space.commands["new_diagram" if index < 0 else rename].trigger()

    def _lay_out(self) -> None:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tabs)
        column.addWidget(self.space.game_bar)
        column.addWidget(self.space.canvas, 1)
        column.addWidget(self.space.study_page, 1)
        self.setCentralWidget(centre)

    def _restore_layout(self) -> None:
        settings = QSettings()
        geometry, docks = settings.value("window/geometry"), settings.value("window/docks")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room))
            if self.size() != _FIRST_SIZE or room.height() < _FIRST_SIZE.height() + 40:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(docks, QByteArray):
            self.restoreState(docks, _LAYOUT_VERSION)

    def _follow_document(self) -> None:
        document = self.space.document
        self.setWindowTitle(f"{document.name.replace('[*]', '[*][*]')}[*] — RBD Editor")
        self.setWindowModified(document.modified)
        for name, offered in commands_offered(document.diagram).items():
            self.space.commands[name].setVisible(offered)
