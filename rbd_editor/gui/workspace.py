"""The parts of one window that its commands act on."""

from collections.abc import Collection

from PySide6.QtWidgets import QMainWindow

from rbd_editor.analysis.system import System
from rbd_editor.drawing.annotations import annotate
from rbd_editor.drawing.snapshot import Snapshot
from rbd_editor.gui.analyst import Analyst
from rbd_editor.gui.canvas.decorations import decorate
from rbd_editor.gui.canvas.edge_scrolling import EdgeScrolling
from rbd_editor.gui.canvas.game_bar import GameBar
from rbd_editor.gui.canvas.kin import KinMarks
from rbd_editor.gui.canvas.live_figures import LiveFigures
from rbd_editor.gui.canvas.minimap import Minimap
from rbd_editor.gui.canvas.placing import Placer
from rbd_editor.gui.canvas.renaming import NameEditor
from rbd_editor.gui.canvas.tips import BlockTips
from rbd_editor.gui.canvas.tools import choose_tool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.commands.registry import Commands
from rbd_editor.gui.docks.docking import Docks
from rbd_editor.gui.document import Document, Selection
from rbd_editor.gui.studies.notices import EchoedNotices
from rbd_editor.gui.studies.page import StudyPage
from rbd_editor.layout.placing import tidied
from rbd_editor.model import subdiagrams
from rbd_editor.model.diagram import Diagram


class Workspace:
    def __init__(self, window: QMainWindow) -> None:
        self.window = window
        self.document = Document(window)
        self.analyst = Analyst(self.document, window)
        self.canvas = Canvas(self.document, choose_tool)
        decorate(self.canvas)
        self._helpers = EdgeScrolling(self.canvas), BlockTips(self.canvas)
        self.kin = KinMarks(self.canvas)
        self.study_page = StudyPage(self.canvas)
        self.notices = EchoedNotices(self.canvas, self.study_page.notice_board)
        self.live = LiveFigures(self.canvas, self.analyst, self.notices)
        self.game_bar = GameBar()
        self.minimap = Minimap(self.canvas)
        self.placer = Placer(self.canvas)
        self.name_editor = NameEditor(self.canvas)
        self.commands = Commands(window, self.canvas)
        self.docks = Docks(window, self.analyst, self.canvas, self.placer)
        self.canvas.escaped.connect(self._leave_mode)
        self.canvas.said.connect(self.commands.said)
        self.study_page.said.connect(self.commands.said)
        self.commands.in_study = lambda: self.document.study
        self.commands.diagram_wanted.connect(lambda: self.document.show_study(None))
        self.commands.starting.connect(self.name_editor.finish)
        self.commands.starting.connect(self.canvas.cancel_tool)
        self.docks.curves.time_chosen.connect(self.live.set_time)
        self.live.time_changed.connect(self.docks.curves.show_time)

    def edit(self, text: str, diagram: Diagram, select: Selection | None = None) -> None:
        """One undoable step, whose result is brought into view."""
        self.document.edit(text, diagram, select)
        self.canvas.reveal(self.document.selection)

    def add_diagram(self, text: str, diagram: Diagram) -> None:
        """Tidied and shown. In a project with nothing drawn yet, it becomes the system."""
        project = self.document.project
        new = subdiagrams.add_diagram(project, tidied(diagram))
        if len(project.diagrams) == 1 and not (project.diagram().blocks or project.diagram().notes):
            new = subdiagrams.remove_diagram(new, project.diagram().name)
        self.document.apply(text, new, show=diagram.name)

    def snapshot(self, only: Collection[str] = ()) -> Snapshot:
        """Worked out afresh: the figures on the canvas may be a moment old, or for another time."""
        project, diagram = self.document.project, self.document.diagram
        if stage := self.canvas.diagram_scene.stage:
            diagram = stage.as_shown()
        return Snapshot(
            diagram, annotate(System(project, diagram.name), project.mission_time), only
        )

    def focus_centre(self) -> None:
        (self.study_page if self.document.study else self.canvas).setFocus()

    def say(self, text: str) -> None:
        self.commands.said.emit(text)

    def _leave_mode(self) -> None:
        self.canvas.mode = None
